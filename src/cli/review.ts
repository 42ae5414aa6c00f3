import { type Environment, loadSettings, readEnvironment } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { type MergeRequestAddress, parseMergeRequestUrl } from '../gitlab/merge-request-url.js';
import type { Change } from '../review/change.js';
import { isAtLeast, type Severity } from '../review/finding.js';
import { type Report, reviewChange } from '../review/review.js';
import { EXIT } from './exit-codes.js';
import { changeFromBase, changeFromDiff } from './local-change.js';
import { pipelineOf } from './pipeline.js';
import { codeQualityReport } from './reports/code-quality.js';
import { jsonReport } from './reports/json.js';
import { sarifReport } from './reports/sarif.js';
import { textReport } from './reports/text.js';
import { showProgress } from './terminal.js';
import { createReviewer } from './wiring.js';

const FOR_PROGRAMS = { json: jsonReport, codequality: codeQualityReport, sarif: sarifReport };

export interface ReviewFlags {
  post?: boolean;
  base?: string;
  diff?: string;
  format: 'text' | keyof typeof FOR_PROGRAMS;
  failOn?: Severity;
}

const NAME_ONE = 'Name one thing to review: a merge request URL, --base <ref> or --diff <file>.';

export async function review(url: string | undefined, flags: ReviewFlags): Promise<number> {
  const { format, failOn } = flags;
  const report = await reviewWhatIsNamed(url, flags);
  console.log(format === 'text' ? textReport(report) : JSON.stringify(FOR_PROGRAMS[format](report), null, 2));
  // These two go to a file, and the job's log should still say what was found.
  if (format === 'codequality' || format === 'sarif') console.error(textReport(report));
  if (failOn && report.findings.some(({ severity }) => isAtLeast(severity, failOn))) return EXIT.finding;
  return report.complete ? EXIT.reviewed : EXIT.incomplete;
}

function reviewWhatIsNamed(url: string | undefined, { base, diff, post = false }: ReviewFlags): Promise<Report> {
  if ([url, base, diff].filter((source) => source !== undefined).length > 1) throw new UsageError(NAME_ONE);
  if (post && (base ?? diff) !== undefined) throw new UsageError('--post needs a merge request URL to post on.');
  // In a CI job the folder is the code under review, and a .env in it must not choose where the token goes.
  const environment = readEnvironment(process.env, process.env.GITLAB_CI ? null : undefined);
  if (url !== undefined) return remote(environment, (gitlabUrl) => parseMergeRequestUrl(url, gitlabUrl), post);
  if (base !== undefined) return local(environment, () => changeFromBase(base));
  if (diff !== undefined) return local(environment, () => changeFromDiff(diff));

  const pipeline = pipelineOf(environment);
  if (!pipeline) throw new UsageError(`${NAME_ONE} Only a merge request pipeline needs none.`);
  const { base: pipelineBase, gitlabUrl } = pipeline;
  const hasToken = Boolean(environment.GITLAB_TOKEN ?? environment.GITLAB_PERSONAL_ACCESS_TOKEN);
  if (pipelineBase && !hasToken && !post) return local(environment, () => changeFromBase(pipelineBase));
  return remote({ GITLAB_API_URL: gitlabUrl, ...environment }, () => pipeline, post);
}

async function local(environment: Environment, readChange: () => Promise<Change>): Promise<Report> {
  const reviewer = createReviewer(loadSettings(environment), showProgress);
  return reviewChange(await readChange(), reviewer, { onProgress: showProgress });
}

async function remote(
  environment: Environment,
  locate: (gitlabUrl: string) => MergeRequestAddress,
  post: boolean,
): Promise<Report> {
  const settings = loadSettings(environment, ['GITLAB_URL', 'GITLAB_TOKEN']);
  const address = locate(settings.GITLAB_URL);
  // The graph and the GitLab client take most of a second to load, which a local review is spared.
  const { reviewRemote } = await import('./review-remote.js');
  return reviewRemote(settings, address, { post, onProgress: showProgress });
}
