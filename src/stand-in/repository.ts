import { applyPatch, structuredPatch } from 'diff';
import { commitObject, ObjectStore } from './git/objects.js';

/** New content, `null` to delete, or an object to set the mode or rename. A submodule's content is its SHA. */
export type FileChange = string | Buffer | null | { content?: string | Buffer; mode?: string | number; from?: string };
export type Files = Record<string, FileChange>;

export interface StoredFile {
  path: string;
  content: Buffer;
  mode: string;
  /** Survives edits and renames, which spares us Git's guess by similarity. */
  identity: symbol;
}

export type Tree = ReadonlyMap<string, StoredFile>;

export interface Commit {
  sha: string;
  parent: Commit | undefined;
  tree: Tree;
}

/** Branches and commits in memory, under the ids that git gives them. History is a tree: a merge is squashed into one commit. */
export class Repository {
  readonly branches = new Map<string, Commit>();
  readonly objects = new ObjectStore();
  private readonly commits = new Map<string, Commit>();

  commit(parent: Commit | undefined, files: Files): Commit {
    const tree = new Map(parent?.tree);
    for (const [path, change] of Object.entries(files)) {
      if (change === null) tree.delete(path);
      else if (typeof change === 'object' && 'from' in change && change.from) tree.delete(change.from);
    }
    for (const [path, change] of Object.entries(files)) {
      if (change !== null) tree.set(path, changedFile(parent?.tree, path, change));
    }
    return this.store(parent, tree);
  }

  /** Makes one commit on top of `onto` out of everything that `head` changed since the two parted. */
  replay(head: Commit, onto: Commit): Commit {
    const base = mergeBase(head, onto).tree;
    const originals = new Map([...base.values()].map((file) => [file.identity, file]));
    const tree = new Map(onto.tree);
    for (const path of base.keys()) if (!head.tree.has(path)) tree.delete(path);
    for (const file of head.tree.values()) {
      const original = originals.get(file.identity);
      if (original === file) continue;
      const theirs = original && onto.tree.get(original.path);
      tree.set(file.path, original && theirs && theirs !== original ? combine(original, file, theirs) : file);
    }
    return this.store(onto, tree);
  }

  find(ref: string): Commit | undefined {
    return this.branches.get(ref.replace(/^refs\/heads\//, '')) ?? this.commits.get(ref);
  }

  tipOf(branch: string): Commit {
    const tip = this.branches.get(branch);
    if (!tip) throw new Error(`There is no branch ${branch}. Commit to it first.`);
    return tip;
  }

  private store(parent: Commit | undefined, tree: Tree): Commit {
    const sha = this.objects.add(commitObject(this.objects.addFiles(tree.values()), parent?.sha));
    const commit = { sha, parent, tree };
    this.commits.set(commit.sha, commit);
    return commit;
  }
}

export function mergeBase(one: Commit, other: Commit): Commit {
  const ancestors = new Set<Commit>();
  for (let commit: Commit | undefined = one; commit; commit = commit.parent) ancestors.add(commit);
  for (let commit: Commit | undefined = other; commit; commit = commit.parent) {
    if (ancestors.has(commit)) return commit;
  }
  throw new Error(`${one.sha} and ${other.sha} share no history.`);
}

function changedFile(tree: Tree | undefined, path: string, change: NonNullable<FileChange>): StoredFile {
  const details: Exclude<FileChange, string | Buffer | null> =
    typeof change === 'string' || Buffer.isBuffer(change) ? { content: change } : change;
  const previous = tree?.get(details.from ?? path);
  if (details.from && !previous) throw new Error(`Cannot rename ${details.from}: there is no such file.`);
  return {
    path,
    content: Buffer.from(details.content ?? previous?.content ?? ''),
    mode: String(details.mode ?? previous?.mode ?? '100644'),
    identity: previous?.identity ?? Symbol(path),
  };
}

function combine(original: StoredFile, ours: StoredFile, theirs: StoredFile): StoredFile {
  if (ours.content.equals(theirs.content)) return ours;
  // Latin-1 maps bytes to characters one to one, so any encoding comes through intact.
  const text = (file: StoredFile): string => file.content.toString('latin1');
  const patch = structuredPatch('', '', text(original), text(ours), '', '', { context: 1 });
  const combined = applyPatch(text(theirs), patch);
  if (combined === false) throw new Error(`Both branches changed the same lines of ${ours.path}.`);
  return { ...ours, content: Buffer.from(combined, 'latin1') };
}
