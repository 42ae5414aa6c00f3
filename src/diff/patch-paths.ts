import { parsePatch, type StructuredPatch } from 'diff';

const NO_FILE = '/dev/null';
const GIT_HEADER = 'diff --git ';

interface Paths {
  path: string;
  oldPath: string;
  /** What was taken for a prefix of git's, though it might be a folder. */
  prefix?: string;
}

/** The paths of a patch, without whatever prefixes its author's git is set to write. `header` is git's, or empty. */
export function pathsOf(patch: StructuredPatch, header: string): Paths | undefined {
  const [named] = parsePatch(header);
  // The "rename" and "copy" lines have no prefix, and the parser gives them git's usual one.
  if (named?.isRename || named?.isCopy) return withoutLetters(named.oldFileName ?? '', named.newFileName ?? '');
  const given = [patch.oldFileName, patch.newFileName];
  const isPair = given.every((name) => name !== undefined && name !== NO_FILE);
  const [from, to] = isPair || !header ? given : namesIn(header, named);
  if (from === undefined || to === undefined) return undefined;
  return withoutLetters(from, to) ?? (header ? bySharedEnd(from, to) : undefined) ?? bothOf(from, to);
}

/** Git writes a/ and b/, or other letters with diff.mnemonicPrefix. */
function withoutLetters(from: string, to: string): Paths | undefined {
  const isPrefixed = from[0] !== to[0] && [from, to].every((name) => /^([abciow12]\/|\/dev\/null$)/.test(name));
  return isPrefixed ? bothOf(from, to, 2) : undefined;
}

function bothOf(from: string, to: string, skip: number = 0): Paths {
  return { path: (to === NO_FILE ? from : to).slice(skip), oldPath: (from === NO_FILE ? to : from).slice(skip) };
}

/** Apart from a rename, both sides name one file, so all that differs is prefix. */
function bySharedEnd(from: string, to: string): Paths | undefined {
  const shared = sharedEnd(from, to);
  const path = [from, to].includes(shared) ? shared : /[/:](.+)/s.exec(shared)?.[1];
  return path ? { path, oldPath: path, prefix: to.slice(0, -path.length) } : undefined;
}

function namesIn(header: string, named: StructuredPatch | undefined): (string | undefined)[] {
  if (named?.oldFileName !== undefined) return [named.oldFileName, named.newFileName];
  // A name may hold spaces: the one between the two names is where their ends agree most.
  const line = header.slice(GIT_HEADER.length).split('\n', 1)[0] ?? '';
  const splits = [...line.matchAll(/ /g)].map(({ index }) => [line.slice(0, index), line.slice(index + 1)] as const);
  return [...(splits.sort((a, b) => sharedEnd(...b).length - sharedEnd(...a).length)[0] ?? [])];
}

function sharedEnd(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a.at(-1 - length) === b.at(-1 - length)) length += 1;
  return a.slice(a.length - length);
}
