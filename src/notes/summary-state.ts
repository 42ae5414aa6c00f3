import { z } from 'zod';
import { memorySchema } from '../review/memory.js';
import { SEVERITIES } from '../team/severity.js';

const diffSchema = z.object({ base_sha: z.string(), head_sha: z.string() });
const runSchema = z.object({ mode: z.enum(['automatic', 'requested', 'full']), spentTokens: z.number() });
export type ReviewMode = z.infer<typeof runSchema>['mode'];

const resultSchema = z.object({
  /** As a gate counts it. */
  complete: z.boolean(),
  findings: z.array(z.object({ severity: z.enum(SEVERITIES), threadId: z.string().optional() })),
  /** The newest note when the review was posted. A request for a review up to there is answered. */
  lastNoteId: z.number(),
});
export type ReviewResult = z.infer<typeof resultSchema>;

const pipelinePartSchema = z.object({ head_sha: z.string(), jobIds: z.array(z.number()), text: z.string() });
export type PipelinePart = z.infer<typeof pipelinePartSchema>;

/** At most one of the first three is set. With none, a review is still owed. */
export const summaryStateSchema = z.object({
  inProgress: runSchema.optional(),
  /** For the model, since this time in milliseconds. */
  waiting: runSchema.extend({ ...diffSchema.shape, since: z.number() }).optional(),
  /** The diff whose review has ended for good, complete or not. */
  reviewed: diffSchema.optional(),
  /** Of `reviewed`. The first release did not write it. */
  result: resultSchema.optional(),
  /** What the summary says of failed jobs. */
  pipeline: pipelinePartSchema.optional(),
  memory: memorySchema.optional(),
});
export type SummaryState = z.infer<typeof summaryStateSchema>;
