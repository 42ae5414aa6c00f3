/** Something in the team's file that is not read as it is written. */
export interface Problem {
  line: number;
  /** A whole sentence, but for its full stop. */
  text: string;
  /** `lost`: the review checks less than the team asks for. `warning`: it is valid, and hardly what was meant. */
  weight: 'lost' | 'error' | 'warning';
}

/** Whether a part of the file may ask for a check: a rule, its severity, or a path that is taken out of `ignore`. */
export function weightOfDropping(source: string): Problem['weight'] {
  return /(?<![\w-])(rules?|instructions?|pattern|message|text|severity)\b|!/i.test(source) ? 'lost' : 'error';
}
