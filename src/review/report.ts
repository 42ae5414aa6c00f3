import type { Finding } from '../finders/finding.js';
import type { Skipped } from '../repository/change.js';
import type { Guide, UnmetAsk } from './guide.js';
import type { Withheld } from './withhold.js';

/** What people are told of a review. */
export interface Report {
  /** False when anything was left out that should have been reviewed. */
  complete: boolean;
  findings: Finding[];
  withheld: Withheld[];
  skipped: Skipped[];
  reviewedFiles: number;
  model: string;
  /** Those that ran. */
  finders: string[];
  /** What a reader should know of the review's reach, such as a finder that stayed off. */
  notices: string[];
  /** Absent where it is switched off. */
  guide?: Guide;
  /** What the change's issues ask for, and it does not seem to do. */
  unmet?: UnmetAsk[];
  /** The files of which only the hunks could be read. A notice names them too. */
  partial?: string[];
  /** What is wrong with the project's settings. The review did without those parts. */
  teamProblem?: string;
  /** The file that the problem is in. */
  teamFile?: string;
  /** The problem cost a rule, so the review checked less than the team asks for. */
  isRuleLost?: boolean;
}
