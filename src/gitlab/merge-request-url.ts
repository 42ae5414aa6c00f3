import { UsageError } from '../config/usage-error.js';

export interface MergeRequestAddress {
  project: string;
  iid: number;
}

/** Needs no settings, so that a wrong argument is named before a missing token is. */
export function requireMergeRequestUrl(text: string, advice: string = ''): { url: URL; path: string; iid: number } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const [, path, iid] = /^(\/.+?)(?:\/-)?\/merge_requests\/(\d+)(?:[/.].*)?$/.exec(url?.pathname ?? '') ?? [];
  if (!url || !path) {
    const example = 'https://gitlab.example.com/team/app/-/merge_requests/1';
    throw new UsageError(`That is no merge request URL. One looks like ${example}${advice && `\n${advice}`}`);
  }
  return { url, path, iid: Number(iid) };
}

/** Only GITLAB_URL can tell a path prefix from a group, and only its host may be sent the token. */
export function parseMergeRequestUrl(text: string, gitlabUrl: string): MergeRequestAddress {
  const { url, path, iid } = requireMergeRequestUrl(text);
  const base = new URL(gitlabUrl);
  const prefix = base.pathname.replace(/\/?$/, '/');
  if (url.origin !== base.origin || !path.startsWith(prefix)) {
    throw new UsageError(
      `The merge request is not on GITLAB_URL (${gitlabUrl}), the only place that GITLAB_TOKEN is sent to. ` +
        `To review on ${url.origin}, set both for that GitLab.`,
    );
  }
  return { project: path.slice(prefix.length), iid };
}
