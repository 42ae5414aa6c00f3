import { z } from 'zod';
import { memorySchema } from '../review/memory.js';

const diffSchema = z.object({ base_sha: z.string(), head_sha: z.string() });
const runSchema = z.object({ mode: z.enum(['automatic', 'requested', 'full']), spentTokens: z.number() });
export type ReviewMode = z.infer<typeof runSchema>['mode'];

/** At most one of the first three is set. With none, a review is still owed. */
export const summaryStateSchema = z.object({
  inProgress: runSchema.optional(),
  /** For the model, since this time in milliseconds. */
  waiting: runSchema.extend({ ...diffSchema.shape, since: z.number() }).optional(),
  /** The diff whose review has ended for good, complete or not. */
  reviewed: diffSchema.optional(),
  memory: memorySchema.optional(),
});
export type SummaryState = z.infer<typeof summaryStateSchema>;
