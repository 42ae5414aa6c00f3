import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { loadSettings, type SettingsWith, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLab, gitlabOptions } from '../gitlab/gitlab.js';
import { type MergeRequestAddress, parseMergeRequestUrl, requireMergeRequestUrl } from '../gitlab/merge-request-url.js';
import { createMcpServer } from '../mcp/server.js';
import { readPostedReview } from '../notes/posted-review.js';
import type { Change } from '../repository/change.js';
import { reviewChange } from '../review/review.js';
import { changeFromBase, changeFromText } from './local-change.js';
import { manifest } from './manifest.js';
import { jsonReport } from './reports/json.js';
import { reviewRemote } from './review-remote.js';
import { reviewerEnvironment } from './reviewer-environment.js';
import { showProgress } from './terminal.js';
import { createGradedReviewer } from './wiring.js';

export async function mcp(): Promise<void> {
  // Standard output is the protocol's.
  console.log = console.error;

  /** Settings are checked at each call: the client shows a tool's error, and hides why a server did not start. */
  async function locate(
    url: string,
    groups: ('model' | 'review')[] = [],
  ): Promise<[SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>, MergeRequestAddress]> {
    requireMergeRequestUrl(url);
    const environment = usedOf(await reviewerEnvironment(showProgress), ['gitlab', ...groups]);
    const settings = loadSettings(environment, ['GITLAB_URL', 'GITLAB_TOKEN']);
    return [settings, parseMergeRequestUrl(url, settings.GITLAB_URL)];
  }

  const server = createMcpServer(manifest.version, {
    async reviewDiff({ diff, base, folder }, call) {
      const change = await localChange(diff, base, folder);
      // Settings come from where the server runs, never from the folder that a call names.
      const environment = await reviewerEnvironment(showProgress, { changed: change.files });
      const reviewer = createGradedReviewer(loadSettings(usedOf(environment, ['model', 'review'])), call.onProgress);
      return jsonReport(await reviewChange(change, reviewer, call));
    },
    reviewMergeRequest: async (url, call) =>
      jsonReport(await reviewRemote(...(await locate(url, ['model', 'review'])), { ...call, post: false })),
    async openFindings(url) {
      const [settings, { project, iid }] = await locate(url);
      const gitlab = new GitLab(gitlabOptions(settings));
      return readPostedReview(gitlab.mergeRequest(project, iid), (await gitlab.self()).id);
    },
  });
  await server.connect(new StdioServerTransport());
  // Closing cancels the reviews under way, which would keep the model busy for a client that has gone.
  process.stdin.once('end', () => void server.close());
}

function localChange(diff: string | undefined, base: string | undefined, folder: string | undefined): Promise<Change> {
  if (diff !== undefined && base !== undefined) throw new UsageError('Give either diff or base, not both.');
  return diff === undefined ? changeFromBase(base ?? 'HEAD', folder) : changeFromText(diff, folder);
}
