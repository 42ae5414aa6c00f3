import type { SourceFile } from '../../code/source-file.js';
import { isTestPath } from '../../code/syntax/languages.js';
import type { Claim } from '../finder.js';
import { listedLines } from './listings.js';

const MARKER = /^(<{7}|>{7}) \S/;

/** One claim for each conflict. A row of `=` alone is no evidence, as it also underlines headings. */
export function findConflictMarkers({ path, lines, added, syntax, outline, partial }: SourceFile): Claim[] {
  // Fixtures, a test's long strings and the examples in a manual hold markers on purpose.
  if (!syntax && isTestPath(path)) return [];
  if (!lines.some((text) => MARKER.test(text))) return [];
  const listed = listedLines(path, lines, partial);
  const claims: Claim[] = [];
  let reported = false;
  for (const [index, text] of lines.entries()) {
    const isTestData = isTestPath(path) && outline.inert.has(index + 1);
    if (listed.has(index) || isTestData || !MARKER.test(text)) continue;
    const isAdded = added.has(index + 1);
    if (isAdded && !reported) claims.push(conflictAt(index + 1));
    reported = isAdded && text.startsWith('<');
  }
  return claims;
}

function conflictAt(line: number): Claim {
  return {
    line,
    kind: 'conflict-marker',
    severity: 'critical',
    title: 'Unresolved merge conflict',
    explanation: 'This line is a conflict marker from a merge or rebase, and it is now part of the file.',
    advice: 'Keep the right side of the conflict, and delete the markers.',
  };
}
