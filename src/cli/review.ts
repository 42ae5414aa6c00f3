import { type Environment, loadSettings, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { type MergeRequestAddress, parseMergeRequestUrl, requireMergeRequestUrl } from '../gitlab/merge-request-url.js';
import type { Change } from '../repository/change.js';
import { cloneAround } from '../repository/git.js';
import type { Report } from '../review/report.js';
import { reviewChange } from '../review/review.js';
import { gated } from '../review/verdict.js';
import { isAtLeast, type Severity } from '../team/severity.js';
import { type TeamFile, teamFrom } from '../team/team.js';
import { EXIT } from './exit-codes.js';
import { changeBeforePush, changeFromBase, changeFromDiff, stagedChange } from './local-change.js';
import { reviewInPipeline } from './pipeline.js';
import { codeQualityReport } from './reports/code-quality.js';
import { jsonReport } from './reports/json.js';
import { sarifReport } from './reports/sarif.js';
import { textReport } from './reports/text.js';
import { reviewerEnvironment } from './reviewer-environment.js';
import { openTeamFile } from './team-file.js';
import { showProgress } from './terminal.js';
import { createGradedReviewer } from './wiring.js';

const FOR_PROGRAMS = { json: jsonReport, codequality: codeQualityReport, sarif: sarifReport };

export interface ReviewFlags {
  post?: boolean;
  base?: string;
  diff?: string;
  staged?: boolean;
  config?: string;
  format: 'text' | keyof typeof FOR_PROGRAMS;
  failOn?: Severity;
}

const NAME_ONE = 'Name one thing to review: a merge request URL, --base <ref>, --staged or --diff <file>.';
const NOWHERE_TO_POST = '--post needs a merge request URL to post on.';
const FOR_FILES = 'To review local files, use `--base <branch>`, or `git diff -- <files> | nitless review --diff -`.';

export async function review(url: string | undefined, flags: ReviewFlags): Promise<number> {
  const { format, failOn } = flags;
  const reviewed = await reviewWhatIsNamed(url, flags);
  const report = failOn ? gated(reviewed) : reviewed;
  console.log(format === 'text' ? textReport(report) : JSON.stringify(FOR_PROGRAMS[format](report), null, 2));
  // These two go to a file, and the job's log should still say what was found.
  if (format === 'codequality' || format === 'sarif') console.error(textReport(report));
  if (failOn && report.findings.some(({ severity }) => isAtLeast(severity, failOn))) return EXIT.finding;
  return report.complete ? EXIT.reviewed : EXIT.incomplete;
}

async function reviewWhatIsNamed(
  url: string | undefined,
  { base, diff, staged, config, post = false }: ReviewFlags,
): Promise<Report> {
  if ([url, base, diff, staged].filter((source) => source !== undefined).length > 1) throw new UsageError(NAME_ONE);
  if (post && (base ?? diff ?? staged) !== undefined) throw new UsageError(NOWHERE_TO_POST);
  const team = config === undefined ? undefined : await openTeamFile(config);
  if (base !== undefined) return local(await changeFromBase(base), team);
  if (diff !== undefined) return local(await changeFromDiff(diff), team);
  if (staged) return local(await stagedChange(), team);
  if (url !== undefined) requireMergeRequestUrl(url, FOR_FILES);
  const environment = await reviewerEnvironment(showProgress);
  if (url !== undefined) return remote(environment, (gitlabUrl) => parseMergeRequestUrl(url, gitlabUrl), post, team);

  const report = await reviewInPipeline(environment, post, {
    clone: async (ref) => local(await changeFromBase(ref), team, environment),
    mergeRequest: (withUrl, address) => remote(withUrl, () => address, post, team),
  });
  if (report) return report;
  if (environment.GITLAB_CI || !cloneAround(process.cwd()))
    throw new UsageError(`${NAME_ONE} Only a git clone, or the pipeline of a merge request or branch, needs none.`);
  if (post) throw new UsageError(NOWHERE_TO_POST);
  return local(await changeBeforePush(), team, environment);
}

async function local(change: Change, file: TeamFile | undefined, known?: Environment): Promise<Report> {
  const environment = known ?? (await reviewerEnvironment(showProgress, { changed: change.files }));
  const reviewer = createGradedReviewer(loadSettings(usedOf(environment, ['model', 'review'])), showProgress);
  const team = file && teamFrom(file, await reviewer.teamDefaults?.());
  return reviewChange(change, reviewer, { team, onProgress: showProgress });
}

async function remote(
  environment: Environment,
  locate: (gitlabUrl: string) => MergeRequestAddress,
  post: boolean,
  file: TeamFile | undefined,
): Promise<Report> {
  const settings = loadSettings(usedOf(environment, ['gitlab', 'model', 'review']), ['GITLAB_URL', 'GITLAB_TOKEN']);
  const address = locate(settings.GITLAB_URL);
  // The graph and the GitLab client take most of a second to load, which a local review is spared.
  const { reviewRemote } = await import('./review-remote.js');
  return reviewRemote(settings, address, { post, file, onProgress: showProgress });
}
