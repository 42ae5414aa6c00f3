import { withinLimits } from './diff-limits.js';
import { diffTrees, type FileDiff } from './file-diff.js';
import type { Instance } from './instance.js';
import { type Commit, mergeBase } from './repository.js';

export interface DiffRefs {
  base_sha: string;
  start_sha: string;
  head_sha: string;
}

/** A merge request's diff as it stood after one push. */
export interface Version {
  id: number;
  createdAt: string;
  refs: DiffRefs;
  base: Commit;
  head: Commit;
  diffs: FileDiff[];
  /** Such as "3", or "1000+" when files were left out. */
  changesCount: string;
}

export function buildVersion(instance: Instance, head: Commit, targetTip: Commit): Version {
  const base = mergeBase(head, targetTip);
  const all = diffTrees(base.tree, head.tree);
  const diffs = withinLimits(all, instance.limits);
  return {
    id: instance.nextId(),
    createdAt: new Date().toISOString(),
    refs: { base_sha: base.sha, start_sha: targetTip.sha, head_sha: head.sha },
    base,
    head,
    diffs,
    changesCount: `${diffs.length}${diffs.length < all.length ? '+' : ''}`,
  };
}

export function sameRefs(one: DiffRefs, other: DiffRefs): boolean {
  return one.base_sha === other.base_sha && one.start_sha === other.start_sha && one.head_sha === other.head_sha;
}
