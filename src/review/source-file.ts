import { type DiffLine, type FileDiff, splitLines } from '../diff/hunks.js';
import type { Change } from './change.js';
import { createMask, type Secret, scanForSecrets } from './secret-scan.js';
import { type Language, languageOf } from './syntax/languages.js';
import { squeeze } from './syntax/lexemes.js';
import { EMPTY_OUTLINE, type Outline, outlineOf } from './syntax/outline.js';
import { parseSource, type SyntaxNode } from './syntax/parse.js';

/** A changed file as finders see it. Secrets are masked here, once, so that no prompt or note can repeat one. */
export interface SourceFile {
  path: string;
  diff: FileDiff;
  /** The file after the change; line n is at index n - 1. */
  lines: string[];
  /** Only the hunks are known, and the lines between them are blank. */
  partial: boolean;
  added: ReadonlySet<number>;
  /** The removed lines, by the number of the new line that follows them. */
  removed: ReadonlyMap<number, DiffLine[]>;
  /** Their text without spaces, by which a line that was only moved or indented is known. */
  removedCode: ReadonlySet<string>;
  outline: Outline;
  /** Undefined for text in a language that we have no grammar for. */
  syntax: { language: Language; root: SyntaxNode } | undefined;
  /** Secrets that the change adds. */
  secrets: { line: number; sort: string }[];
}

// A credential for the machine's own services is a development default. It is masked, but not reported.
const LOOPBACK_URL = /@(localhost|127\.0\.0\.1|\[::1\])(?![\w.-])/;

export async function loadSourceFile(diff: FileDiff, change: Change): Promise<SourceFile> {
  const diffLines = diff.hunks.flat();
  const kept = diffLines.filter((line) => line.kind !== 'removed');
  const text = diff.status === 'added' ? undefined : await change.read(diff.path);
  const whole = text === undefined ? undefined : splitLines(text);
  const fits = whole !== undefined && kept.every((line) => whole[line.newLine - 1] === line.text);
  const lines = fits ? whole : Array<string>(kept.at(-1)?.newLine ?? 0).fill('');
  for (const line of kept) lines[line.newLine - 1] = line.text;

  const after = lines.join('\n');
  const before = diffLines.flatMap((line) => (line.kind === 'added' ? [] : [line.text])).join('\n');
  const secrets = await scanForSecrets(diff.path, after);
  const mask = createMask([...secrets, ...(await scanForSecrets(diff.path, before))]);
  const added = new Set(kept.filter((line) => line.kind === 'added').map((line) => line.newLine));
  const masked = lines.map(mask);
  const language = languageOf(diff.path);
  const syntax = language && { language, root: parseSource(language, masked) };
  const hunks = diff.hunks.map((hunk) => hunk.map((line) => ({ ...line, text: mask(line.text) })));
  const removed = new Map<number, DiffLine[]>();
  for (const line of hunks.flat().filter(({ kind }) => kind === 'removed')) {
    removed.get(line.newLine)?.push(line) ?? removed.set(line.newLine, [line]);
  }
  return {
    path: diff.path,
    diff: { ...diff, hunks },
    lines: masked,
    removed,
    removedCode: new Set([...removed.values()].flat().map(({ text }) => squeeze(text))),
    syntax,
    outline: syntax ? outlineOf(syntax.language, syntax.root, masked) : EMPTY_OUTLINE,
    partial: !fits && diff.status !== 'added',
    added,
    secrets: secrets
      .filter(({ value }) => !LOOPBACK_URL.test(value))
      .flatMap((secret) => placesOf(secret, after, added)),
  };
}

/** A file that the change does not touch. */
export function loadUnchangedFile(path: string, change: Change): Promise<SourceFile> {
  return loadSourceFile({ path, oldPath: path, status: 'modified', hunks: [] }, change);
}

function placesOf({ sort, value }: Secret, text: string, added: ReadonlySet<number>): SourceFile['secrets'] {
  const height = value.split('\n').length;
  const places: SourceFile['secrets'] = [];
  let first = 1;
  for (const gap of text.split(value).slice(0, -1)) {
    first += gap.split('\n').length - 1;
    const line = Array.from({ length: height }, (_, offset) => first + offset).find((number) => added.has(number));
    if (line !== undefined) places.push({ line, sort });
    first += height - 1;
  }
  return places;
}
