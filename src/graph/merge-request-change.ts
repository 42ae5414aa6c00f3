import pLimit from 'p-limit';
import { decodeText } from '../config/decode-text.js';
import { compareTexts, type FileDiff, opaqueMode, parseHunks } from '../diff/hunks.js';
import { knownKinds } from '../finders/known.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffEntry, DiffRefs, MergeRequest } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import { issuesNamedIn } from '../gitlab/web-urls.js';
import { type Change, type IssueText, type Skipped, UnreadableFile } from '../repository/change.js';
import type { Reviewer } from '../review/review.js';
import { type PathChoice, pathChooser } from '../team/ignore.js';
import { loadTeam, type Target, type Team } from '../team/team.js';
import { type FileSource, filesOf, type ReadListed } from './merge-request-files.js';

const PARALLEL_READS = 4;
/** Of `listFolder`. A full page may not be the whole folder. */
const NAMES_PER_PAGE = 100;
const MAX_ISSUES = 3;
/** GitLab's closing words, and a line that holds nothing but an issue. "See #1" and "Part of #1" promise less. */
const SETTLES =
  /(?:(?<!(?:\bnot|n't|\bpart(?:ial)?ly) )\b(?:clos(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|resolv(?:e[sd]?|ing)|implement(?:s|ed|ing)?):? +|^(?:(?:for|issue):? +)?(?=\S+\s*$))(?:(?:issues? +)?(?:#\d+|https?:\/\/[^\s,]+)(?:,? +and +|,? *))+/gim;

/** From the target branch's tip, so that a mended file counts without another push. */
export function teamOf(
  api: MergeRequestApi,
  { target_branch: branch }: MergeRequest,
  { teamDefaults }: Reviewer,
): Promise<Team> {
  return loadTeam(targetOf(api, branch), knownKinds, teamDefaults);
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
  { ignore = [], ...source }: FileSource & { ignore?: readonly string[] } = {},
): Promise<Change> {
  const { mergeRequest, refs, entries } = snapshot;
  const choose = pathChooser(ignore);
  const { readListed, ...repositories } = await filesOf(api, snapshot, onProgress, source);
  const diffOf = (entry: DiffEntry): Promise<FileDiff> => fileDiffOf(entry, choose(entry.new_path), refs, readListed);
  return {
    title: mergeRequest.title,
    files: await pLimit(PARALLEL_READS).map(entries, diffOf),
    missing: leftOutByGitLab(snapshot),
    lintPipeline: (side) => api.lintErrors(side === 'head' ? refs.head_sha : refs.base_sha),
    readIssues: () => settledIssues(api, mergeRequest),
    ...repositories,
    isOutage: (error) => error instanceof GitLabError && error.isTransient,
    ...targetOf(api, mergeRequest.target_branch),
  };
}

async function settledIssues(api: MergeRequestApi, mergeRequest: MergeRequest): Promise<IssueText[]> {
  const claims = `${mergeRequest.title}\n${mergeRequest.description ?? ''}`.match(SETTLES) ?? [];
  const issues: IssueText[] = [];
  for (const iid of issuesNamedIn(claims.join('\n'), mergeRequest).slice(0, MAX_ISSUES)) {
    const text = await quotableIssue(api, iid);
    if (text !== undefined) issues.push({ iid, text });
  }
  return issues;
}

export async function quotableIssue(api: MergeRequestApi, iid: number): Promise<string | undefined> {
  const issue = await api.issue(iid);
  // The bot may see more than those who will read its note.
  return issue && !issue.confidential ? `${issue.title}\n${issue.description ?? ''}` : undefined;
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
  if (diff.opaque || choice.reason) return diff;
  if (text !== '' || entry.deleted_file) return { ...diff, hunks: parseHunks(text) };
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
