import type { Subject } from '../finders/finder.js';
import type { Model } from '../model/model.js';
import type { Skipped } from '../repository/change.js';
import type { ModelPass } from './model-pass.js';
import type { Trust } from './trust.js';

// Programs rely on these fields: the JSON report prints them as they are.

export interface Spot {
  path: string;
  line?: number;
}

/** Something that others build on, and what became of it. */
export interface Contract extends Spot {
  kind: 'export' | 'signature' | 'route' | 'setting' | 'migration' | 'dependency';
  change: 'added' | 'removed' | 'changed';
  name: string;
  /** A signature or a version. */
  before?: string;
  after?: string;
}

/** Facts about a change for the person who reviews it. Only `about` is a model's. */
export interface Guide {
  about?: string;
  /** `dependents` are the other files, tests apart, that use what changed in this one. */
  start: (Spot & { names: string[]; dependents: number })[];
  setApart: { path: string; how: 'moved' | 'formatted'; from?: string; name?: string }[];
  /** Changed definitions, and the lines outside the change that use them. */
  reaches: (Spot & { name: string; uses: Spot[] })[];
  contracts: Contract[];
  untouchedTests: { path: string; tests: string[] }[];
}

export interface UnmetAsk {
  issue: number;
  /** As the issue has it. */
  quote: string;
  /** The model's words. */
  missing: string;
}

/** A review whose finders are done. */
export interface Reviewed {
  subject: Subject;
  skipped: readonly Skipped[];
  /** What the model says for the guide is added to its memory and usage. */
  pass: ModelPass;
  model: Model;
  trust?: Trust;
  tokenBudget: number;
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
}

/** It rejects only when the signal aborts: a part that fails becomes a notice. */
export type Guiding = (reviewed: Reviewed) => Promise<{ guide?: Guide; unmet: UnmetAsk[]; notices: string[] }>;
