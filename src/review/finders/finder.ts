import type { Model } from '../../model/model.js';
import type { Finding } from '../finding.js';
import type { Unit } from '../units/unit.js';

export interface FinderContext {
  model: Model;
  /** The change's title, with secrets masked. */
  title: string;
  signal?: AbortSignal;
}

/** What a finder says of a line. The review adds the path, the finder's name and the line's text. */
export type Claim = Omit<Finding, 'path' | 'finder' | 'code'>;

/** One way of finding defects. One that needs no model is given each file as a single unit. */
export interface Finder {
  name: string;
  usesModel: boolean;
  find(unit: Unit, context: FinderContext): Promise<Claim[]>;
}
