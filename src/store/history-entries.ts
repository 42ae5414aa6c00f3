import { z } from 'zod';

// A change that older entries would not pass needs a new version in history.ts.

const timestamp = z.number().min(0).max(8.64e15);
const amount = z.number().min(0);

const subjectSchema = z.object({
  projectId: z.int(),
  iid: z.int(),
  /** Such as `team/app!12`. This and the rest are unknown until GitLab has answered. */
  reference: z.string().optional(),
  title: z.string().optional(),
  url: z
    .url({ protocol: /^https?$/ })
    .optional()
    .catch(undefined),
});

export const RUN_OUTCOMES = [
  'complete',
  'incomplete',
  'waiting',
  'paused',
  'skipped',
  'interrupted',
  'failed',
] as const;

/** One review job. It may take several runs: it pauses for others, waits for the model, and is retried. */
export const reviewEntrySchema = z.object({
  jobId: z.string(),
  subject: subjectSchema,
  mode: z.string(),
  /** Of the latest run, as is `detail`. */
  outcome: z.enum(RUN_OUTCOMES),
  detail: z.string(),
  endedAt: timestamp,
  runs: amount,
  /** Spent in runs, without the time between them. */
  ms: amount,
  tokens: amount,
  /** By severity. */
  findings: z.record(z.string(), amount),
  dropped: amount,
});

const place = { path: z.string(), line: z.int(), finder: z.string() };
const usageSchema = z.object({ promptTokens: amount, outputTokens: amount, seconds: amount });

export const traceSchema = z.object({
  model: z.string().optional(),
  steps: z.array(z.object({ name: z.string(), ms: amount })),
  /** Within the review step. */
  modelSteps: z.array(z.object({ finder: z.string(), name: z.string(), detail: z.string(), ms: amount })).optional(),
  /** By finder. */
  usage: z.record(z.string(), usageSchema),
  findings: z.array(z.object({ ...place, severity: z.string(), title: z.string() })),
  dropped: z.array(z.object({ ...place, candidate: z.string(), reason: z.string() })),
  /** Files that were left out, finders that stayed off. */
  notices: z.array(z.string()),
});

const healthSchema = z.object({ level: z.enum(['ok', 'warning', 'down']), detail: z.string() });

const runningSchema = z.object({
  jobId: z.string(),
  subject: subjectSchema,
  ms: amount,
  step: z.string(),
  units: z.object({ done: amount, total: amount }).optional(),
  tokens: amount,
});

export const workerEntrySchema = z.object({
  /** Undefined until the first check has an answer. */
  gitlab: healthSchema.optional(),
  model: healthSchema.optional(),
  trial: z.object({ label: z.string(), needsAttention: z.boolean(), detail: z.string() }).optional(),
  running: z.array(runningSchema),
});

export const THREAD_FATES = ['fixed', 'dismissed', 'open'] as const;

/** The bot's threads on one merge request, as last seen. */
export const threadsEntrySchema = z.object({
  projectId: z.int(),
  iid: z.int(),
  /** Whether the merge request is still open, and so worth another look. */
  isOpen: z.boolean(),
  byFinder: z.record(z.string(), z.record(z.enum(THREAD_FATES), amount)),
});

export const failureEntrySchema = z.object({
  /** The same for jobs that would do the same work. */
  key: z.string(),
  /** As it was queued. The queue knows its form. */
  job: z.unknown(),
  jobId: z.string(),
  subject: subjectSchema,
  reason: z.string(),
  failedAt: timestamp,
});

export type Subject = z.infer<typeof subjectSchema>;
export type RunOutcome = (typeof RUN_OUTCOMES)[number];
export type ReviewEntry = z.infer<typeof reviewEntrySchema>;
export type Trace = z.infer<typeof traceSchema>;
export type Health = z.infer<typeof healthSchema>;
export type RunningReview = z.infer<typeof runningSchema>;
export type WorkerEntry = z.infer<typeof workerEntrySchema>;
export type ThreadsEntry = z.infer<typeof threadsEntrySchema>;
export type Fates = ThreadsEntry['byFinder'][string];
export type FailureEntry = z.infer<typeof failureEntrySchema>;
