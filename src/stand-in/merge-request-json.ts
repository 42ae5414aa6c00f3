import { type DiffLimits, isCollapsed, isTooLarge } from './diff-limits.js';
import type { FileDiff } from './file-diff.js';
import type { MergeRequestState } from './merge-request-state.js';
import { allResolved } from './note.js';
import type { Version } from './version.js';

/** What the REST API and the webhooks say alike. */
export function commonFields(mr: MergeRequestState): object {
  const createdAt = mr.versions[0]?.createdAt;
  return {
    id: mr.id,
    iid: mr.iid,
    title: mr.title,
    description: mr.description,
    state: mr.state,
    draft: mr.draft,
    work_in_progress: mr.draft,
    source_branch: mr.sourceBranch,
    target_branch: mr.targetBranch,
    source_project_id: mr.sourceProject.id,
    target_project_id: mr.project.id,
    created_at: createdAt,
    updated_at: mr.version.createdAt,
    prepared_at: createdAt,
    merge_status: 'can_be_merged',
    detailed_merge_status: mergeStatus(mr),
    blocking_discussions_resolved: allResolved(mr.discussions),
  };
}

export function mergeRequestJson(mr: MergeRequestState): object {
  const { instance, id, path } = mr.project;
  const preparing = { diff_refs: null, changes_count: null, prepared_at: null, detailed_merge_status: 'preparing' };
  return {
    ...commonFields(mr),
    project_id: id,
    author: instance.describeUser(mr.author),
    labels: mr.labels,
    assignees: [],
    reviewers: mr.reviewers.map((user) => instance.describeUser(user)),
    sha: mr.headSha,
    head_pipeline: mr.pipelines.at(-1)?.json ?? null,
    web_url: mr.url,
    references: { short: `!${mr.iid}`, relative: `!${mr.iid}`, full: `${path}!${mr.iid}` },
    ...(mr.delayedReads > 0 ? preparing : { diff_refs: mr.version.refs, changes_count: mr.version.changesCount }),
  };
}

export function versionJson(mr: MergeRequestState, version: Version): object {
  return {
    id: version.id,
    merge_request_id: mr.id,
    head_commit_sha: version.refs.head_sha,
    base_commit_sha: version.refs.base_sha,
    start_commit_sha: version.refs.start_sha,
    created_at: version.createdAt,
    state: version.changesCount.endsWith('+') ? 'overflow' : 'collected',
    real_size: version.changesCount,
  };
}

export function diffJson(diff: FileDiff, limits: DiffLimits): object {
  const tooLarge = isTooLarge(diff, limits);
  const collapsed = isCollapsed(diff, limits);
  return {
    old_path: diff.oldPath,
    new_path: diff.newPath,
    a_mode: diff.before?.mode ?? '0',
    b_mode: diff.after?.mode ?? '0',
    diff: tooLarge || collapsed ? '' : diff.patch,
    new_file: !diff.before,
    renamed_file: diff.oldPath !== diff.newPath,
    deleted_file: !diff.after,
    generated_file: false,
    collapsed,
    too_large: tooLarge,
  };
}

function mergeStatus(mr: MergeRequestState): string {
  if (mr.state !== 'opened') return 'not_open';
  return mr.draft ? 'draft_status' : 'mergeable';
}
