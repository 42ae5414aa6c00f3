import { ModelError, type Usage } from '../model/model.js';
import type { Finder, FinderContext } from './finders/finder.js';
import { idOf, type Memory, shortHash } from './memory.js';
import { tokensOf, totalUsage } from './metered-model.js';
import { ModelFinders, type NamedClaim } from './model-finders.js';
import type { Unit } from './units/unit.js';

export interface ModelPassOptions {
  tokenBudget: number;
  memory?: Memory;
  onProgress?: (message: string) => void;
  /** Called after each unit that the model worked on, with all that is known by then. It may throw to stop the pass. */
  onUnitDone?: (memory: Memory) => Promise<void>;
}

export interface ModelPass {
  done: { unit: Unit; claims: NamedClaim[] }[];
  left: { unit: Unit; reason: string }[];
  /** The fault that stopped the pass, if one did. */
  outage: ModelError | undefined;
  memory: Memory;
  usage: Record<string, Usage>;
}

/** Raise this when a prompt or threshold changes, so that remembered answers are asked for again. */
const FINDERS_VERSION = 1;
const OVER_BUDGET = 'REVIEW_TOKEN_BUDGET ran out before the model got to the end of this.';

/** Takes the units in order: each from memory if it is there, else from the model while it answers and tokens last. */
export async function runModelPass(
  units: readonly Unit[],
  finders: readonly Finder[],
  context: FinderContext,
  options: ModelPassOptions,
): Promise<ModelPass> {
  const setup = shortHash([
    FINDERS_VERSION,
    context.model.name,
    finders.map(({ name, unfitFor }) => [name, Boolean(unfitFor)]),
  ]);
  const earlier = options.memory?.setup === setup ? options.memory : undefined;
  const work = units.map((unit) => ({ unit, id: idOf(unit) }));
  const kept = work.flatMap(({ id }) => (earlier?.units[id] ? [[id, earlier.units[id]] as const] : []));
  const memory: Memory = { setup, off: earlier?.off ?? {}, units: Object.fromEntries(kept) };
  const team = new ModelFinders(finders, context);
  const pass: ModelPass = { done: [], left: [], outage: undefined, memory, usage: team.usage };

  async function ask(unit: Unit, id: string, position: number): Promise<void> {
    if ((await team.readersOf(unit)).length > 0) {
      options.onProgress?.(`[${position}/${work.length}] ${unit.file.path}:${unit.start}-${unit.end}`);
    }
    const before = spent();
    memory.units[id] = (await team.find(unit)).map((claim) => ({ ...claim, line: claim.line - unit.start }));
    memory.off = Object.fromEntries(team.off);
    if (spent() > before) await options.onUnitDone?.(memory);
  }

  function spent(): number {
    return tokensOf(totalUsage(Object.values(team.usage)));
  }

  for (const [index, { unit, id }] of work.entries()) {
    context.signal?.throwIfAborted();
    let reason = pass.outage?.message;
    try {
      if (!memory.units[id] && !reason) {
        if (spent() >= options.tokenBudget && (await team.readersOf(unit)).length > 0) reason = OVER_BUDGET;
        else await ask(unit, id, index + 1);
      }
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      reason = error.message;
      // Every further unit would wait through the same retries.
      if (error.failure === 'unavailable' || error.failure === 'misconfigured') pass.outage = error;
    }
    const claims = memory.units[id]?.map((claim) => ({ ...claim, line: claim.line + unit.start }));
    if (claims) pass.done.push({ unit, claims });
    else if (reason) pass.left.push({ unit, reason });
  }
  return pass;
}
