import type { FinderContext, Piece, PlacedClaim, Subject } from './finder.js';

/** One question that is put to the whole change, with no model. */
export interface Check {
  /** As the summary names it, should it fail. */
  name: string;
  kinds: readonly string[];
  find(subject: Subject, context: FinderContext): Promise<PlacedClaim[]>;
}

export function checkPieces(checks: readonly Check[], subject: Subject): Piece[] {
  const places = subject.files.map((file) => ({ file, start: 1, end: file.lines.length }));
  return checks.map((check) => ({ places, find: (context) => check.find(subject, context) }));
}
