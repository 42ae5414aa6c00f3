import type { Model, ModelInfo } from '../../model/model.js';
import type { Claim } from '../finding.js';
import type { WrittenKind } from '../team/passages.js';
import type { Unit } from '../units/unit.js';

export type { Claim };

export interface FinderContext {
  model: Model;
  /** The change's title, with secrets masked. */
  title: string;
  /** In which the model is to write what people will read. By default it is not told. */
  language?: string;
  signal?: AbortSignal;
  /** Notes a candidate that will not become a finding, for the review's trace. */
  drop?(line: number, candidate: string, reason: string): void;
}

/** One way of finding defects. One that needs no model is given each file as a single unit. */
export interface Finder {
  name: string;
  usesModel: boolean;
  /** It takes part only in projects that have written rules of this kind. */
  needs?: WrittenKind;
  /** Why the finder stays off with this model, if it does. */
  unfitFor?(model: ModelInfo): string | undefined;
  /** Whether it has anything to say about such a unit; by default it has. */
  reads?(unit: Unit): boolean;
  find(unit: Unit, context: FinderContext): Promise<Claim[]>;
}

const MIN_BILLIONS = 7;

/** A model of unknown size is taken to be large enough. */
export function from7B(finder: Finder): Finder {
  return {
    ...finder,
    unfitFor: ({ billions = MIN_BILLIONS }) =>
      Math.round(billions) < MIN_BILLIONS ? 'It is too noisy on models smaller than 7B.' : undefined,
  };
}
