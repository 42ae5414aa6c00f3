import { z } from 'zod';

/** Worst first. */
export const SEVERITIES = ['critical', 'major', 'minor'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a finder says of a line. */
export const claimSchema = z.object({
  /** In the new file, from 1. */
  line: z.int(),
  /** For a defect that is a deletion: which of the lines removed right above `line` it is about, from 0. */
  removedIndex: z.int().optional(),
  severity: z.enum(SEVERITIES),
  /** The rule or sort of defect. Unlike the wording, it is the same on every run. */
  kind: z.string(),
  title: z.string(),
  /** What breaks, and when. */
  explanation: z.string(),
  /** The fix, in words. */
  advice: z.string(),
  /** The fix as code: what to put in place of `line` and the `extraLines` after it, indentation included. */
  replacement: z.object({ lines: z.array(z.string()), extraLines: z.int() }).optional(),
});

export type Claim = z.infer<typeof claimSchema>;

export interface Finding extends Omit<Claim, 'removedIndex'> {
  path: string;
  /** For a defect that is a deletion, the removed line's number in the old file. */
  oldLine?: number;
  /** The line's text, with secrets masked. */
  code: string;
  finder: string;
  /** Other finders that objected to the same line. */
  alsoBy: string[];
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(threshold);
}

/** What a team has laid down is a matter of its own, whatever is wrong on the next line. */
function isTeams({ finder }: Finding): boolean {
  return ['team-rules', 'instructions', 'guidelines'].includes(finder);
}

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
          other && other.finder !== finding.finder && other.kind !== 'secret' && !isTeams(other) && !isTeams(finding),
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
