import type { MergeRequest } from '../gitlab/schemas.js';
import { fileUrl, projectUrl } from '../gitlab/web-urls.js';
import { code, link } from './markdown.js';

/** To a file at a commit, or to one of its lines. */
export function placeLink(
  mergeRequest: MergeRequest,
  sha: string,
  { path, line }: { path: string; line?: number },
): string {
  const url = fileUrl(mergeRequest, sha, path);
  return line === undefined ? link(code(path), url) : link(code(`${path}:${line}`), `${url}#L${line}`);
}

export function issueLink(mergeRequest: MergeRequest, iid: number): string {
  return link(`issue ${iid}`, `${projectUrl(mergeRequest)}/-/issues/${iid}`);
}
