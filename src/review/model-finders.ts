import { type Model, ModelError, type Usage } from '../model/model.js';
import { metered, noUsage } from '../model/usage.js';
import type { Finder, FinderContext } from './finders/finder.js';
import type { Claim } from './finding.js';
import { halve, type Unit } from './units/unit.js';

export type NamedClaim = Claim & { finder: string };

export interface Dropped {
  path: string;
  line: number;
  finder: string;
  /** What the model wrote. */
  candidate: string;
  reason: string;
}

/** The finders that need the model, for the length of one review. One that the model cannot serve drops out. */
export class ModelFinders {
  readonly usage: Record<string, Usage> = {};
  /** Why each finder that is off, is. */
  readonly off = new Map<string, string>();
  readonly dropped: Dropped[] = [];
  /** The names of the models that did the work. */
  readonly models = new Set<string>();

  constructor(
    private readonly finders: readonly Finder[],
    private readonly context: FinderContext,
  ) {}

  readersOf(unit: Unit): Finder[] {
    return this.finders.filter((finder) => !this.off.has(finder.name) && (finder.reads?.(unit) ?? true));
  }

  find(unit: Unit): Promise<NamedClaim[]> {
    const { model, signal } = this.context;
    return model.hold?.((held) => this.findWith(held, unit), signal) ?? this.findWith(model, unit);
  }

  private async findWith(model: Model, unit: Unit): Promise<NamedClaim[]> {
    const info = await model.prepare(this.context.signal);
    for (const finder of this.finders) {
      const reason = finder.unfitFor?.(info);
      if (reason) this.off.set(finder.name, reason);
    }
    const claims: NamedClaim[] = [];
    for (const finder of this.readersOf(unit)) {
      const tally = this.usage[finder.name] ?? noUsage();
      this.usage[finder.name] = tally;
      const drop: FinderContext['drop'] = (line, candidate, reason) =>
        void this.dropped.push({ path: unit.file.path, line, finder: finder.name, candidate, reason });
      try {
        const found = await findSplitting(finder, unit, { ...this.context, model: metered(model, tally), drop });
        claims.push(...found.map((claim) => ({ ...claim, finder: finder.name })));
      } catch (error) {
        if (!(error instanceof ModelError) || error.failure !== 'unsupported') throw error;
        this.off.set(finder.name, error.message);
      }
    }
    this.models.add(model.name);
    return claims;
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
