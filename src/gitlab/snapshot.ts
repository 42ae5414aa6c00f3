import { setTimeout as sleep } from 'node:timers/promises';
import { GitLabError, hasStatus } from './gitlab-error.js';
import type { MergeRequestApi } from './merge-request-api.js';
import { OLDEST_GITLAB } from './oldest-version.js';
import type { DiffEntry, DiffRefs, MergeRequest } from './schemas.js';

/** A merge request with the diff and SHAs of one and the same version. */
export interface Snapshot {
  mergeRequest: MergeRequest;
  refs: DiffRefs;
  entries: DiffEntry[];
}

const WAITS_MS: readonly number[] = [100, 250, 500, 1000, 2000, 4000, 8000, 15_000];

/** Undefined while GitLab has no diff yet for the newest commit. */
export function readyRefs({ diff_refs: refs, sha }: MergeRequest): DiffRefs | undefined {
  return refs && (!sha || sha === refs.head_sha) ? refs : undefined;
}

/** A move of the target's tip alone (`start_sha`) leaves the diff as it was. */
export function isSameDiff(a: Omit<DiffRefs, 'start_sha'> | undefined, b: DiffRefs | undefined): boolean {
  return a !== undefined && a.head_sha === b?.head_sha && a.base_sha === b.base_sha;
}

/** The diff pages carry no SHAs, so the SHAs are read before and after them and must agree. */
export async function takeSnapshot(api: MergeRequestApi, known: MergeRequest, signal?: AbortSignal): Promise<Snapshot> {
  let before = known;
  for (const wait of WAITS_MS) {
    if (readyRefs(before)) {
      const entries = await diffsOf(api);
      const mergeRequest = await api.show();
      const refs = readyRefs(mergeRequest);
      if (refs && isSameDiff(readyRefs(before), refs)) return { mergeRequest, refs, entries };
    }
    await sleep(wait, undefined, { signal });
    before = await api.show();
  }
  throw new GitLabError(undefined, 'GitLab has not finished the diff after 30 s. Check that both branches exist.');
}

async function diffsOf(api: MergeRequestApi): Promise<DiffEntry[]> {
  try {
    return await api.diffs();
  } catch (error) {
    if (!hasStatus(error, 404)) throw error;
    // Throws if it is the merge request that has gone.
    await api.show();
    throw new GitLabError(
      error.status,
      `This GitLab shows the merge request but has no API for its diffs. nitless needs GitLab ${OLDEST_GITLAB} or later.`,
    );
  }
}
