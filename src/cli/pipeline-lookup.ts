import { type Environment, loadSettings, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { type BranchMergeRequest, GitLab, gitlabOptions } from '../gitlab/gitlab.js';
import { GitLabError } from '../gitlab/gitlab-error.js';

/** The branch's open merge requests, or in words the passing fault that kept GitLab from listing them. */
export async function mergeRequestsOfBranch(
  environment: Environment,
  project: string,
  branch: string,
): Promise<BranchMergeRequest[] | string> {
  const gitlab = new GitLab(
    gitlabOptions(loadSettings(usedOf(environment, ['gitlab']), ['GITLAB_URL', 'GITLAB_TOKEN'])),
  );
  try {
    return await gitlab.mergeRequestsFrom(project, branch);
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    if (error.isTransient) return error.message;
    throw new UsageError(error.message);
  }
}
