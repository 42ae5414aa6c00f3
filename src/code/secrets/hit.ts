/** From `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Text in the form or the place of a credential. */
export interface Hit extends Span {
  sort: string;
  /** False for what nobody could log in with, such as a placeholder. */
  real: boolean;
  /** What to mask, where that is not the whole span. */
  parts?: Span[];
}

/** What a file's path says of the values in it. */
export interface Setting {
  /** A test or a manual, where people make up values that look real. */
  illustrative: boolean;
  /** Code, where a value without quotes is an expression. */
  program: boolean;
}

export function spanAt(start: number, text: string): Span {
  return { start, end: start + text.length };
}
