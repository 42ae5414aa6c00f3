import { codeOf, type Lexeme } from '../../code/syntax/lexemes.js';

/** How a rival differs from the real line: between a shared head and tail, `from` becomes `to`. */
export interface Edit {
  head: Lexeme[];
  from: Lexeme[];
  to: Lexeme[];
  tail: Lexeme[];
  /** The real line with the edit made, its indentation and comment kept. */
  repaired: string;
  /** The stretch that differs, as the real line and the rival have it. */
  found: string;
  expected: string;
}

export function textsOf(lexemes: readonly Lexeme[]): string[] {
  return lexemes.map(({ text }) => text);
}

export function spelled(lexemes: readonly Lexeme[]): string {
  return textsOf(lexemes).join(' ');
}

function isSame(a: Lexeme | undefined, b: Lexeme | undefined): boolean {
  return a !== undefined && a.text.replaceAll('"', "'") === b?.text.replaceAll('"', "'");
}

function withoutSemicolon(line: string): Lexeme[] {
  const code = codeOf(line);
  return code.at(-1)?.text === ';' ? code.slice(0, -1) : code;
}

/** Undefined when the two differ only in spacing, quotes, comments or a final semicolon. */
export function editBetween(realLine: string, rivalLine: string): Edit | undefined {
  const [real, rival] = [withoutSemicolon(realLine), withoutSemicolon(rivalLine)];
  const shorter = Math.min(real.length, rival.length);
  let head = 0;
  while (head < shorter && isSame(real[head], rival[head])) head += 1;
  let tail = 0;
  while (head + tail < shorter && isSame(real.at(-1 - tail), rival.at(-1 - tail))) tail += 1;
  const [from, to] = [real.slice(head, real.length - tail), rival.slice(head, rival.length - tail)];
  if (shorter === 0 || from.length + to.length === 0) return undefined;

  const startOf = (code: Lexeme[]): number => code[head - 1]?.end ?? code[0]?.start ?? 0;
  const endOf = (code: Lexeme[]): number => code[code.length - tail]?.start ?? code.at(-1)?.end ?? 0;
  const repaired =
    realLine.slice(0, startOf(real)) + rivalLine.slice(startOf(rival), endOf(rival)) + realLine.slice(endOf(real));
  // An insertion or a removal has nothing to show on one side, so both sides get a neighbour.
  const needsNeighbour = from.length === 0 || to.length === 0;
  const leansLeft = tail === 0 || (head > 0 && !/^(!|not|await)$/.test([...from, ...to][0]?.text ?? ''));
  const [left, right] = [Number(needsNeighbour && leansLeft), Number(needsNeighbour && !leansLeft)];
  const excerpt = (line: string, code: Lexeme[]): string =>
    line.slice(code[head - left]?.start, code[code.length - tail - 1 + right]?.end);
  return {
    head: real.slice(0, head),
    from,
    to,
    tail: real.slice(real.length - tail),
    repaired,
    found: excerpt(realLine, real),
    expected: excerpt(rivalLine, rival),
  };
}
