import type { JobLog } from '../answer/question.js';
import { createMask, maskSecrets, scanForSecrets } from '../code/secret-scan.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { FailedJob } from '../gitlab/pipeline-api.js';
import type { Pipeline } from '../gitlab/schemas.js';
import { errorsIn } from '../job-log/errors.js';
import { plainLines } from '../job-log/plain-lines.js';
import { ranItsScript } from '../notes/pipeline-part.js';

const MAX_JOBS = 5;
/** Such a log holds every variable, and GitLab shows it only to Developers. Its API does not say which logs those are. */
const DEBUG_MODE = /^\++ export CI_(?:JOB|PIPELINE|DEBUG)_\w+=|^\[service:[^\]\n]+\] /m;

/** A pipeline that waits for a commit status, ours included, is still running when its jobs have failed. */
export async function failedJobsOf(api: MergeRequestApi, pipeline: Pipeline | undefined): Promise<FailedJob[]> {
  return pipeline && ['failed', 'running', 'manual'].includes(pipeline.status)
    ? api.pipelines.failedJobs(pipeline)
    : [];
}

/** Of the first jobs, with secrets masked. Undefined where some who read the merge request may not see jobs. */
export async function readJobLogs(api: MergeRequestApi, jobs: readonly FailedJob[]): Promise<JobLog[] | undefined> {
  if (jobs.length === 0) return [];
  if (!(await api.pipelines.areJobsOpenToReaders(await api.settings()))) return undefined;
  const logs: JobLog[] = [];
  for (const job of jobs.slice(0, MAX_JOBS)) {
    const log = ranItsScript(job) ? await api.pipelines.log(job.id) : undefined;
    logs.push({ job: { ...job, name: await maskSecrets('job', job.name) }, ...(await read(log ?? '')) });
  }
  return logs;
}

async function read(log: string): Promise<Omit<JobLog, 'job'>> {
  const lines = plainLines(log);
  const text = lines.join('\n');
  if (DEBUG_MODE.test(text)) return { lines: [], errors: [] };
  const mask = createMask(await scanForSecrets('job.log', text));
  // Before, since a secret that is cut short is not recognised, and after, since a colour may have split one.
  const errors = errorsIn(mask(log)).map((error) => ({ ...error, message: mask(error.message) }));
  return { lines: lines.map(mask), errors };
}
