import { maskSecrets } from '../../code/secret-scan.js';
import { loadSourceFile, type SourceFile } from '../../code/source-file.js';
import type { DiffLine } from '../../diff/hunks.js';
import { git } from '../../repository/git.js';
import { changeOfPointer } from '../pointer-change.js';
import type { HistoryCase } from './history/list-cases.js';

const CONTEXT_LINES = 3;
const MAX_LINES = 40;
const MAX_LINE_LENGTH = 300;
const MAX_FILES = 4;

export interface Commit {
  commit: string;
  date: string;
  title: string;
}

interface Line {
  kind: DiffLine['kind'] | 'blamed';
  /** Missing on a removed line, and on one that stands for a gap. */
  number?: number;
  text: string;
}

/** Code as a review sees it, and so with its secrets masked. */
export interface Excerpt {
  path: string;
  lines: Line[];
  omitted: number;
}

export async function describeCommit(folder: string, commit: string): Promise<Commit> {
  const show = ['log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%cI%n%s', commit, '--'];
  const [date = '', title = ''] = (await git(folder, show, `git could not show ${commit}`)).split('\n');
  return { commit, date, title: await maskSecrets('title', title) };
}

/** The lines that were later fixed, as the commit left them. */
export async function blamedCode(folder: string, { parent, commit, defects }: HistoryCase): Promise<Excerpt[]> {
  const files = await filesOf(folder, parent, commit, defects);
  return files.map(({ path, lines }) => {
    const isWithin = (number: number, margin: number): boolean =>
      defects.some(
        (defect) => defect.path === path && number >= defect.start - margin && number <= defect.end + margin,
      );
    const parts: Line[][] = [];
    for (const [index, text] of lines.entries()) {
      const number = index + 1;
      if (!isWithin(number, CONTEXT_LINES)) continue;
      if (parts.at(-1)?.at(-1)?.number !== index) parts.push([]);
      parts.at(-1)?.push({ kind: isWithin(number, 0) ? 'blamed' : 'unchanged', number, text });
    }
    return excerptOf(path, parts);
  });
}

export async function fixCode(folder: string, fix: string, defects: HistoryCase['defects']): Promise<Excerpt[]> {
  const lineOf = ({ kind, text, newLine }: DiffLine): Line => ({
    kind,
    number: kind === 'removed' ? undefined : newLine,
    text,
  });
  const files = await filesOf(folder, `${fix}^`, fix, defects);
  return files.map(({ path, diff }) =>
    excerptOf(
      path,
      diff.hunks.map((hunk) => hunk.map(lineOf)),
    ),
  );
}

/** The files with the bug. The others are shown only where none is among the changed, as after a rename. */
async function filesOf(
  folder: string,
  parent: string,
  commit: string,
  defects: HistoryCase['defects'],
): Promise<SourceFile[]> {
  const change = await changeOfPointer(folder, { parent, commit });
  const changed = change.files.filter(({ hunks }) => hunks.length > 0);
  const withBug = changed.filter((file) => defects.some(({ path }) => path === file.path));
  const shown = (withBug.length > 0 ? withBug : changed).slice(0, MAX_FILES);
  return Promise.all(shown.map((file) => loadSourceFile(file, change)));
}

function excerptOf(path: string, parts: readonly Line[][]): Excerpt {
  const all = parts.flatMap((part, index): Line[] => (index > 0 ? [{ kind: 'unchanged', text: '⋯' }, ...part] : part));
  const lines = all.slice(0, MAX_LINES).map((line) => ({ ...line, text: clipped(line.text) }));
  return { path, lines, omitted: all.length - lines.length };
}

export function clipped(text: string): string {
  return text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
}
