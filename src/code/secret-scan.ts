import { countBelow, undoEscapes } from './secrets/encodings.js';
import { findHits } from './secrets/find-hits.js';
import type { Setting, Span } from './secrets/hit.js';
import { maskOf, type Piece } from './secrets/mask.js';
import { looksRandom } from './secrets/randomness.js';
import { isProgram, isTestPath } from './syntax/languages.js';

export { MASK } from './secrets/mask.js';

export interface Secret {
  /** Such as `GITLAB_PERSONAL_ACCESS_TOKEN`. */
  sort: string;
  /** As it is written in the text, escapes included. */
  value: string;
  /** False for a placeholder, a default or a made-up value, which is masked but not reported. */
  real: boolean;
  /** From 1. */
  line: number;
  lastLine: number;
  pieces: Piece[];
}

const ILLUSTRATIVE_PATH =
  /\.(?:mdx?|markdown|rst|adoc|asciidoc)$|(?:^|\/)(?:docs?|examples?|samples?|fixtures?|testdata|(?:__)?mocks?(?:__)?|i18n|locales?|translations)\/|[._-](?:example|sample|stories|test)(?:\.[^/]*)?$|(?:^|\/)(?:swagger|openapi)[^/]*$/i;
const MIN_UNIQUE_LENGTH = 10;
const CONTEXT_LENGTH = 16;

export async function scanForSecrets(path: string, content: string): Promise<Secret[]> {
  const setting: Setting = { illustrative: isTestPath(path) || ILLUSTRATIVE_PATH.test(path), program: isProgram(path) };
  const hits = findHits(content, setting);
  const breaks = hits.length > 0 ? Array.from(content.matchAll(/\n/g), ({ index }) => index) : [];
  return hits.map(({ sort, real, start, end, parts = [{ start, end }] }) => ({
    sort,
    value: content.slice(start, end),
    real,
    line: countBelow(breaks, start) + 1,
    lastLine: countBelow(breaks, end) + 1,
    pieces: parts.flatMap((part) => piecesOf(content, part, real)),
  }));
}

/** A value that could be nothing else is masked wherever it stands. One like `postgres` is masked only in its place. */
function piecesOf(content: string, { start, end }: Span, real: boolean): Piece[] {
  const value = content.slice(start, end);
  if (value.length >= MIN_UNIQUE_LENGTH && ((real && /[^a-z]/i.test(value)) || looksRandom(value))) {
    const spellings = [value, undoEscapes(value).text].filter(({ length }) => length >= MIN_UNIQUE_LENGTH);
    return spellings.map((text) => ({ text, start: 0, end: text.length }));
  }
  const before = content.slice(Math.max(0, start - CONTEXT_LENGTH), start).replace(/^.*\n/s, '');
  const after = content.charAt(end).trim();
  return [{ text: before + value + after, start: before.length, end: before.length + value.length }];
}

/** Masks within lines, so that a secret of several lines keeps the line numbers and is masked in part too. */
export function createMask(secrets: readonly Secret[]): (text: string) => string {
  return maskOf(secrets.flatMap(({ pieces }) => pieces));
}

export async function maskSecrets(path: string, text: string): Promise<string> {
  return createMask(await scanForSecrets(path, text))(text);
}

/** Each real secret once, on the first added line that holds it. */
export function addedSecrets(secrets: readonly Secret[], added: ReadonlySet<number>): { line: number; sort: string }[] {
  const byValue = new Map<string, { line: number; sort: string }>();
  for (const { sort, value, real, line: first, lastLine } of secrets) {
    const line = Array.from({ length: lastLine - first + 1 }, (_, offset) => first + offset).find((at) =>
      added.has(at),
    );
    if (real && line !== undefined && !byValue.has(value)) byValue.set(value, { line, sort });
  }
  const places = [...byValue.values()];
  // An AWS key is an ID and a secret, which are revoked together.
  const awsSecrets = new Set(places.filter(({ sort }) => sort === 'AWS_SECRET_ACCESS_KEY').map(({ line }) => line));
  const isPaired = (line: number): boolean => [-1, 0, 1, 2].some((offset) => awsSecrets.has(line + offset));
  return places.filter(({ sort, line }) => sort !== 'AWS_ACCESS_KEY_ID' || !isPaired(line));
}
