import { type DiffLine, type FileDiff, splitLines } from '../diff/hunks.js';
import type { Change } from '../repository/change.js';
import { addedSecrets, createMask, scanForSecrets } from './secret-scan.js';
import { squeeze } from './syntax/lexemes.js';
import { type Outline, readSyntax } from './syntax/outline.js';
import type { Syntax } from './syntax/parse.js';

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
  syntax: Syntax | undefined;
  /** Secrets that the change adds. */
  secrets: { line: number; sort: string }[];
}

export async function loadSourceFile(diff: FileDiff, change: Change): Promise<SourceFile> {
  const diffLines = diff.hunks.flat();
  const kept = diffLines.filter((line) => line.kind !== 'removed');
  const text = diff.status === 'modified' ? await change.head.read(diff.path) : undefined;
  const whole = text === undefined ? undefined : splitLines(text);
  const fits = whole !== undefined && kept.every((line) => whole[line.newLine - 1] === line.text);
  const lines = fits ? whole : Array<string>(kept.at(-1)?.newLine ?? 0).fill('');
  for (const line of kept) lines[line.newLine - 1] = line.text;

  const added = new Set(kept.filter((line) => line.kind === 'added').map((line) => line.newLine));
  const secrets = await scanForSecrets(diff.path, lines.join('\n'));
  const gone = removedLines(diff.hunks);
  const earlier = gone.size > 0 ? await scanForSecrets(diff.path, textBefore(lines, added, gone)) : [];
  const mask = createMask([...secrets, ...earlier]);
  const masked = lines.map(mask);
  const hunks = diff.hunks.map((hunk) => hunk.map((line) => ({ ...line, text: mask(line.text) })));
  const removed = removedLines(hunks);
  return {
    path: diff.path,
    diff: { ...diff, hunks },
    lines: masked,
    removed,
    removedCode: new Set([...removed.values()].flat().map(({ text }) => squeeze(text))),
    ...readSyntax(diff.path, masked),
    partial: !fits && diff.status === 'modified',
    added,
    secrets: addedSecrets(secrets, added),
  };
}

/** A file that the change does not touch. */
export function loadUnchangedFile(path: string, change: Change): Promise<SourceFile> {
  return loadSourceFile({ path, oldPath: path, status: 'modified', hunks: [] }, change);
}

function removedLines(hunks: FileDiff['hunks']): SourceFile['removed'] {
  const removed = new Map<number, DiffLine[]>();
  for (const line of hunks.flat().filter(({ kind }) => kind === 'removed')) {
    removed.get(line.newLine)?.push(line) ?? removed.set(line.newLine, [line]);
  }
  return removed;
}

/** The whole of it, since the line that shows a removed one to be part of a key may be outside the hunk. */
function textBefore(lines: readonly string[], added: ReadonlySet<number>, removed: SourceFile['removed']): string {
  const last = [...removed.keys()].reduce((a, b) => Math.max(a, b), lines.length);
  return Array.from({ length: last }, (_, index) => [
    ...(removed.get(index + 1) ?? []).map(({ text }) => text),
    ...(added.has(index + 1) ? [] : [lines[index] ?? '']),
  ])
    .flat()
    .join('\n');
}
