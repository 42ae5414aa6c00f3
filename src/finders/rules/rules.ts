import type { SourceFile } from '../../code/source-file.js';
import type { Unit } from '../../code/units/unit.js';
import { grammarsOf } from '../../team/patterns.js';
import { checkPieces } from '../check.js';
import type { Claim, Finder, Piece } from '../finder.js';
import { filePieces } from '../pieces.js';
import { findBrokenSyntax } from './broken-syntax/broken-syntax.js';
import { catalogueFor } from './catalogue.js';
import { findConflictMarkers } from './conflict-markers.js';
import { mayAssignConstant, reassignedConstants } from './constants.js';
import { applyRules } from './engine.js';
import { findStaleCall } from './stale-callers.js';

export const rules: Finder = {
  name: 'rules',
  usesModel: false,
  traits: { hasExactKinds: true, fixedBy: 'silence-on-whole-file' },
  kinds: () => [
    'conflict-marker',
    'syntax-error',
    'stale-caller',
    ...reassignedConstants.kinds,
    ...grammarsOf({}).flatMap((language) => catalogueFor(language).rules.map(({ id }) => id)),
  ],
  async plan(subject): Promise<Piece[]> {
    const { files, callers } = subject;
    const calls = await callers();
    return [
      ...filePieces(files, (file) => breachesIn(file, calls)),
      ...(files.some(mayAssignConstant) ? checkPieces([reassignedConstants], subject) : []),
    ];
  },
};

export function breachesIn(file: SourceFile, calls: readonly Unit[] = []): Claim[] {
  const conflicts = findConflictMarkers(file);
  // With both sides of a conflict in it, the file is not the code that will run.
  if (conflicts.length > 0 || !file.syntax) return conflicts;
  return [
    ...findBrokenSyntax(file),
    ...applyRules(file, catalogueFor(file.syntax.language).rules),
    ...calls.filter(({ contract }) => contract?.file === file).flatMap(findStaleCall),
  ];
}
