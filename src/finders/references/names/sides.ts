import { posix } from 'node:path';
import { cached, foldersAbove, weakly } from '../../../code/lookup/files.js';
import { skipReasonByName } from '../../../code/skip-rules.js';
import { once } from '../../../config/once.js';
import { type Repository, someFiles } from '../../../repository/repository.js';
import type { Subject } from '../../finder.js';
import type { Family, Use } from './family.js';
import { textOf } from './text.js';
import { isProduct, Tree } from './tree.js';

/** What the two directions of a check work on. */
export interface Sides {
  subject: Subject;
  head: Tree;
  base: Tree;
  /** Whether a search had to be left out, so that what seems absent may not be. */
  isCutShort(): boolean;
}

// Where there is no listing, each read is a request, and GitLab allows 30 searches a minute.
const MAX_BLIND_SEARCHES = 15;
const MAX_BLIND_READS = 150;
export const MAX_BLIND_NAMES = 3;

const wholeSides = weakly(async (subject: Subject): Promise<Sides | undefined> => {
  const { head, base } = subject.change;
  const [after, before] = await Promise.all([head.list(), base.list()]);
  if (!after || !before) return undefined;
  const tree = new Tree(head, after, true);
  const changed = new Set(subject.change.files.flatMap(({ path, oldPath }) => [path, oldPath]));
  const changedTexts = once(() =>
    Promise.all(
      before
        .filter((path) => changed.has(path) && !skipReasonByName(path))
        .map(async (path) => ({ path, text: await base.read(path) })),
    ),
  );
  // The two commits differ only in the changed files, so one search of the project serves both.
  const earlier = someFiles(
    (path) => base.read(path),
    async (word) => [
      ...(await tree.search(word)).filter((path) => !changed.has(path)),
      ...(await changedTexts()).filter(({ text }) => text?.includes(word)).map(({ path }) => path),
    ],
  );
  return { subject, head: tree, base: new Tree(earlier, before, true), isCutShort: () => false };
});

/** The head, asked nothing twice and only so much. Undefined stands for a question too many. */
const rationed = weakly(({ change: { head } }: Subject) => {
  let [searches, reads] = [0, 0];
  return {
    search: cached((word) => (++searches > MAX_BLIND_SEARCHES ? undefined : head.search(word))),
    read: cached((path) => (++reads > MAX_BLIND_READS ? undefined : head.read(path))),
  };
});

export async function sidesOf<U extends Use>(family: Family<U>, subject: Subject): Promise<Sides> {
  return (await wholeSides(subject)) ?? partialSides(family, subject);
}

/** With no listing, a tree is the changed files and those that the new names lead to. */
async function partialSides<U extends Use>(family: Family<U>, subject: Subject): Promise<Sides> {
  const { files, base } = subject.change;
  const after = files.flatMap(({ path, status }) => (status === 'deleted' ? [] : path));
  const before = files.flatMap(({ oldPath, status }) => (status === 'added' ? [] : oldPath));
  const changed = new Set([...after, ...before]);
  let isCutShort = false;
  const noted = <T>(answer: T | undefined): T | undefined => {
    isCutShort ||= answer === undefined;
    return answer;
  };
  const head = someFiles(
    async (path) => noted(rationed(subject).read(path)),
    async (word) => (await noted(rationed(subject).search(word))) ?? [],
  );
  const earlier = someFiles(
    (path) => (changed.has(path) ? base : head).read(path),
    async (word) => [
      ...(await head.search(word)).filter((path) => !changed.has(path)),
      ...before.filter((path) => family.declarers.test(path)),
    ],
  );
  const found = (family.needsListing ? [] : await likelyDeclarers(family, subject, head)).filter(
    (path) => !changed.has(path),
  );
  return {
    subject,
    head: new Tree(head, [...after, ...found], false),
    base: new Tree(earlier, [...before, ...found], false),
    isCutShort: () => isCutShort,
  };
}

async function likelyDeclarers<U extends Use>(
  family: Family<U>,
  subject: Subject,
  head: Repository,
): Promise<string[]> {
  const found = new Set<string>();
  for (const { path, lines, added } of subject.files.filter(({ path }) => family.users.test(path) && isProduct(path))) {
    const uses = family.usesIn(textOf(path, lines.join('\n'))).filter(({ isOpen }) => !isOpen);
    const fresh = uses.filter(({ line }) => added.has(line));
    if (fresh.length === 0) continue;
    for (const manifest of foldersAbove(path).flatMap(
      (folder) => family.manifests?.map((name) => posix.join(folder, name)) ?? [],
    )) {
      if ((await head.read(manifest)) !== undefined) found.add(manifest);
    }
    const asked = family.manifests
      ? []
      : [...fresh.slice(0, MAX_BLIND_NAMES), ...uses.filter((use) => !fresh.includes(use)).slice(0, 1)];
    for (const { name } of asked) {
      for (const holder of await head.search(name.match(/[\w-]+/g)?.at(-1) ?? name)) found.add(holder);
    }
  }
  return [...found];
}
