import type { Lookups } from '../code/lookup/lookups.js';
import type { SourceFile } from '../code/source-file.js';
import type { Span } from '../code/syntax/outline.js';
import type { Unit } from '../code/units/unit.js';
import type { Model, ModelInfo } from '../model/model.js';
import { isSmall } from '../model/model-size.js';
import type { Change } from '../repository/change.js';
import type { Team } from '../team/team.js';
import type { Claim } from './finding.js';

export type { Claim };

/** What a finder plans from. The parts that take work are made once, for whichever finders ask. */
export interface Subject {
  change: Change;
  /** The changed files that are to be reviewed. */
  files: readonly SourceFile[];
  /**
   * Files that are gone from their path with no line to review: deleted (`diff.status`), or only renamed.
   * On a deleted one, a claim has `line: 1`, and its `removedIndex` counts the old file's lines from 0.
   */
  deleted: readonly SourceFile[];
  team: Team;
  /** Into the whole project, after the change and before it. */
  lookups: { head: Lookups; base: Lookups };
  /** The unchanged calls of functions whose parameters or results changed. */
  callers(): Promise<Unit[]>;
  /** The changed functions and blocks, and those calls, riskiest first. */
  units(): Promise<Unit[]>;
}

/** A remark on a line of the head, for the model to read. */
export interface Lead {
  path: string;
  line: number;
  text: string;
}

export interface Step {
  name: string;
  detail: string;
  ms: number;
}

export interface FinderContext {
  model: Model;
  /** The change's title, with secrets masked. */
  title: string;
  /** In which the model is to write what people will read. By default it is not told. */
  language?: string;
  signal?: AbortSignal;
  /** Notes a candidate that will not become a finding, for the review's trace. */
  drop?(line: number, candidate: string, reason: string, path?: string): void;
  /** Notes a step of the finder's work, for the trace. */
  step?(step: Step): void;
  /** For a finder that needs no model: passes on what it is too unsure of to report. */
  lead?(lead: Lead): void;
  /** For a finder that uses the model: those doubts, and what has been found so far. */
  leads?: readonly Lead[];
  reported?: readonly Lead[];
  /** The work under way should end with as few calls as it can. */
  isOverBudget?(): boolean;
  /** Whether a finder stays off with this model. */
  isOff?(finder: string): boolean;
}

export interface Place extends Span {
  file: SourceFile;
}

export interface PlacedClaim extends Claim {
  file: SourceFile;
  /** For a claim made on behalf of a finder that rides along. */
  finder?: string;
}

export function leadOf({ file, line, explanation }: PlacedClaim): Lead {
  return { path: file.path, line, text: explanation.slice(0, 300).toWellFormed() };
}

/** Work that is done, remembered and paid for as a whole: a file, a unit or the entire change. */
export interface Piece {
  /** One that has a name may fail alone: the review names it and goes on. */
  name?: string;
  /** The lines that it reads. Pieces that share their first place go to the model together. */
  places: readonly Place[];
  /** All that the model's answer depends on, so that the answer is kept until the key changes. */
  key?: string;
  /** Lower goes first, so that the budget is spent where the risk is. */
  turn?: number;
  find(context: FinderContext): Promise<PlacedClaim[]>;
  /** From the places that wait for an answer: a piece that does this one and others of its finder at once. */
  join?(waiting: ReadonlySet<Place>): Piece;
  /** A remembered claim as it is now. Undefined has the piece done again. */
  recall?(claim: PlacedClaim): Promise<PlacedClaim | undefined>;
}

/** How a finder's findings are treated, in this review and in the threads of earlier ones. */
export interface Traits {
  /** A finding is a matter of its own, whatever another finder says of the next line. */
  standsAlone?: boolean;
  /** A kind is reported once in a file: an import, a field and its use are one breach. */
  oncePerFile?: boolean;
  /** A finding rests on other files than its own, so a review that cannot see them all may miss it. */
  spansFiles?: boolean;
  isNeverMuted?: boolean;
  /** Two kinds on one line are two defects. */
  hasExactKinds?: boolean;
  /** The model names the kind, and may name another for the same defect. */
  hasLooseKinds?: boolean;
  /** What it takes to call a thread fixed when its line still stands and is not reported again. */
  fixedBy?: 'silence' | 'silence-on-whole-file' | 'edit-nearby' | 'nothing';
}

/** One way of finding defects. */
export interface Finder {
  name: string;
  usesModel: boolean;
  traits?: Traits;
  /** The finder that does this one's work too, where it is on. */
  ridesWith?: string;
  /** Those that a team can name in `disable`. */
  kinds?(): readonly string[];
  /** Why the finder stays off with this model, if it does. */
  unfitFor?(model: ModelInfo): string | undefined;
  /** Undefined where the project gives it nothing to go by, so that it takes no part. `finders` are those in use. */
  plan(subject: Subject, finders: readonly string[]): Promise<Piece[] | undefined>;
}

export function from7B(finder: Finder): Finder {
  return {
    ...finder,
    unfitFor: ({ billions }) => (isSmall(billions) ? 'It is too noisy on models smaller than 7B.' : undefined),
  };
}
