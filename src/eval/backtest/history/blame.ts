import { gitBytes } from '../../../repository/git.js';
import { AS_STORED, type Commit } from './commits.js';
import { type Edit, isMissingObject, unquote } from './edits.js';
import { isStatement } from './essence.js';

/** A line that a fix changed, as it stood in the commit that wrote it. */
export interface Blamed {
  /** Undefined for a line that is too old. */
  commit: string | undefined;
  path: string;
  line: number;
  text: string;
}

/** What is changed later than this has more often met a new need than been wrong from the start. */
const MAX_AGE_SECONDS = 60 * 24 * 3600;
const BLAME = [
  ...['-c', 'diff.algorithm=myers', '-c', 'blame.showRoot=false', 'blame', '--line-porcelain'],
  ...['-w', '-M', '--no-textconv', '--no-ignore-revs-file', '--indent-heuristic'],
];
const RECORD = /^([0-9a-f]{40,64}) (\d+) \d+.*?\n(boundary\n)?(?:previous [^\n]*\n)?filename ([^\n]*)\n\t([^\n]*)/gms;

/**
 * Who wrote the lines that a fix replaced or, if it only adds, the lines that it adds after.
 * Undefined if the repository lacks a version of the file.
 */
export async function blameEdits(folder: string, fix: Commit, edits: readonly Edit[]): Promise<Blamed[] | undefined> {
  const replacing = edits.filter(({ removed }) => removed.some(isStatement));
  const chosen = replacing.length > 0 ? replacing : edits.filter(({ line }) => line > 0);
  const blamed: Blamed[] = [];
  for (const path of new Set(chosen.map((edit) => edit.path))) {
    const ranges = chosen
      .filter((edit) => edit.path === path)
      .map(({ line, removed }) => `-L${line},+${Math.max(removed.length, 1)}`);
    const since = `--max-age=${Math.max(fix.time - MAX_AGE_SECONDS, 0)}`;
    const args = [...AS_STORED, ...BLAME, since, ...ranges, fix.parent, '--', path];
    try {
      blamed.push(...parseBlame((await gitBytes(folder, args, `${path} could not be blamed`)).toString()));
    } catch (error) {
      if (isMissingObject(error)) return undefined;
      throw error;
    }
  }
  return replacing.length > 0 ? blamed.filter(({ text }) => isStatement(text)) : blamed;
}

function parseBlame(output: string): Blamed[] {
  return [...output.matchAll(RECORD)].map(([, commit, line, boundary, path = '', text = '']) => ({
    commit: boundary ? undefined : commit,
    path: unquote(path),
    line: Number(line),
    text,
  }));
}
