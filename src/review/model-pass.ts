import { shortHash } from '../code/short-hash.js';
import type { Finder, FinderContext, Lead } from '../finders/finder.js';
import { ModelError, type Usage } from '../model/model.js';
import { tokensOf, totalUsage } from '../model/usage.js';
import { type Batch, claimsIn, fromMemory, joined, type NamedClaim, refreshed, toMemory } from './batches.js';
import type { Memory } from './memory.js';
import { type Dropped, type FinderStep, ModelFinders } from './model-finders.js';

export interface PassProgress extends Pick<ModelPass, 'memory' | 'usage' | 'dropped' | 'steps'> {
  spentTokens: number;
  done: number;
  total: number;
}

export interface ModelPassOptions {
  tokenBudget: number;
  /** All that will be reported, given the model's claims so far. */
  reportedWith(claims: readonly NamedClaim[]): Lead[];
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
  steps: FinderStep[];
}

/** Raise this when a prompt or threshold changes, so that remembered answers are asked for again. */
const FINDERS_VERSION = 2;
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
  const memory = await stillValid(options.memory, setup, batches);
  const team = new ModelFinders(finders, context);
  const { usage, dropped, steps } = team;
  const pass: ModelPass = { done: [], left: [], fault: undefined, memory, usage, dropped, steps };
  const spentTokens = (): number => tokensOf(totalUsage(Object.values(usage)));
  const isOverBudget = (): boolean => spentTokens() >= options.tokenBudget;
  const claimsOf = (batch: Batch): NamedClaim[] => fromMemory(batch, memory.units[batch.key] ?? []);
  const reasons = new Map<Batch, string>();
  const waiting = (): Batch[] =>
    batches.filter((batch) => !memory.units[batch.key] && !reasons.has(batch) && team.tasksIn(batch).length > 0);
  let unusableInARow = 0;
  let stopped: string | undefined;

  async function ask(batch: Batch): Promise<void> {
    const refusal = stopped ?? (isOverBudget() ? OVER_BUDGET : undefined);
    if (refusal) return void reasons.set(batch, refusal);
    const open = waiting();
    const { work, members } = joined(batch, open);
    options.onProgress?.(`[${batches.length - open.length + members.length}/${batches.length}] ${labelOf(work)}`);
    const reported = options.reportedWith(batches.flatMap(claimsOf));
    try {
      const claims = await team.find(work, { reported, isOverBudget });
      for (const member of members) memory.units[member.key] = toMemory(member, claimsIn(member, work, claims));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      for (const member of members) reasons.set(member, error.message);
      if (error.failure === 'too-long') return;
      pass.fault = error;
      unusableInARow += 1;
      // Every further batch would only wait through the same retries.
      if (error.failure !== 'unusable' || unusableInARow >= MAX_UNUSABLE_IN_A_ROW) stopped = error.message;
      return;
    }
    unusableInARow = 0;
    memory.off = Object.fromEntries(team.off);
    memory.models = [...new Set([...memory.models, ...team.models])];
    const total = batches.length;
    await options.onUnitDone?.({ ...pass, spentTokens: spentTokens(), done: total - waiting().length, total });
  }

  for (const batch of batches) {
    context.signal?.throwIfAborted();
    if (team.tasksIn(batch).length === 0) memory.units[batch.key] ??= [];
    if (!memory.units[batch.key] && !reasons.has(batch)) await ask(batch);
    const reason = reasons.get(batch);
    if (reason) pass.left.push({ batch, reason });
    else pass.done.push({ batch, claims: claimsOf(batch) });
  }
  return pass;
}

function labelOf({ places: [first, ...others] }: Batch): string {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return first ? `${first.file.path}:${first.start}-${first.end}${more}` : '';
}

async function stillValid(earlier: Memory | undefined, setup: string, batches: readonly Batch[]): Promise<Memory> {
  if (earlier?.setup !== setup) return { setup, off: {}, models: [], units: {} };
  const units: Memory['units'] = {};
  for (const batch of batches) {
    const remembered = earlier.units[batch.key];
    const kept = remembered && (await refreshed(batch, remembered));
    if (kept) units[batch.key] = kept;
  }
  return { ...earlier, units };
}
