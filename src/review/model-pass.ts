import { ModelError, type Usage } from '../model/model.js';
import { tokensOf, totalUsage } from '../model/usage.js';
import type { Finder, FinderContext } from './finders/finder.js';
import { idOf, type Memory } from './memory.js';
import { type Dropped, ModelFinders, type NamedClaim } from './model-finders.js';
import { shortHash } from './short-hash.js';
import type { Unit } from './units/unit.js';

export interface PassProgress extends Pick<ModelPass, 'memory' | 'usage' | 'dropped'> {
  spentTokens: number;
  done: number;
  total: number;
}

export interface ModelPassOptions {
  tokenBudget: number;
  memory?: Memory;
  onProgress?: (message: string) => void;
  /** Called after each unit that the model worked on. It may throw to stop the pass. */
  onUnitDone?: (progress: PassProgress) => Promise<void>;
}

export interface ModelPass {
  done: { unit: Unit; claims: NamedClaim[] }[];
  left: { unit: Unit; reason: string }[];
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

/** Takes the units in order: each from memory if it is there, else from the model while it answers and tokens last. */
export async function runModelPass(
  units: readonly Unit[],
  finders: readonly Finder[],
  context: FinderContext,
  options: ModelPassOptions,
): Promise<ModelPass> {
  const work = units.map((unit) => ({ unit, id: idOf(unit) }));
  const setup = shortHash([
    FINDERS_VERSION,
    context.model.name,
    finders.map(({ name, unfitFor }) => [name, Boolean(unfitFor)]),
    ...(context.language ? [context.language] : []),
  ]);
  const memory = stillValid(
    options.memory,
    setup,
    work.map(({ id }) => id),
  );
  const team = new ModelFinders(finders, context);
  const pass: ModelPass = { done: [], left: [], fault: undefined, memory, usage: team.usage, dropped: team.dropped };
  const spentTokens = (): number => tokensOf(totalUsage(Object.values(team.usage)));
  let unusableInARow = 0;
  let stopped: string | undefined;

  /** Gives the reason if the unit is left undone. */
  async function ask(unit: Unit, id: string, position: number): Promise<string | undefined> {
    if (stopped) return stopped;
    if (spentTokens() >= options.tokenBudget) return OVER_BUDGET;
    options.onProgress?.(`[${position}/${work.length}] ${unit.file.path}:${unit.start}-${unit.end}`);
    try {
      memory.units[id] = (await team.find(unit)).map((claim) => ({ ...claim, line: claim.line - unit.start }));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.failure === 'too-long') return error.message;
      pass.fault = error;
      unusableInARow += 1;
      // Every further unit would only wait through the same retries.
      if (error.failure !== 'unusable' || unusableInARow >= MAX_UNUSABLE_IN_A_ROW) stopped = error.message;
      return error.message;
    }
    unusableInARow = 0;
    memory.off = Object.fromEntries(team.off);
    memory.models = [...new Set([...memory.models, ...team.models])];
    await options.onUnitDone?.({ ...pass, spentTokens: spentTokens(), done: position, total: work.length });
    return undefined;
  }

  for (const [index, { unit, id }] of work.entries()) {
    context.signal?.throwIfAborted();
    if (team.readersOf(unit).length === 0) memory.units[id] ??= [];
    const reason = memory.units[id] ? undefined : await ask(unit, id, index + 1);
    const claims = (memory.units[id] ?? []).map((claim) => ({ ...claim, line: claim.line + unit.start }));
    if (reason) pass.left.push({ unit, reason });
    else pass.done.push({ unit, claims });
  }
  return pass;
}

function stillValid(earlier: Memory | undefined, setup: string, ids: readonly string[]): Memory {
  if (earlier?.setup !== setup) return { setup, off: {}, models: [], units: {} };
  const kept = ids.flatMap((id) => (earlier.units[id] ? [[id, earlier.units[id]] as const] : []));
  return { ...earlier, units: Object.fromEntries(kept) };
}
