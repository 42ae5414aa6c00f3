import { z } from 'zod';
import type { Environment } from '../config/settings.js';
import type { MergeRequestAddress } from '../gitlab/merge-request-url.js';
import type { Report } from '../review/report.js';
import { fetchTarget, sharesHistory } from './pipeline-clone.js';
import { showProgress } from './terminal.js';

/** The two ways to review, of which a pipeline's variables choose one. */
interface Reviews {
  clone(base: string): Promise<Report>;
  mergeRequest(environment: Environment, address: MergeRequestAddress): Promise<Report>;
}

const mergeRequestPipeline = z.object({
  CI_SERVER_URL: z.url(),
  CI_MERGE_REQUEST_IID: z.coerce.number().int().positive(),
  CI_MERGE_REQUEST_PROJECT_ID: z.string().optional(),
  CI_PROJECT_ID: z.string().optional(),
  CI_MERGE_REQUEST_DIFF_BASE_SHA: z.string().optional(),
  CI_MERGE_REQUEST_TARGET_BRANCH_SHA: z.string().optional(),
});

const branchPipeline = z.object({
  CI_SERVER_URL: z.url(),
  CI_PROJECT_ID: z.string(),
  CI_COMMIT_BRANCH: z.string(),
  CI_DEFAULT_BRANCH: z.string(),
  CI_COMMIT_SHA: z.string().optional(),
  CI_OPEN_MERGE_REQUESTS: z.string().optional(),
});

const NO_TOKEN =
  "GITLAB_TOKEN is not set, so the job's clone is reviewed and nothing is posted. " +
  'If you have set it: a protected variable reaches only protected branches.';

/** Reviews what the GitLab pipeline runs for. Undefined outside a pipeline. */
export async function reviewInPipeline(
  environment: Environment,
  post: boolean,
  reviews: Reviews,
): Promise<Report | undefined> {
  const usesApi = post || Boolean(environment.GITLAB_TOKEN ?? environment.GITLAB_PERSONAL_ACCESS_TOKEN);
  const withUrl = { GITLAB_API_URL: environment.CI_SERVER_URL, ...environment };

  const request = mergeRequestPipeline.safeParse(environment).data;
  // In a fork's pipeline, CI_PROJECT_ID is the fork.
  const project = request?.CI_MERGE_REQUEST_PROJECT_ID ?? request?.CI_PROJECT_ID;
  if (request && project) {
    // The first is set where the clone holds the merged result, and so the target's newer commits too.
    const base = request.CI_MERGE_REQUEST_TARGET_BRANCH_SHA ?? request.CI_MERGE_REQUEST_DIFF_BASE_SHA;
    if (usesApi || !base) return reviews.mergeRequest(withUrl, { project, iid: request.CI_MERGE_REQUEST_IID });
    showProgress(NO_TOKEN);
    return reviews.clone(base);
  }

  if (environment.CI_COMMIT_TAG) return nothingToReview('A tag has no change to review.');
  const branch = branchPipeline.safeParse(environment).data;
  if (!branch) return undefined;
  if (branch.CI_COMMIT_BRANCH === branch.CI_DEFAULT_BRANCH)
    return nothingToReview(
      "The default branch is not reviewed. Its empty report is the Code Quality widget's baseline.",
    );
  if (usesApi) return reviewBranch(branch, withUrl, reviews);
  showProgress(NO_TOKEN);
  return reviewClone(branch.CI_DEFAULT_BRANCH, branch.CI_OPEN_MERGE_REQUESTS !== undefined, reviews);
}

async function reviewBranch(
  { CI_PROJECT_ID: project, CI_COMMIT_BRANCH, CI_DEFAULT_BRANCH, CI_COMMIT_SHA }: z.infer<typeof branchPipeline>,
  environment: Environment,
  reviews: Reviews,
): Promise<Report> {
  // The GitLab client is slow to load, which a job without a token is spared.
  const { mergeRequestsOfBranch } = await import('./pipeline-lookup.js');
  const open = await mergeRequestsOfBranch(environment, project, CI_COMMIT_BRANCH);
  if (typeof open === 'string') {
    const skipped = [{ path: CI_COMMIT_BRANCH, reason: open, intended: false }];
    return { ...emptyReport(), complete: false, skipped };
  }
  const chosen = open.find(({ target_branch }) => target_branch === CI_DEFAULT_BRANCH) ?? open[0];
  if (!chosen) {
    showProgress(`${CI_COMMIT_BRANCH} has no open merge request, so nothing is posted.`);
    return reviewClone(CI_DEFAULT_BRANCH, false, reviews);
  }
  // GitLab updates a merge request some time after the push, and the verdict on another commit must not pass this one.
  if (CI_COMMIT_SHA && chosen.sha !== CI_COMMIT_SHA) {
    showProgress(`!${chosen.iid} is at another commit than this pipeline, so nothing is posted.`);
    return reviewClone(chosen.target_branch, true, reviews);
  }
  showProgress(`Reviewing !${chosen.iid}, the open merge request of ${CI_COMMIT_BRANCH}.`);
  return reviews.mergeRequest(environment, { project, iid: chosen.iid });
}

async function reviewClone(target: string, isProposed: boolean, reviews: Reviews): Promise<Report> {
  const base = await fetchTarget(target);
  // Such a branch holds a site or the like, and would fail for ever. One that is up for merging must not pass unread.
  if (!isProposed && !(await sharesHistory(base)))
    return nothingToReview(`This branch shares no history with ${target}, so it has no change to review.`);
  showProgress(`Reviewing the branch against ${target}.`);
  return reviews.clone(base);
}

function nothingToReview(reason: string): Report {
  return { ...emptyReport(), notices: [reason] };
}

function emptyReport(): Report {
  return {
    complete: true,
    findings: [],
    withheld: [],
    skipped: [],
    reviewedFiles: 0,
    model: 'none',
    finders: [],
    notices: [],
  };
}
