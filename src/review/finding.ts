import { z } from 'zod';

/** Worst first. */
export const SEVERITIES = ['critical', 'major', 'minor'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const findingSchema = z.object({
  path: z.string(),
  /** In the new file, from 1. */
  line: z.int(),
  severity: z.enum(SEVERITIES),
  title: z.string(),
  /** What breaks, and when. */
  explanation: z.string(),
  /** The fix, in words. */
  advice: z.string(),
  /** The fix as code: what to put in place of `line` and the `extraLines` after it, indentation included. */
  replacement: z.object({ lines: z.array(z.string()), extraLines: z.int() }).optional(),
  finder: z.string(),
  /** The rule or sort of defect. Unlike the wording, it is the same on every run. */
  kind: z.string(),
  /** The line's text, with secrets masked. */
  code: z.string(),
});

export type Finding = z.infer<typeof findingSchema>;

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(threshold);
}

/** Worst first, and one finding for each line: of equals, that of the finder that ran first. */
export function rank(findings: readonly Finding[]): Finding[] {
  const byPlace = new Map<string, Finding>();
  for (const finding of findings) {
    const place = `${finding.line}:${finding.path}`;
    const held = byPlace.get(place);
    if (!held || !isAtLeast(held.severity, finding.severity)) byPlace.set(place, finding);
  }
  return [...byPlace.values()].sort(
    (a, b) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      a.path.localeCompare(b.path) ||
      a.line - b.line,
  );
}
