import pLimit from 'p-limit';
import { decodeText } from '../config/decode-text.js';
import { compareTexts, type FileDiff, opaqueMode, parseHunks } from '../diff/hunks.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffEntry, DiffRefs, MergeRequest } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Change, Skipped } from '../review/change.js';
import { skipReasonByName } from '../review/skip-rules.js';
import { loadTeam, type Team } from '../review/team/team.js';

const PARALLEL_READS = 4;

/** From the target branch's tip, so that a mended file counts without another push. */
export function teamOf(api: MergeRequestApi, { target_branch: branch }: MergeRequest): Promise<Team> {
  return loadTeam((path) => api.readText(path, branch));
}

export async function changeOf(
  api: MergeRequestApi,
  snapshot: Snapshot,
  onProgress: (message: string) => void,
): Promise<Change> {
  const { mergeRequest, refs, entries } = snapshot;
  return {
    title: mergeRequest.title,
    files: await pLimit(PARALLEL_READS).map(entries, (entry) => fileDiffOf(api, entry, refs)),
    missing: leftOutByGitLab(snapshot),
    read: (path) => api.readText(path, refs.head_sha),
    readTarget: (path) => api.readText(path, mergeRequest.target_branch),
    search: async (word) => (await searchAt(api, refs, word, onProgress)) ?? [],
  };
}

/** Undefined when GitLab refuses: search has a low rate limit of its own, and some installations switch it off. */
export async function searchAt(
  api: MergeRequestApi,
  refs: DiffRefs,
  word: string,
  onProgress: (message: string) => void,
): Promise<string[] | undefined> {
  try {
    return await api.searchFiles(word, refs.head_sha);
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    onProgress(`Files outside the merge request are not searched. ${error.message}`);
    return undefined;
  }
}

/** The pages carry no overflow flag. Only `changes_count`, such as "1000+", gives it away. */
function leftOutByGitLab({ mergeRequest, entries }: Snapshot): Skipped[] {
  const total = mergeRequest.changes_count ?? '';
  if (!total.endsWith('+') && !(Number(total) > entries.length)) return [];
  const reason = `GitLab lists only ${entries.length} of ${total} changed files. Split the merge request, or run \`nitless review --base\` in a clone.`;
  return [{ path: '(unlisted files)', reason, intended: false }];
}

async function fileDiffOf(api: MergeRequestApi, entry: DiffEntry, refs: DiffRefs): Promise<FileDiff> {
  const text = entry.diff ?? '';
  const diff: FileDiff = {
    path: entry.new_path,
    oldPath: entry.old_path,
    status: entry.deleted_file ? 'deleted' : entry.new_file ? 'added' : 'modified',
    hunks: [],
    opaque:
      opaqueMode(entry.b_mode ?? undefined) ??
      (text.startsWith('Binary files ') ? 'binary' : entry.generated_file ? 'generated' : undefined),
  };
  if (diff.opaque || entry.deleted_file || skipReasonByName(diff.path)) return diff;
  if (text !== '') return { ...diff, hunks: parseHunks(text) };
  // Before GitLab 18.4 these flags are absent, and a withheld diff looks just like a pure rename.
  const isTrulyEmpty = entry.collapsed === false && entry.too_large === false;
  return isTrulyEmpty ? diff : rebuild(api, diff, refs);
}

async function rebuild(api: MergeRequestApi, diff: FileDiff, refs: DiffRefs): Promise<FileDiff> {
  const before = diff.status === 'added' ? new Uint8Array() : await api.readFile(diff.oldPath, refs.base_sha);
  const after = await api.readFile(diff.path, refs.head_sha);
  if (!before || !after) return { ...diff, opaque: 'too-large' };
  if (after.includes(0)) return { ...diff, opaque: 'binary' };
  const hunks = compareTexts(decodeText(before), decodeText(after));
  return hunks ? { ...diff, hunks } : { ...diff, opaque: 'too-large' };
}
