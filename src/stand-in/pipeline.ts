import { envelope } from './hook-payloads.js';
import type { User } from './instance.js';
import type { HomeProject, MergeRequestState } from './merge-request-state.js';
import { Refusal } from './refusal.js';

export interface JobOptions {
  name: string;
  /** `running` unless set. */
  status?: string;
  allowFailure?: boolean;
  /** `script_failure` unless set. */
  failureReason?: string;
  log?: string;
  /** Makes it a trigger job. */
  downstream?: Pipeline;
}

/** A CI job, a trigger job or a commit status: GitLab keeps the three in one table. */
export interface Job extends JobOptions {
  id: number;
  status: string;
  createdAt: string;
  isRetried?: boolean;
  /** Only of a commit status. */
  external?: { author: User; description?: string; targetUrl?: string };
}

export interface PipelineOptions {
  sha: string;
  ref: string;
  user: User;
  source: 'push' | 'merge_request_event' | 'parent_pipeline' | 'external';
  jobs?: JobOptions[];
  /** Of a pipeline with no job: `skipped` after `[ci skip]`, `failed` for a broken `.gitlab-ci.yml`. */
  status?: string;
  mergeRequest?: MergeRequestState;
  /** The head that a merged result was made from. */
  sourceSha?: string;
}

export class Pipeline {
  readonly id: number;
  readonly createdAt = new Date().toISOString();
  /** Those that were retried too. */
  readonly allJobs: Job[] = [];
  status: string;

  constructor(
    readonly project: HomeProject,
    readonly options: PipelineOptions,
  ) {
    this.id = project.instance.nextId();
    for (const job of options.jobs ?? []) this.add(job);
    this.status = statusOf(this.jobs) ?? options.status ?? 'created';
    project.pipelines.push(this);
    if (this.status !== 'created') this.announce();
  }

  get jobs(): Job[] {
    return this.allJobs.filter(({ isRetried }) => !isRetried);
  }

  get json(): object {
    const { id, status, project, createdAt } = this;
    const { sha, ref, source } = this.options;
    const url = `${project.url}/-/pipelines/${id}`;
    return { id, project_id: project.id, sha, ref, status, source, created_at: createdAt, web_url: url };
  }

  finish(name: string, status: string, details: Partial<JobOptions> = {}): void {
    const job = this.jobs.find((each) => each.name === name);
    if (!job) throw new Error(`The pipeline has no job ${name}.`);
    Object.assign(job, details, { status });
    this.process();
  }

  retry(name: string): void {
    this.add({ name });
    this.process();
  }

  /** A status that has not ended is updated. Any other gives way to a new one, as does a CI job of that name. */
  postStatus(name: string, status: string, external: NonNullable<Job['external']>): Job {
    const open = this.jobs.find(
      (job) =>
        job.name === name && job.external?.author === external.author && ['pending', 'running'].includes(job.status),
    );
    if (open && (status === 'pending' || status === open.status)) {
      const event = status === 'pending' ? 'enqueue' : 'run';
      throw new Refusal(400, { message: `Cannot transition status via :${event} from :${open.status}` });
    }
    const job = Object.assign(open ?? this.add({ name }), { status, external });
    this.process();
    return job;
  }

  private add(options: JobOptions): Job {
    for (const older of this.jobs) if (older.name === options.name) older.isRetried = true;
    const job = {
      status: 'running',
      ...options,
      id: this.project.instance.nextId(),
      createdAt: new Date().toISOString(),
    };
    this.allJobs.push(job);
    return job;
  }

  /** The hook tells only of a change in the whole pipeline's status. */
  private process(): void {
    const before = this.status;
    this.status = statusOf(this.jobs) ?? before;
    if (this.status !== before) this.announce();
  }

  private announce(): void {
    const { project, id, status } = this;
    const { sha, ref, source, user, mergeRequest: mr } = this.options;
    project.instance.webhooks.fire(project.firingHooks, 'Pipeline Hook', {
      ...envelope('pipeline', project, user),
      object_attributes: { id, ref: mr?.sourceBranch ?? ref, tag: false, sha, source, status },
      merge_request: mr ? { id: mr.id, iid: mr.iid, target_project_id: mr.project.id } : null,
    });
  }
}

/** One success among jobs that never ran makes a pipeline green. */
function statusOf(jobs: readonly Job[]): string | undefined {
  if (jobs.length === 0) return undefined;
  const statuses = jobs.map(({ status, allowFailure }) => {
    if (allowFailure && status === 'manual') return 'skipped';
    return allowFailure && ['failed', 'canceled'].includes(status) ? 'success' : status;
  });
  const areAll = (...wanted: string[]): boolean => statuses.every((status) => wanted.includes(status));
  if (areAll('skipped')) return 'skipped';
  if (areAll('success', 'skipped')) return 'success';
  if (areAll('created')) return 'created';
  if (areAll('canceled', 'success', 'skipped')) return 'canceled';
  if (areAll('pending', 'created', 'skipped')) return 'pending';
  if (statuses.includes('running') || statuses.includes('pending')) return 'running';
  if (statuses.includes('manual')) return 'manual';
  return statuses.includes('created') ? 'running' : 'failed';
}
