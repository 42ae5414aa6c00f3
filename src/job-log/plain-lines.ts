import { splitLines } from '../diff/hunks.js';

/** Time, stream number, Out or Err, and `+` where the line continues the last one of its stream. */
const STAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z ([0-9a-f]{2}[EO])([+ ]|$)/;
const SECTION = /section_(?:start|end):\d{1,12}:[\w.-]{1,200}(?:\[[^\]]{0,200}\])?\r?/;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are what a terminal obeys
const TO_LINE_START = /\x1b\[[01]?G/g;
const ESCAPE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[()][0-B]|[=>78M])/g;
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f]/g;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

/** The lines as the job printed them, with their colours but no time stamps or section markers. */
export function printedLines(log: string): string[] {
  const lines: string[] = [];
  const lastOf = new Map<string, number>();
  for (const raw of splitLines(log)) {
    const [stamp = '', stream = '', mark] = STAMP.exec(raw) ?? [];
    const continued = mark === '+' ? lastOf.get(stream) : undefined;
    if (continued === undefined) lastOf.set(stream, lines.push(raw.slice(stamp.length)) - 1);
    else lines[continued] += raw.slice(stamp.length);
  }
  // A marker may stand right behind output that has no line ending.
  return lines.flatMap((line) => {
    const parts = line.split(SECTION);
    return parts.length > 1 ? parts.filter((part) => plainLine(part) !== '') : line;
  });
}

export function plainLine(printed: string): string {
  const writes = printed.replace(TO_LINE_START, '\r').replace(ESCAPE, '').split('\r');
  return (writes.findLast((text) => text !== '') ?? '').replace(CONTROL, '').trimEnd();
}

/** A job's trace, or its tail, as a person reads it. */
export function plainLines(log: string): string[] {
  return printedLines(log).map(plainLine);
}
