import { z } from 'zod';

export const REVIEW_MODES = ['automatic', 'requested', 'full'] as const;

const mergeRequestJob = z.object({ version: z.literal(1), projectId: z.int().positive(), iid: z.int().positive() });

/** A job points at a merge request and holds no code or head: the worker reads those when it starts. */
export const jobSchema = z.discriminatedUnion('kind', [
  mergeRequestJob.extend({
    kind: z.literal('review'),
    /** `automatic` follows an event, `requested` a `/review`, and `full` a `/review full`. */
    mode: z.enum(REVIEW_MODES),
  }),
  /** A comment that may be meant for the bot. The worker reads its text and its author's role from GitLab. */
  mergeRequestJob.extend({ kind: z.literal('command'), noteId: z.int().positive() }),
  /** Someone has put a thumb on one of the bot's threads, or taken it back. */
  mergeRequestJob.extend({ kind: z.literal('feedback') }),
  /** The head's pipeline or the review's verdict may have changed. */
  mergeRequestJob.extend({ kind: z.literal('status') }),
  /** The summary's part on failed jobs is out of date. */
  mergeRequestJob.extend({ kind: z.literal('explain') }),
  /** A branch's pipeline has changed. It leads to a `status` job for each merge request of the branch. */
  mergeRequestJob.omit({ iid: true }).extend({ kind: z.literal('branch'), branch: z.string().min(1) }),
]);

export type Job = z.infer<typeof jobSchema>;
export type JobAddress = Pick<ReviewJob, 'projectId' | 'iid'>;
export type ReviewJob = Extract<Job, { kind: 'review' }>;
export type BranchJob = Extract<Job, { kind: 'branch' }>;
export type CommandJob = Extract<Job, { kind: 'command' }>;

/** What every log line about a job carries. */
export function logFieldsOf(job: Job | undefined, jobId: string | undefined): Record<string, unknown> {
  return { project: job?.projectId, mr: job?.kind === 'branch' ? undefined : job?.iid, job: jobId };
}
