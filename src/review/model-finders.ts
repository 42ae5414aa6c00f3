import type { Finder, FinderContext, Step } from '../finders/finder.js';
import { type Model, ModelError, type Usage } from '../model/model.js';
import { metered, noUsage } from '../model/usage.js';
import type { Batch, NamedClaim, Task } from './batches.js';

export interface Dropped {
  path: string;
  line: number;
  finder: string;
  /** What the model wrote. */
  candidate: string;
  reason: string;
}

export type FinderStep = Step & { finder: string };

/** The finders that need the model, for the length of one review. One that the model cannot serve drops out. */
export class ModelFinders {
  readonly usage: Record<string, Usage> = {};
  /** Why each finder that is off, is. */
  readonly off = new Map<string, string>();
  readonly dropped: Dropped[] = [];
  readonly steps: FinderStep[] = [];
  /** The names of the models that did the work. */
  readonly models = new Set<string>();
  /** Until then, it is not known which finders stay off. */
  private hasMetModel = false;

  constructor(
    private readonly finders: readonly Finder[],
    private readonly context: FinderContext,
  ) {}

  tasksIn({ tasks }: Batch): Task[] {
    const isOn = (name: string | undefined): boolean =>
      this.finders.some((finder) => finder.name === name && !this.off.has(name));
    return tasks.filter(({ finder }) => isOn(finder.name) && !(this.hasMetModel && isOn(finder.ridesWith)));
  }

  find(batch: Batch, news: Partial<FinderContext>): Promise<NamedClaim[]> {
    const { model, signal } = this.context;
    return model.hold?.((held) => this.findWith(held, batch, news), signal) ?? this.findWith(model, batch, news);
  }

  private async findWith(model: Model, batch: Batch, news: Partial<FinderContext>): Promise<NamedClaim[]> {
    const info = await model.prepare(this.context.signal);
    for (const finder of this.finders) {
      const reason = finder.unfitFor?.(info);
      if (reason) this.off.set(finder.name, reason);
    }
    this.hasMetModel = true;
    const claims: NamedClaim[] = [];
    for (const { finder, piece } of this.tasksIn(batch)) {
      const tally = this.usage[finder.name] ?? noUsage();
      this.usage[finder.name] = tally;
      const context: FinderContext = {
        ...this.context,
        ...news,
        model: metered(model, tally),
        drop: (line, candidate, reason, path = piece.places[0]?.file.path ?? '') =>
          void this.dropped.push({ path, line, finder: finder.name, candidate, reason }),
        step: (step) => void this.steps.push({ ...step, finder: finder.name }),
        isOff: (name) => this.off.has(name),
      };
      try {
        const found = await piece.find(context);
        claims.push(
          ...found.map((claim) => ({
            ...claim,
            finder: claim.finder ?? finder.name,
            ...(claim.finder && { via: finder.name }),
          })),
        );
      } catch (error) {
        if (!(error instanceof ModelError) || error.failure !== 'unsupported') throw error;
        this.off.set(finder.name, error.message);
      }
    }
    this.models.add(model.name);
    return claims;
  }
}
