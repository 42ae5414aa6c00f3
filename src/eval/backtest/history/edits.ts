import { skipReasonByName } from '../../../code/skip-rules.js';
import { isProgram, isTestPath } from '../../../code/syntax/languages.js';
import { UsageError } from '../../../config/usage-error.js';
import { gitBytes, PLAIN_DIFF } from '../../../repository/git.js';
import { AS_STORED, type Commit } from './commits.js';

/** One run of changed lines. */
export interface Edit {
  /** Before the commit, or after it for a new file. */
  path: string;
  /** The first removed line. With none removed, the line that the new ones follow. */
  line: number;
  removed: string[];
  added: string[];
}

/** The edits of each commit, by hash. A commit whose files the repository lacks has no entry. */
export type EditsByCommit = Map<string, Edit[]>;

const OTHER_CODE =
  /\.(vue|svelte|sh|bash|sql)$|(^|\/)(Dockerfile|Makefile|\.gitlab-ci\.yml)$|^\.(github\/workflows|gitlab)\/.*\.ya?ml$/;
const MISSING_OBJECT = /unable to read|bad object|could not fetch|promisor/i;
const DIFF_TREE = [
  ...AS_STORED,
  ...['-c', 'core.bigFileThreshold=1m', 'diff-tree', '--stdin', '--always', '-r'],
  ...PLAIN_DIFF.slice(1),
  ...['--unified=0', '--irreversible-delete'],
];

/** Code that the product runs or is built by: no test, document, style sheet or generated file. */
export function isCode(path: string): boolean {
  return (isProgram(path) || OTHER_CODE.test(path)) && !isTestPath(path) && skipReasonByName(path) === undefined;
}

export function countLines(edits: readonly Edit[], side: 'added' | 'removed'): number {
  return edits.reduce((sum, edit) => sum + edit[side].length, 0);
}

export async function readEdits(folder: string, commits: readonly Commit[]): Promise<EditsByCommit> {
  if (commits.length === 0) return new Map();
  try {
    const input = commits.map(({ hash }) => `${hash}\n`).join('');
    return parseEdits((await gitBytes(folder, DIFF_TREE, 'A commit could not be read', false, { input })).toString());
  } catch (error) {
    if (!isMissingObject(error)) throw error;
    if (commits.length === 1) return new Map();
    const half = Math.ceil(commits.length / 2);
    const first = await readEdits(folder, commits.slice(0, half));
    return new Map([...first, ...(await readEdits(folder, commits.slice(half)))]);
  }
}

export function isMissingObject(error: unknown): boolean {
  return error instanceof UsageError && (MISSING_OBJECT.test(error.message) || /\b[0-9a-f]{40}/.test(error.message));
}

function parseEdits(text: string): EditsByCommit {
  const byCommit: EditsByCommit = new Map();
  let edits: Edit[] = [];
  let edit: Edit | undefined;
  let path = '';
  for (const line of text.split('\n')) {
    if (edit && line.startsWith('+')) edit.added.push(line.slice(1));
    else if (edit && line.startsWith('-')) edit.removed.push(line.slice(1));
    else if (line.startsWith('@@ ')) {
      edit = { path, line: Number.parseInt(line.slice(4), 10), removed: [], added: [] };
      edits.push(edit);
    } else if (line.startsWith('diff --git ')) [edit, path] = [undefined, ''];
    else if (/^(--- "?a|\+\+\+ "?b)\//.test(line)) path ||= unquote(line.slice(4)).slice(2);
    else if (/^[0-9a-f]{40,64}$/.test(line)) {
      [edit, edits] = [undefined, []];
      byCommit.set(line, edits);
    }
  }
  return byCommit;
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Git writes an unusual path as a C string of bytes, and may end one that holds a space with a tab. */
export function unquote(written: string): string {
  const name = written.replace(/\t$/, '');
  if (!name.startsWith('"')) return name;
  const bytes = name
    .slice(1, -1)
    .replace(/\\(\d{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, 'latin1').toString();
}
