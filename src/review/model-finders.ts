import { ModelError, type Usage } from '../model/model.js';
import type { Finder, FinderContext } from './finders/finder.js';
import type { Claim } from './finding.js';
import { metered, noUsage } from './metered-model.js';
import { halve, type Unit } from './units/unit.js';

export type NamedClaim = Claim & { finder: string };

/** The finders that need the model, for the length of one review. One that the model cannot serve drops out. */
export class ModelFinders {
  readonly usage: Record<string, Usage> = {};
  /** Why each finder that is off, is. */
  readonly off = new Map<string, string>();
  private isPrepared = false;

  constructor(
    private readonly finders: readonly Finder[],
    private readonly context: FinderContext,
  ) {}

  /** The model is not contacted for a unit that no finder would read anyway. */
  async readersOf(unit: Unit): Promise<Finder[]> {
    const willing = this.finders.filter((finder) => finder.reads?.(unit) ?? true);
    if (willing.length > 0) await this.prepare();
    return willing.filter(({ name }) => !this.off.has(name));
  }

  async find(unit: Unit): Promise<NamedClaim[]> {
    const claims: NamedClaim[] = [];
    for (const finder of await this.readersOf(unit)) {
      const tally = this.usage[finder.name] ?? noUsage();
      this.usage[finder.name] = tally;
      try {
        const found = await findSplitting(finder, unit, { ...this.context, model: metered(this.context.model, tally) });
        claims.push(...found.map((claim) => ({ ...claim, finder: finder.name })));
      } catch (error) {
        if (!(error instanceof ModelError) || error.failure !== 'unsupported') throw error;
        this.off.set(finder.name, error.message);
      }
    }
    return claims;
  }

  private async prepare(): Promise<void> {
    if (this.isPrepared) return;
    const info = await this.context.model.prepare(this.context.signal);
    for (const finder of this.finders) {
      const reason = finder.unfitFor?.(info);
      if (reason) this.off.set(finder.name, reason);
    }
    this.isPrepared = true;
  }
}

/** A unit that is too long for the model is split, never cut. */
async function findSplitting(finder: Finder, unit: Unit, context: FinderContext): Promise<Claim[]> {
  try {
    return await finder.find(unit, context);
  } catch (error) {
    const halves = error instanceof ModelError && error.failure === 'too-long' ? halve(unit) : [];
    if (halves.length === 0) throw error;
    const claims: Claim[] = [];
    for (const half of halves) claims.push(...(await findSplitting(finder, half, context)));
    return claims;
  }
}
