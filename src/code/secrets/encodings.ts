import { type Span, spanAt } from './hit.js';

export interface Unescaped {
  text: string;
  /** Where a span of `text` stands in the original. */
  original(span: Span): Span;
}

// Each may be escaped again: `\\n`, `%252F`, `&amp;amp;`.
const ESCAPE =
  /\\{1,8}(?:u00([\da-fA-F]{2})|x([\da-fA-F]{2})|([nrt/"'=:]))|%(?:25){0,2}([0-7][\da-fA-F])|&(?:amp;){0,2}(?:#[xX]([\da-fA-F]{1,4})|#(\d{1,4})|(amp|quot|apos|lt|gt|sol|colon|commat));/g;
const NAMED: Record<string, string> = {
  ...{ n: '\n', r: '\r', t: '\t' },
  ...{ amp: '&', quot: '"', apos: "'", lt: '<', gt: '>', sol: '/', colon: ':', commat: '@' },
};
const BASE64 = /[\w+/-]{24,}={0,2}/g;
const WRAPPED_LINE = /\r?\n[ \t]{0,40}([\w+/]+={0,2})(?=["'\r\n]|$)/y;
const MIN_WRAP_WIDTH = 60;

/** Undoes the escapes of strings, JSON, URLs and XML. */
export function undoEscapes(original: string): Unescaped {
  // For each escape: where its character stands in the result, and how much shorter the result is after it.
  const places: number[] = [];
  const savings: number[] = [];
  let saved = 0;
  let text = '';
  for (const match of original.matchAll(ESCAPE)) {
    text += original.slice(text.length + saved, match.index) + characterOf(match);
    saved += match[0].length - 1;
    places.push(text.length - 1);
    savings.push(saved);
  }
  text += original.slice(text.length + saved);
  const offsetOf = (offset: number): number => offset + (savings[countBelow(places, offset) - 1] ?? 0);
  return { text, original: ({ start, end }) => ({ start: offsetOf(start), end: offsetOf(end) }) };
}

function characterOf([, unicode, byte, letter, percent, entity, decimal, name]: RegExpExecArray): string {
  const key = letter ?? name;
  if (key !== undefined) return NAMED[key] ?? key;
  return String.fromCharCode(Number(decimal ?? `0x${unicode ?? byte ?? percent ?? entity}`));
}

/** How many of the sorted numbers are less than the limit. */
export function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Undefined unless the value is base64, and of text. */
export function decodeBase64(value: string): string | undefined {
  if (value.length < 8 || !/^[\w+/-]+={0,2}$/.test(value)) return undefined;
  const text = Buffer.from(value, 'base64').toString();
  return /[^\P{Cc}\t\r\n]|\uFFFD/u.test(text) ? undefined : text;
}

/** Every text that is held in base64, on one line or wrapped. */
export function findBase64(text: string): { lines: Span[]; decoded: string }[] {
  const found: { lines: Span[]; decoded: string }[] = [];
  let end = 0;
  for (const { 0: first, index } of text.matchAll(BASE64)) {
    if (index < end) continue;
    const lines = [spanAt(index, first)];
    end = index + first.length;
    for (let last = first; last.length >= MIN_WRAP_WIDTH && last.length === first.length && !last.endsWith('='); ) {
      WRAPPED_LINE.lastIndex = end;
      last = WRAPPED_LINE.exec(text)?.[1] ?? '';
      if (last === '') break;
      end = WRAPPED_LINE.lastIndex;
      lines.push({ start: end - last.length, end });
    }
    const decoded = decodeBase64(lines.map((line) => text.slice(line.start, line.end)).join(''));
    if (decoded !== undefined) found.push({ lines, decoded });
  }
  return found;
}
