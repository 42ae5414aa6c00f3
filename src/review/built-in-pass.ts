import { setImmediate } from 'node:timers/promises';
import { maskSecrets } from '../code/secret-scan.js';
import { messageOf } from '../config/logger.js';
import { CheckFailure } from '../finders/check.js';
import type { FinderContext, Lead } from '../finders/finder.js';
import type { Change, Skipped } from '../repository/change.js';
import type { NamedClaim, Task } from './batches.js';

export interface BuiltInPass {
  claims: NamedClaim[];
  leads: Lead[];
  /** The checks that failed, by their finder. */
  failed: { finder: string; gap: Skipped }[];
}

/** Runs what needs no model. A check that fails costs only its own findings. */
export async function runBuiltInPass(
  tasks: readonly Task[],
  change: Change,
  context: FinderContext,
  onProgress?: (message: string) => void,
): Promise<BuiltInPass> {
  const pass: BuiltInPass = { claims: [], leads: [], failed: [] };
  const lead = (doubt: Lead): void => void pass.leads.push(doubt);
  for (const { finder, piece } of tasks) {
    try {
      for (const claim of await piece.find({ ...context, lead })) pass.claims.push({ ...claim, finder: finder.name });
    } catch (error) {
      context.signal?.throwIfAborted();
      if (piece.name === undefined || change.isOutage?.(error)) throw error;
      const what = error instanceof CheckFailure ? error.message : 'failed';
      const detail = error instanceof CheckFailure ? String(error.cause ?? '') : messageOf(error);
      onProgress?.(`The check "${piece.name}" ${what}. ${await maskSecrets('log', detail)}`.trim());
      const reason = `This check of the ${finder.name} finder ${what}, so what it looks for may have been missed.`;
      pass.failed.push({ finder: finder.name, gap: { path: `(${piece.name})`, reason, intended: false } });
    }
    await setImmediate();
  }
  for (const doubt of pass.leads) doubt.text = await maskSecrets(doubt.path, doubt.text);
  return pass;
}
