import { loadSourceFile } from '../../../src/code/source-file.js';
import { compareTexts } from '../../../src/diff/hunks.js';

/** The file as a change from `before` leaves it. Unless it is `readable`, only the hunks are known. */
export function changedFile(path, after, { before = '', readable = true } = {}) {
  const diff = { path, oldPath: path, status: before ? 'modified' : 'added', hunks: compareTexts(before, after) };
  return loadSourceFile(diff, { title: '', files: [diff], head: { read: async () => (readable ? after : undefined) } });
}

/** The file as a change leaves it whose lines start with `+`, `-` or a space. */
export function markedFile(path, lines, options = {}) {
  const without = (mark) => lines.flatMap((line) => (line.startsWith(mark) ? [] : `${line.slice(1)}\n`)).join('');
  return changedFile(path, without('-'), { before: without('+'), ...options });
}
