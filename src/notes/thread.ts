import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Finding, Severity } from '../review/finding.js';
import { noteBody, prose } from './markdown.js';
import { writeMarker } from './markers.js';

export const threadMarkerSchema = z.object({ path: z.string(), code: z.string(), kind: z.string() });
export type ThreadMarker = z.infer<typeof threadMarkerSchema>;

export const SEVERITY_LABELS: Record<Severity, string> = { critical: 'Critical', major: 'Major', minor: 'Minor' };

/** Names a finding by its line's text, which outlasts the line's number and the model's wording. */
export function markerOf({ path, code, kind }: Finding): ThreadMarker {
  return { path, kind, code: createHash('sha256').update(code.replace(/\s+/g, '')).digest('hex').slice(0, 16) };
}

export function threadBody(finding: Finding): string {
  return noteBody([
    `**${SEVERITY_LABELS[finding.severity]}: ${prose(finding.title)}**`,
    prose(finding.explanation),
    `**Fix:** ${prose(finding.advice)}`,
    writeMarker('finding', markerOf(finding)),
  ]);
}
