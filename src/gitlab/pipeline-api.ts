import type { Gitlab } from '@gitbeaker/rest';
import { z } from 'zod';
import { ifVisible } from './gitlab-error.js';
import { parseReply } from './parse-reply.js';
import {
  type MergeRequest,
  memberSchema,
  type Pipeline,
  type ProjectSettings,
  pipelineSchema,
  ROLE,
} from './schemas.js';

const commitStatusSchema = z.object({
  name: z.string(),
  status: z.string(),
  allow_failure: z.boolean().nullish(),
  description: z.string().nullish(),
  target_url: z.string().nullish(),
  created_at: z.string(),
  pipeline_id: z.number().nullish(),
});

const jobSchema = z.object({
  id: z.number(),
  name: z.string(),
  web_url: z.string(),
  allow_failure: z.boolean().nullish(),
  failure_reason: z.string().nullish(),
  downstream_pipeline: z.object({ id: z.number(), project_id: z.number().optional() }).nullish(),
});

const memberWithRoleSchema = memberSchema.extend({ member_role: z.unknown().optional() });

export type CommitStatus = z.infer<typeof commitStatusSchema>;
export type FailedJob = z.infer<typeof jobSchema> & { isTrigger: boolean };

export interface NewStatus {
  name: string;
  state: 'pending' | 'failed' | 'success' | 'canceled';
  description: string;
  target_url: string;
}

const PAGE = 100;
const MAX_PAGES = 20;
const MAX_CHILD_PIPELINES = 5;

/** The calls that concern a project's pipelines. */
export class PipelineApi {
  private readonly path: string;

  constructor(
    private readonly api: InstanceType<typeof Gitlab<false>>,
    private readonly project: number | string,
  ) {
    this.path = `projects/${encodeURIComponent(project)}`;
  }

  /** `head_pipeline` stays on an earlier commit until a later one gets its own. One that runs in a fork is not ours. */
  async ofHead({ head_pipeline: pipeline, project_id: projectId, sha }: MergeRequest): Promise<Pipeline | undefined> {
    if (!pipeline || !sha || pipeline.project_id !== projectId) return undefined;
    if (pipeline.sha === sha) return pipeline;
    if (!/^refs\/merge-requests\/\d+\/(merge|train)$/.test(pipeline.ref)) return undefined;
    // A merged result is a commit of its own.
    const commit = await ifVisible(this.api.Commits.show(this.project, pipeline.sha));
    const parents = parseReply(z.object({ parent_ids: z.array(z.string()) }).optional(), commit)?.parent_ids;
    return parents?.includes(sha) ? pipeline : undefined;
  }

  /** The newest, of earlier commits too. */
  async ofMergeRequest(iid: number): Promise<Pipeline[]> {
    const { body } = await this.api.MergeRequests.requester.get(`${this.path}/merge_requests/${iid}/pipelines`);
    return parseReply(z.array(pipelineSchema), body);
  }

  /** The latest of each name, CI jobs included. */
  async statuses({ id, sha, ref, created_at: createdAt }: Pipeline): Promise<CommitStatus[]> {
    const filter = { ref, pipelineId: id, perPage: PAGE, maxPages: MAX_PAGES };
    const all = parseReply(z.array(commitStatusSchema), await this.api.Commits.allStatuses(this.project, sha, filter));
    // Older versions give those of all the commit's pipelines, and do not say whose each is.
    return all.filter((each) =>
      each.pipeline_id ? each.pipeline_id === id : Date.parse(each.created_at) >= Date.parse(createdAt),
    );
  }

  /** Given no pipeline, GitLab would make one. */
  async postStatus({ id, sha, ref }: Pipeline, status: NewStatus): Promise<void> {
    await this.api.Commits.requester.post(`${this.path}/statuses/${sha}`, {
      body: { ...status, ref, pipeline_id: id },
    });
  }

  /** Those that fail the pipeline, oldest first. A trigger job gives way to those of its child pipeline. */
  async failedJobs({ id, project_id: projectId }: Pipeline): Promise<FailedJob[]> {
    let children = 0;
    const within = async (pipelineId: number): Promise<FailedJob[]> => {
      const jobs = await this.failed(pipelineId, 'jobs');
      for (const trigger of await this.failed(pipelineId, 'bridges')) {
        const child = trigger.downstream_pipeline;
        const isRead = child?.project_id === projectId && children++ < MAX_CHILD_PIPELINES;
        const inner = isRead ? await within(child.id) : [];
        jobs.push(...(inner.length > 0 ? inner : [trigger]));
      }
      return jobs;
    };
    return (await within(id)).sort((a, b) => a.id - b.id);
  }

  /** Its end, if it is long. Undefined for one that is refused, erased, or too long to reach the end of. */
  async log(jobId: number): Promise<string | undefined> {
    const reply = await ifVisible(this.api.Jobs.requester.get(`${this.path}/jobs/${jobId}/trace`));
    return parseReply(z.string().nullish(), reply?.body) || undefined;
  }

  /** Whether everyone who may read the project's merge requests may read its jobs too. */
  async areJobsOpenToReaders(project: ProjectSettings): Promise<boolean> {
    const isForMembers = project.visibility === 'private' || project.merge_requests_access_level === 'private';
    if (!isForMembers) return project.public_jobs === true && project.builds_access_level === 'enabled';
    if (project.public_jobs) return true;
    // Jobs are then for Reporters. A Planner, or a Guest with a custom role, may be able to read a merge request.
    const options = { includeInherited: true, perPage: PAGE, maxPages: MAX_PAGES };
    const members = parseReply(z.array(memberWithRoleSchema), await this.api.ProjectMembers.all(this.project, options));
    return (
      members.length < PAGE * MAX_PAGES &&
      members.every(
        ({ access_level: level, member_role: custom }) => level >= ROLE.reporter || (level <= ROLE.guest && !custom),
      )
    );
  }

  private async failed(pipelineId: number, sort: 'jobs' | 'bridges'): Promise<FailedJob[]> {
    const searchParams = { scope: 'failed', perPage: PAGE };
    const reply = await ifVisible(
      this.api.Jobs.requester.get(`${this.path}/pipelines/${pipelineId}/${sort}`, { searchParams }),
    );
    return parseReply(z.array(jobSchema), reply?.body ?? [])
      .filter((job) => !job.allow_failure)
      .map((job) => ({ ...job, isTrigger: sort === 'bridges' }));
  }
}
