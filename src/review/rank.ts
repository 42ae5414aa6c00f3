import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import { isAtLeast, SEVERITIES } from '../team/severity.js';
import { haveOneCause, joinEvidence, mayHaveTwin } from './same-cause.js';

/** Worst first, and one finding for each place or cause. Of equals, that of the finder that ran first speaks for the rest. */
export function rank(findings: readonly Finding[]): Finding[] {
  const byPlace = new Map<string, Finding[]>();
  const at = ({ path }: Finding, line: number): Finding[] => byPlace.get(`${line}:${path}`) ?? [];
  const put = ({ path, line }: Finding, held: Finding[]): unknown => byPlace.set(`${line}:${path}`, held);
  const all = (): Finding[] => [...byPlace.values()].flat();
  for (const finding of findings) {
    const here = at(finding, finding.line);
    const twin = mayHaveTwin(finding) ? [...here, ...all()].find((other) => haveOneCause(other, finding)) : undefined;
    const held =
      twin ??
      here.find((other) => !areTwoRemovals(other, finding)) ??
      [...at(finding, finding.line - 1), ...at(finding, finding.line + 1)].find((other) =>
        areNeighbours(other, finding),
      );
    const [first, second] = held && isAtLeast(held.severity, finding.severity) ? [held, finding] : [finding, held];
    const others = new Set([...first.alsoBy, ...(second ? [second.finder, ...second.alsoBy] : [])]);
    others.delete(first.finder);
    if (held)
      put(
        held,
        at(held, held.line).filter((other) => other !== held),
      );
    const joined = twin && second && { evidence: joinEvidence(first, second) };
    put(first, [...at(first, first.line), { ...first, ...joined, alsoBy: [...others] }]);
  }
  return all().sort(
    (a, b) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      a.path.localeCompare(b.path) ||
      a.line - b.line,
  );
}

function spansFiles({ finder }: Finding): boolean {
  return traitsOf(finder).spansFiles === true;
}

/** Two functions that are removed together have one place in the new file, and each its own callers. */
function areTwoRemovals(a: Finding, b: Finding): boolean {
  return [a, b].every((each) => spansFiles(each) && each.oldLine !== undefined) && a.oldLine !== b.oldLine;
}

/** Two finders that object to neighbouring lines nearly always mean one defect. */
function areNeighbours(a: Finding, b: Finding): boolean {
  return a.finder !== b.finder && ![a, b].some(({ finder }) => traitsOf(finder).standsAlone);
}
