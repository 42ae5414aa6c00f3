import { z } from 'zod';
import { claimSchema } from '../finders/finding.js';

/** What the model has said so far, so that the next review pays only for what changed. */
export const memorySchema = z.object({
  /** The model and finders that said it. With others, it all counts for nothing. */
  setup: z.string(),
  /** Finders that stayed off, and why. */
  off: z.record(z.string(), z.string()),
  /** The models that answered, which include the fallback if it stood in. */
  models: z.array(z.string()),
  /** Of their weights, by which their grades go. */
  digests: z.array(z.string()).optional(),
  /** By key. A claim's line counts from the first, which is 0, of one of the piece's places: by default the first. */
  units: z.record(z.string(), z.array(claimSchema.extend({ finder: z.string(), place: z.int().optional() }))),
  /** What it said for the guide and of the issues, by key. */
  remarks: z.record(z.string(), z.unknown()).optional(),
});

export type Memory = z.infer<typeof memorySchema>;
