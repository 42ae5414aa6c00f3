import pLimit from 'p-limit';
import { decodeText } from '../config/decode-text.js';
import { compareTexts, type FileDiff, opaqueMode, parseHunks } from '../diff/hunks.js';
import { knownKinds } from '../finders/known.js';
import { GitLabError, hasStatus } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffEntry, DiffRefs, MergeRequest } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import { type Change, type Skipped, UnreadableFile } from '../repository/change.js';
import { someFiles } from '../repository/repository.js';
import { type PathChoice, pathChooser } from '../team/ignore.js';
import { loadTeam, type Target, type Team } from '../team/team.js';

/** Undefined for a file that is over the size limit, or refused. */
type ReadListed = (path: string, sha: string, listedAs?: string) => Promise<Uint8Array | undefined>;

const PARALLEL_READS = 4;
/** Of `listFolder`. A full page may not be the whole folder. */
const NAMES_PER_PAGE = 100;
const REFUSED =
  'GitLab lists this file and would not give it. A proxy in front of GitLab may refuse paths with `%2F`; `nitless doctor` tests that.';

/** From the target branch's tip, so that a mended file counts without another push. */
export function teamOf(api: MergeRequestApi, { target_branch: branch }: MergeRequest): Promise<Team> {
  return loadTeam(targetOf(api, branch), knownKinds);
}

function targetOf(api: MergeRequestApi, branch: string): Target {
  // A bare name would lose to a tag of that name.
  let ref = `refs/heads/${branch}`;
  return {
    async listTarget(folder) {
      const names = await api.listFolder(folder, ref);
      // The branch has a root, so it is a proxy that refuses the slashes. The file must not pass for absent.
      if (!names && folder === '') ref = branch;
      return names && names.length < NAMES_PER_PAGE ? names : undefined;
    },
    async readTarget(path) {
      const file = await api.openFile(path, ref);
      if (file === 'too-large') throw new UnreadableFile('is over 2 MB');
      return file;
    },
  };
}

/** `ignore` is the team's, which decides whether a withheld diff is worth rebuilding. */
export async function changeOf(
  api: MergeRequestApi,
  snapshot: Snapshot,
  onProgress: (message: string) => void,
  ignore: readonly string[] = [],
): Promise<Change> {
  const { mergeRequest, refs, entries } = snapshot;
  const choose = pathChooser(ignore);
  const refused = new Set<string>();
  const listed = new Set(entries.flatMap((entry) => (entry.deleted_file ? [] : entry.new_path)));
  const readListed: ReadListed = async (path, sha, listedAs = path) => {
    const file = await api.openFile(path, sha).catch((error: unknown) => {
      // Proxies answer an encoded slash with these too.
      if (!hasStatus(error, 400, 403)) throw error;
    });
    if (!file) refused.add(listedAs);
    return file instanceof Uint8Array ? file : undefined;
  };
  const diffOf = (entry: DiffEntry): Promise<FileDiff> => fileDiffOf(entry, choose(entry.new_path), refs, readListed);
  return {
    title: mergeRequest.title,
    files: await pLimit(PARALLEL_READS).map(entries, diffOf),
    missing: leftOutByGitLab(snapshot),
    head: someFiles(
      async (path) => {
        if (!listed.has(path)) return api.readText(path, refs.head_sha);
        const bytes = await readListed(path, refs.head_sha);
        return bytes && decodeText(bytes);
      },
      async (word) => (await searchAt(api, refs, word, onProgress)) ?? [],
    ),
    base: someFiles((path) => api.readText(path, refs.base_sha)),
    refusalOf: (path) => (refused.has(path) ? REFUSED : undefined),
    ...targetOf(api, mergeRequest.target_branch),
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

async function fileDiffOf(entry: DiffEntry, choice: PathChoice, refs: DiffRefs, read: ReadListed): Promise<FileDiff> {
  const text = entry.diff ?? '';
  const diff: FileDiff = {
    path: entry.new_path,
    oldPath: entry.old_path,
    status: entry.deleted_file ? 'deleted' : entry.new_file ? 'added' : 'modified',
    hunks: [],
    opaque:
      opaqueMode(entry.b_mode ?? undefined) ??
      (text.startsWith('Binary files ')
        ? 'binary'
        : entry.generated_file && !choice.isClaimed
          ? 'generated'
          : undefined),
  };
  if (diff.opaque || entry.deleted_file || choice.reason) return diff;
  if (text !== '') return { ...diff, hunks: parseHunks(text) };
  // Before GitLab 18.4 these flags are absent, and a withheld diff looks just like a pure rename.
  const isTrulyEmpty = entry.collapsed === false && entry.too_large === false;
  return isTrulyEmpty ? diff : rebuild(diff, refs, read);
}

async function rebuild(diff: FileDiff, refs: DiffRefs, read: ReadListed): Promise<FileDiff> {
  const before = diff.status === 'added' ? new Uint8Array() : await read(diff.oldPath, refs.base_sha, diff.path);
  const after = await read(diff.path, refs.head_sha);
  if (!before || !after) return { ...diff, opaque: 'too-large' };
  if (after.includes(0)) return { ...diff, opaque: 'binary' };
  const hunks = compareTexts(decodeText(before), decodeText(after));
  return hunks ? { ...diff, hunks } : { ...diff, opaque: 'too-large' };
}
