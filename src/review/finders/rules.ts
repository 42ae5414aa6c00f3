import { findBrokenSyntax } from '../rules/broken-syntax/broken-syntax.js';
import { catalogueFor } from '../rules/catalogue.js';
import { findConflictMarkers } from '../rules/conflict-markers.js';
import { applyRules } from '../rules/engine.js';
import { findStaleCall } from '../rules/stale-callers.js';
import type { Claim, Finder } from './finder.js';

export const rules: Finder = {
  name: 'rules',
  usesModel: false,
  async find({ file, callers = [] }): Promise<Claim[]> {
    const conflicts = findConflictMarkers(file);
    // With both sides of a conflict in it, the file is not the code that will run.
    if (conflicts.length > 0 || !file.syntax) return conflicts;
    const found = applyRules(file, catalogueFor(file.syntax.language).rules);
    return [...findBrokenSyntax(file), ...found, ...callers.flatMap(findStaleCall)];
  },
};
