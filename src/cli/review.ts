import { loadSettings, readEnvironment } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import { parseMergeRequestUrl } from '../gitlab/merge-request-url.js';
import { isAtLeast, type Severity } from '../review/finding.js';
import { type Report, reviewChange } from '../review/review.js';
import { EXIT } from './exit-codes.js';
import { changeFromBase, changeFromDiff } from './local-change.js';
import { jsonReport, textReport } from './report.js';
import { showProgress } from './terminal.js';
import { createReviewer } from './wiring.js';

export interface ReviewFlags {
  post?: boolean;
  base?: string;
  diff?: string;
  format: 'text' | 'json';
  failOn?: Severity;
}

export async function review(url: string | undefined, flags: ReviewFlags): Promise<number> {
  if ([url, flags.base, flags.diff].filter((source) => source !== undefined).length !== 1) {
    throw new UsageError('Name one thing to review: a merge request URL, --base <ref> or --diff <file>.');
  }
  if (flags.post && url === undefined) throw new UsageError('--post needs a merge request URL to post on.');

  const result = url === undefined ? await reviewLocal(flags) : await reviewUrl(url, flags.post ?? false);
  console.log(flags.format === 'json' ? jsonReport(result) : textReport(result));
  const { failOn } = flags;
  if (failOn && result.findings.some(({ severity }) => isAtLeast(severity, failOn))) return EXIT.finding;
  return result.complete ? EXIT.reviewed : EXIT.incomplete;
}

async function reviewLocal({ base, diff = '-' }: ReviewFlags): Promise<Report> {
  const reviewer = createReviewer(loadSettings(readEnvironment()), showProgress);
  const change = base === undefined ? await changeFromDiff(diff) : await changeFromBase(base);
  return reviewChange(change, reviewer, { onProgress: showProgress });
}

async function reviewUrl(url: string, post: boolean): Promise<Report> {
  const settings = loadSettings(readEnvironment(), ['GITLAB_URL', 'GITLAB_TOKEN']);
  const { project, iid } = parseMergeRequestUrl(url, settings.GITLAB_URL);
  const reviewer = createReviewer(settings, showProgress);
  // A local review needs neither, and they take most of a second to load.
  const { GitLab } = await import('../gitlab/gitlab.js');
  const { reviewMergeRequest } = await import('../graph/review-graph.js');
  const gitlab = new GitLab({ url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN });
  const notReviewed = (reason: string): Report => ({
    complete: false,
    findings: [],
    skipped: [{ path: `${project}!${iid}`, reason, intended: false }],
    reviewedFiles: 0,
    model: reviewer.model.name,
    finders: [],
    notices: [],
  });
  try {
    const api = gitlab.mergeRequest(project, iid);
    const botId = (await gitlab.self()).id;
    const outcome = await reviewMergeRequest({
      api,
      botId,
      reviewer,
      mode: 'requested',
      post,
      onProgress: showProgress,
    });
    if (outcome.status !== 'reviewed')
      return notReviewed('reason' in outcome ? outcome.reason : 'The review was paused.');
    if (post) showProgress(`Posted on ${url}`);
    return outcome.review;
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    if (error.isTransient) return notReviewed(error.message);
    throw new UsageError(error.message);
  }
}
