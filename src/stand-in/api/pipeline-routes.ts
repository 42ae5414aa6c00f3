import { z } from 'zod';
import { ACCESS } from '../instance.js';
import { type Job, Pipeline } from '../pipeline.js';
import { notFound } from '../refusal.js';
import type { Commit } from '../repository.js';
import { type Call, MERGE_REQUEST, PROJECT, type Reply, type Route } from './call.js';
import { paged } from './paging.js';

const statusSchema = z.object({
  state: z.enum(['pending', 'running', 'success', 'failed', 'canceled', 'skipped']),
  name: z.string().default('default'),
  ref: z.string().optional(),
  pipeline_id: z.coerce.number().optional(),
  description: z.string().max(255).optional(),
  target_url: z.url().max(255).optional(),
});

export function pipelineRoutes(): Route[] {
  return [
    [
      'get',
      `${MERGE_REQUEST}/pipelines`,
      (call) => paged(call, call.mergeRequest().pipelines.toReversed(), ({ json }) => json),
    ],
    ['get', `${PROJECT}/pipelines/:pipeline/jobs`, (call) => listJobs(call, false)],
    ['get', `${PROJECT}/pipelines/:pipeline/bridges`, (call) => listJobs(call, true)],
    ['get', `${PROJECT}/jobs/:job/trace`, showLog],
    ['get', `${PROJECT}/repository/commits/:sha`, showCommit],
    ['get', `${PROJECT}/repository/commits/:sha/statuses`, listStatuses],
    ['post', `${PROJECT}/statuses/:sha`, postStatus],
  ];
}

function listJobs(call: Call, areTriggers: boolean): Reply {
  const { scope } = call.parameters(z.object({ scope: z.string().optional() }));
  const project = call.project();
  const pipeline = project.pipelines.find(({ id }) => id === call.id('pipeline'));
  if (!pipeline) throw notFound();
  const jobs = pipeline.jobs.filter(
    ({ external, downstream, status }) =>
      !external && Boolean(downstream) === areTriggers && status === (scope ?? status),
  );
  return paged(call, jobs.toReversed(), (job) => ({
    ...commonJson(job),
    web_url: `${project.url}/-/jobs/${job.id}`,
    ...(job.status === 'failed' && { failure_reason: job.failureReason ?? 'script_failure' }),
    ...(job.downstream && { downstream_pipeline: job.downstream.json }),
  }));
}

function showLog(call: Call): Reply {
  const jobs = call.project().pipelines.flatMap(({ allJobs }) => allJobs);
  const job = jobs.find(({ id, external, downstream }) => id === call.id('job') && !external && !downstream);
  if (!job) throw notFound();
  return { body: Buffer.from(job.log ?? ''), headers: { 'Content-Type': 'text/plain' } };
}

function showCommit(call: Call): Reply {
  const { sha, parent } = commitOf(call);
  const merged = call.project().pipelines.find(({ options }) => options.sha === sha)?.options.sourceSha;
  return { body: { id: sha, parent_ids: [parent?.sha, merged].filter(Boolean) } };
}

function listStatuses(call: Call): Reply {
  const { pipeline_id: id, ref } = call.parameters(statusSchema.pick({ pipeline_id: true, ref: true }));
  const all = pipelinesFor(call, id, ref).flatMap((pipeline) =>
    pipeline.jobs.map((job) => statusJson(call, pipeline, job)),
  );
  return paged(call, all);
}

/** With no pipeline to join, it makes one. */
function postStatus(call: Call): Reply {
  const project = call.project(ACCESS.developer);
  const { state, name, ref, pipeline_id: id, description, target_url: targetUrl } = call.parameters(statusSchema);
  const { sha } = commitOf(call);
  let pipeline = pipelinesFor(call, id, ref).at(-1);
  if (!pipeline) {
    if (id !== undefined) throw notFound('Pipeline for pipeline_id, sha and ref');
    const branch = ref ?? [...project.repository.branches].find(([, tip]) => tip.sha === sha)?.[0];
    if (!branch) throw notFound('References for commit');
    pipeline = new Pipeline(project, { sha, ref: branch, user: call.user, source: 'external' });
  }
  const job = pipeline.postStatus(name, state, { author: call.user, description, targetUrl });
  return { status: 201, body: statusJson(call, pipeline, job) };
}

function commitOf(call: Call): Commit {
  const commit = call.project().repository.find(call.segment('sha'));
  if (!commit) throw notFound('Commit');
  return commit;
}

function pipelinesFor(call: Call, wantedId: number | undefined, ref: string | undefined): Pipeline[] {
  const { sha } = commitOf(call);
  return call
    .project()
    .pipelines.filter(
      ({ id, options }) =>
        options.sha === sha &&
        options.source !== 'parent_pipeline' &&
        id === (wantedId ?? id) &&
        options.ref === (ref ?? options.ref),
    );
}

function commonJson({ id, name, status, allowFailure = false, createdAt }: Job): object {
  return { id, name, status, allow_failure: allowFailure, created_at: createdAt };
}

function statusJson({ instance }: Call, { id, options: { sha, ref, user } }: Pipeline, job: Job): object {
  const { author = user, description = null, targetUrl = null } = job.external ?? {};
  const by = instance.describeUser(author);
  return { ...commonJson(job), sha, ref, pipeline_id: id, description, target_url: targetUrl, author: by };
}
