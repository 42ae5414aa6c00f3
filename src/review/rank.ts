import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import { isAtLeast, SEVERITIES } from '../team/severity.js';

/** Worst first, and one finding for each place. Of equals, that of the finder that ran first speaks for the rest. */
export function rank(findings: readonly Finding[]): Finding[] {
  const byPlace = new Map<string, Finding>();
  const placeOf = ({ path }: Finding, line: number): string => `${line}:${path}`;
  for (const finding of findings) {
    // Two finders that object to neighbouring lines nearly always mean one defect.
    const neighbours = [finding.line - 1, finding.line + 1].map((line) => byPlace.get(placeOf(finding, line)));
    const held =
      byPlace.get(placeOf(finding, finding.line)) ??
      neighbours.find(
        (other) =>
          other &&
          other.finder !== finding.finder &&
          ![other, finding].some(({ finder }) => traitsOf(finder).standsAlone),
      );
    const [first, second] = held && isAtLeast(held.severity, finding.severity) ? [held, finding] : [finding, held];
    const others = new Set([...first.alsoBy, ...(second ? [second.finder, ...second.alsoBy] : [])]);
    others.delete(first.finder);
    if (held) byPlace.delete(placeOf(held, held.line));
    byPlace.set(placeOf(first, first.line), { ...first, alsoBy: [...others] });
  }
  return [...byPlace.values()].sort(
    (a, b) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      a.path.localeCompare(b.path) ||
      a.line - b.line,
  );
}
