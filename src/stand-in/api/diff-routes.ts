import { diffJson, mergeRequestJson, versionJson } from '../merge-request-json.js';
import { notFound, serverError } from '../refusal.js';
import type { Commit } from '../repository.js';
import { type Call, MERGE_REQUEST, type Reply, type Route } from './call.js';
import { paged, pagingSchema } from './paging.js';

const MAX_DIFFS_PER_PAGE = 30;

export function diffRoutes(): Route[] {
  return [
    ['get', MERGE_REQUEST, showMergeRequest],
    ['get', `${MERGE_REQUEST}/diffs`, listDiffs],
    ['get', `${MERGE_REQUEST}/versions`, listVersions],
    ['get', `${MERGE_REQUEST}/versions/:version`, showVersion],
  ];
}

function showMergeRequest(call: Call): Reply {
  const mr = call.mergeRequest();
  const body = mergeRequestJson(mr);
  mr.delayDiff(Math.max(mr.delayedReads - 1, 0));
  return { body };
}

function listDiffs(call: Call): Reply {
  const diffs = call.mergeRequest().readyVersions.at(-1)?.diffs ?? [];
  const { page, per_page } = call.parameters(pagingSchema);
  // Versions still in use crash on these instead of clamping them.
  if (page < 1 || per_page > MAX_DIFFS_PER_PAGE) throw serverError();
  return paged(call, diffs, (diff) => diffJson(diff, call.instance.limits));
}

function listVersions(call: Call): Reply {
  const mr = call.mergeRequest();
  return paged(call, mr.readyVersions.toReversed(), (version) => versionJson(mr, version));
}

function showVersion(call: Call): Reply {
  const mr = call.mergeRequest();
  const version = mr.readyVersions.find(({ id }) => id === call.id('version'));
  if (!version) throw notFound();
  const commits: object[] = [];
  for (let commit: Commit | undefined = version.head; commit && commit !== version.base; commit = commit.parent) {
    commits.push({ id: commit.sha, short_id: commit.sha.slice(0, 8) });
  }
  const expanded = { ...call.instance.limits, collapseBytes: Number.POSITIVE_INFINITY };
  return {
    body: { ...versionJson(mr, version), commits, diffs: version.diffs.map((diff) => diffJson(diff, expanded)) },
  };
}
