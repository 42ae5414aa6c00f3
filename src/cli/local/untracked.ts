import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FileDiff } from '../../diff/hunks.js';
import { git } from '../../repository/git.js';
import { linesOf, readPlainFile, textOf } from './files.js';
import type { WholeFile } from './whole-files.js';

/** As on GitLab. A forgotten dump or log may be far larger than memory. */
const MAX_BYTES = 2_000_000;

export async function untrackedPaths(root: string): Promise<string[]> {
  const listed = await git(root, ['ls-files', '-z', '--others', '--exclude-standard'], 'git could not list the files');
  return listed.split('\0').filter(Boolean);
}

/** A file that git does not know yet, as an added one. It has `after` unless its diff says why not. */
export async function untrackedFile(root: string, listed: string): Promise<WholeFile> {
  const path = listed.replace(/\/$/, '');
  const diff: FileDiff = { path, oldPath: path, status: 'added', hunks: [] };
  const found = await lstat(join(root, path));
  if (!found.isFile()) return { diff: { ...diff, opaque: found.isDirectory() ? 'submodule' : 'symlink' } };
  const bytes = found.size > MAX_BYTES ? undefined : await readPlainFile(root, path);
  const lines = linesOf(bytes);
  return lines ? { diff, after: textOf(lines) } : { diff: { ...diff, opaque: bytes ? 'binary' : 'too-large' } };
}
