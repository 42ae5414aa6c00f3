import type { SettingsWith } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLab, gitlabOptions } from '../gitlab/gitlab.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestAddress } from '../gitlab/merge-request-url.js';
import type { ReviewRequest } from '../graph/merge-request-review.js';
import { reviewMergeRequest } from '../graph/review-graph.js';
import { openFindings } from '../notes/open-findings.js';
import type { Report } from '../review/report.js';
import { type TeamFile, teamFrom } from '../team/team.js';
import { withOwnMirrors } from './own-mirrors.js';
import { createGradedReviewer } from './wiring.js';

export async function reviewRemote(
  settings: SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>,
  { project, iid }: MergeRequestAddress,
  { file, ...request }: Pick<ReviewRequest, 'post' | 'signal' | 'onProgress'> & { file?: TeamFile },
): Promise<Report> {
  const { post, onProgress } = request;
  const reviewer = createGradedReviewer(settings, onProgress);
  const defaults = await reviewer.teamDefaults?.();
  const team = file && teamFrom(file, defaults);
  const gitlab = new GitLab(gitlabOptions(settings));
  const notReviewed = (reason: string): Report => ({
    complete: false,
    findings: [],
    withheld: [],
    skipped: [{ path: `${project}!${iid}`, reason, intended: false }],
    reviewedFiles: 0,
    model: reviewer.model.name,
    finders: [],
    notices: [],
  });
  try {
    const api = gitlab.mergeRequest(project, iid);
    const botId = (await gitlab.self()).id;
    const outcome = await withOwnMirrors(settings, onProgress, (mirrors) =>
      reviewMergeRequest({ ...request, team, api, botId, reviewer, mirrors, mode: 'requested' }),
    );
    if (outcome.status !== 'reviewed')
      return notReviewed('reason' in outcome ? outcome.reason : 'The review was paused.');
    if (post) onProgress(`Posted on !${iid}.`);
    return {
      ...outcome.review,
      findings: openFindings(outcome.review, outcome.threads),
      withheld: outcome.threads.withheld,
    };
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    if (error.isTransient) return notReviewed(error.message);
    throw new UsageError(error.message);
  }
}
