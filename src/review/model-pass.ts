import { shortHash } from '../code/short-hash.js';
import type { Finder, FinderContext } from '../finders/finder.js';
import { ModelError, type Usage } from '../model/model.js';
import { tokensOf, totalUsage } from '../model/usage.js';
import { type Batch, fromMemory, type NamedClaim, toMemory } from './batches.js';
import type { Memory } from './memory.js';
import { type Dropped, ModelFinders } from './model-finders.js';

export interface PassProgress extends Pick<ModelPass, 'memory' | 'usage' | 'dropped'> {
  spentTokens: number;
  done: number;
  total: number;
}

export interface ModelPassOptions {
  tokenBudget: number;
  memory?: Memory;
  onProgress?: (message: string) => void;
  /** Called after each batch that the model worked on. It may throw to stop the pass. */
  onUnitDone?: (progress: PassProgress) => Promise<void>;
}

export interface ModelPass {
  done: { batch: Batch; claims: NamedClaim[] }[];
  left: { batch: Batch; reason: string }[];
  /** The model's last fault, if it had one that a later try might not meet. */
  fault: ModelError | undefined;
  memory: Memory;
  usage: Record<string, Usage>;
  dropped: Dropped[];
}

/** Raise this when a prompt or threshold changes, so that remembered answers are asked for again. */
const FINDERS_VERSION = 1;
/** So many unusable answers in a row are the model's fault, not the code's. */
const MAX_UNUSABLE_IN_A_ROW = 3;
const OVER_BUDGET = 'REVIEW_TOKEN_BUDGET ran out before the model got to the end of this.';

/** Takes the batches in order: each from memory if it is there, else from the model while it answers and tokens last. */
export async function runModelPass(
  batches: readonly Batch[],
  finders: readonly Finder[],
  context: FinderContext,
  options: ModelPassOptions,
): Promise<ModelPass> {
  const setup = shortHash([
    FINDERS_VERSION,
    context.model.name,
    finders.map(({ name, unfitFor }) => [name, Boolean(unfitFor)]),
    ...(context.language ? [context.language] : []),
  ]);
  const memory = stillValid(
    options.memory,
    setup,
    batches.map(({ key }) => key),
  );
  const team = new ModelFinders(finders, context);
  const pass: ModelPass = { done: [], left: [], fault: undefined, memory, usage: team.usage, dropped: team.dropped };
  const spentTokens = (): number => tokensOf(totalUsage(Object.values(team.usage)));
  let unusableInARow = 0;
  let stopped: string | undefined;

  /** Gives the reason if the batch is left undone. */
  async function ask(batch: Batch, position: number): Promise<string | undefined> {
    if (stopped) return stopped;
    if (spentTokens() >= options.tokenBudget) return OVER_BUDGET;
    options.onProgress?.(`[${position}/${batches.length}] ${labelOf(batch)}`);
    try {
      memory.units[batch.key] = toMemory(batch, await team.find(batch));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.failure === 'too-long') return error.message;
      pass.fault = error;
      unusableInARow += 1;
      // Every further batch would only wait through the same retries.
      if (error.failure !== 'unusable' || unusableInARow >= MAX_UNUSABLE_IN_A_ROW) stopped = error.message;
      return error.message;
    }
    unusableInARow = 0;
    memory.off = Object.fromEntries(team.off);
    memory.models = [...new Set([...memory.models, ...team.models])];
    await options.onUnitDone?.({ ...pass, spentTokens: spentTokens(), done: position, total: batches.length });
    return undefined;
  }

  for (const [index, batch] of batches.entries()) {
    context.signal?.throwIfAborted();
    if (team.tasksIn(batch).length === 0) memory.units[batch.key] ??= [];
    const reason = memory.units[batch.key] ? undefined : await ask(batch, index + 1);
    if (reason) pass.left.push({ batch, reason });
    else pass.done.push({ batch, claims: fromMemory(batch, memory.units[batch.key] ?? []) });
  }
  return pass;
}

function labelOf({ places: [first, ...others] }: Batch): string {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return first ? `${first.file.path}:${first.start}-${first.end}${more}` : '';
}

function stillValid(earlier: Memory | undefined, setup: string, ids: readonly string[]): Memory {
  if (earlier?.setup !== setup) return { setup, off: {}, models: [], units: {} };
  const kept = ids.flatMap((id) => (earlier.units[id] ? [[id, earlier.units[id]] as const] : []));
  return { ...earlier, units: Object.fromEntries(kept) };
}
