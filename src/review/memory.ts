import { extname } from 'node:path';
import { z } from 'zod';
import { claimSchema } from './finding.js';
import { shortHash } from './short-hash.js';
import { isTestPath } from './syntax/languages.js';
import { linesOf, type Unit } from './units/unit.js';

/** What the model has said so far, so that the next review pays only for what changed. */
export const memorySchema = z.object({
  /** The model and finders that said it. With others, it all counts for nothing. */
  setup: z.string(),
  /** Finders that stayed off, and why. */
  off: z.record(z.string(), z.string()),
  /** The models that answered, which include the fallback if it stood in. */
  models: z.array(z.string()),
  /** By unit id. A claim's line counts from the unit's first, which is 0. */
  units: z.record(z.string(), z.array(claimSchema.extend({ finder: z.string() }))),
});

export type Memory = z.infer<typeof memorySchema>;

/** Content and context, but no line number, commit or file name: a unit keeps its id when it moves. */
export function idOf(unit: Unit): string {
  const { file, start, focus, definitions, contract, guidance = [] } = unit;
  return shortHash([
    extname(file.path),
    isTestPath(file.path),
    linesOf(unit).map(({ kind, text }) => [kind, text]),
    focus.map((line) => line - start),
    definitions.map(({ text }) => text),
    contract?.declared.name,
    ...guidance.map(({ source, text, severity }) => [source, text, severity]),
  ]);
}
