import type { Finder, FinderContext } from '../finders/finder.js';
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

  tasksIn({ tasks }: Batch): Task[] {
    return tasks.filter(({ finder }) => !this.off.has(finder.name));
  }

  find(batch: Batch): Promise<NamedClaim[]> {
    const { model, signal } = this.context;
    return model.hold?.((held) => this.findWith(held, batch), signal) ?? this.findWith(model, batch);
  }

  private async findWith(model: Model, batch: Batch): Promise<NamedClaim[]> {
    const info = await model.prepare(this.context.signal);
    for (const finder of this.finders) {
      const reason = finder.unfitFor?.(info);
      if (reason) this.off.set(finder.name, reason);
    }
    const claims: NamedClaim[] = [];
    for (const { finder, piece } of this.tasksIn(batch)) {
      const tally = this.usage[finder.name] ?? noUsage();
      this.usage[finder.name] = tally;
      const drop: FinderContext['drop'] = (line, candidate, reason) =>
        void this.dropped.push({
          path: piece.places[0]?.file.path ?? '',
          line,
          finder: finder.name,
          candidate,
          reason,
        });
      try {
        const found = await piece.find({ ...this.context, model: metered(model, tally), drop });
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
