import { doubtAboutKind, type KnownKinds } from './kinds.js';
import type { TeamSettings } from './schema.js';
import type { Fault, Path } from './sound-parts.js';

type Doubt = [sign: RegExp, message: string];

const CURLY_QUOTES: Doubt = [/^[“”„‘’«]/, 'is in curly quotes, which YAML takes for letters; use straight ones'];
const RUN_TOGETHER: Doubt = [
  /\s-\s?\S|^- |\/\s|[,;]\s|^[^{]*[,;]/,
  'looks like several entries in one; give each its own line, with the dashes under each other',
];
const GLOB: Doubt[] = [
  CURLY_QUOTES,
  RUN_TOGETHER,
  [/^\^|\$$|\.[*+]\\|\\\.\w|^\.\*\w|\|/, 'looks like a regular expression; write a glob, such as "*.snap"'],
  // In double quotes, YAML turns `docs\new` into a line break.
  [/\\(?![[\]*?!#(){} ])|\p{Cc}/u, 'has a backslash; write paths with /'],
  [/^!?(\.\.\/|~\/|[A-Z]:\/)/i, "must start at the repository's root"],
];
const PATTERN: Doubt[] = [
  [/[“”„‘’]/, 'has curly quotes, which are no quotes in YAML or in code; use straight ones'],
  [/[(,{;]\s*(\.\.\.|…)\s*[),;}]|\$\.\.\./, 'has `...`, which is no hole; write `$$$ARGS` for any arguments'],
  [/[(,]\s*\.?\*\s*\)|\\[.(bsw]|^\/.+\/[a-z]*$/, 'is matched as code, not as a glob or regular expression'],
  [/(?<!\$)\$\$[A-Z]/, 'has a hole with two dollar signs; write `$NAME` for one node, or `$$$NAME` for any number'],
  [/\$\$\$[A-Z_]*[a-z]/, 'has a hole that is not in capitals, and so matches only that very text'],
];
const LOWER_CASE_HOLE: Doubt = [
  /(?<![\w$])\$[A-Z_]*[a-z]\w*(?![\w.(])/,
  'has a `$name` that is not in capitals, and so is no hole; if it is a PHP variable, set `language: php`',
];
const BY_KEY = new Map(
  Object.entries({
    ignore: GLOB,
    paths: GLOB,
    source_branches: GLOB,
    target_branches: GLOB,
    labels: [CURLY_QUOTES],
    authors: [CURLY_QUOTES, RUN_TOGETHER],
  }),
);

/** What is valid, and cannot mean what it says. `data` is the file as written, so that paths lead to its lines. */
export function doubtsAbout(data: unknown, settings: TeamSettings, kinds: KnownKinds, path: Path = []): Fault[] {
  const message = doubtAbout(data, settings, kinds, path);
  if (message) return [{ path, message, weight: 'warning' }];
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, part]) =>
    doubtsAbout(part, settings, kinds, [...path, Array.isArray(data) ? Number(key) : key]),
  );
}

function doubtAbout(value: unknown, settings: TeamSettings, kinds: KnownKinds, path: Path): string | undefined {
  const key = String(path.findLast((step) => typeof step === 'string')).toLowerCase();
  if (key === 'paths' && Array.isArray(value) && value.length === 0) return 'is empty, and so matches no file';
  if (typeof value !== 'string') return undefined;
  if (key === 'disable' || key === 'kind') return doubtAboutKind(value, settings, kinds);
  if (key !== 'pattern') return firstDoubt(BY_KEY.get(key) ?? [], value);
  const language = settings.rules.find(({ pattern }) => pattern === value.trim())?.language;
  const code = value.trim().replace(/"[^"]*"|'[^']*'|`[^`]*`/g, '""');
  return firstDoubt(language === 'php' || code.includes('->') ? PATTERN : [...PATTERN, LOWER_CASE_HOLE], code);
}

function firstDoubt(doubts: readonly Doubt[], text: string): string | undefined {
  return doubts.find(([sign]) => sign.test(text))?.[1];
}
