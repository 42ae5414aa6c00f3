import { z } from 'zod';
import { shortHash } from '../code/short-hash.js';
import type { SourceFile } from '../code/source-file.js';
import { squeeze, wordsIn } from '../code/syntax/lexemes.js';
import { spanAround } from '../code/units/changed-units.js';
import { textOf } from '../code/units/unit.js';
import { basisSchema } from '../finders/basis.js';
import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import { SEVERITIES, type Severity } from '../team/severity.js';
import { placeLink } from './links.js';
import { code, noteBody, passage, prose, suggestion } from './markdown.js';
import { writeMarker } from './markers.js';

/** Names a finding by its code, which outlasts line numbers, commits and the model's wording. */
export const threadMarkerSchema = z.object({
  path: z.string(),
  /** A hash of the line. */
  code: z.string(),
  /** Tiny hashes of the line's words, by which it is still known after an edit. */
  words: z.array(z.string()),
  /** The name of the function around the line, and a hash of that function or block. */
  scope: z.string(),
  span: z.string(),
  finder: z.string(),
  kind: z.string(),
  severity: z.enum(SEVERITIES),
  title: z.string(),
  /** The head at which the thread was opened. */
  commit: z.string(),
  /** For a finding that spans files: a hash of what it says, which holds when it moves to another line. */
  gist: z.string().optional(),
  /** It was found with the whole project in view. */
  sawProject: z.boolean().optional(),
  basis: basisSchema.optional(),
});
export type ThreadMarker = z.infer<typeof threadMarkerSchema>;

export const SEVERITY_LABELS: Record<Severity, string> = { critical: 'Critical', major: 'Major', minor: 'Minor' };

const MAX_WORDS = 20;

export function lineHash(text: string): string {
  return shortHash(squeeze(text));
}

export function wordHash(word: string): string {
  return shortHash(word).slice(0, 3);
}

export function spanHash(file: SourceFile, line: number): string {
  const { start, end } = spanAround(file, line);
  return shortHash(squeeze(textOf(file, start, end)));
}

export function markerOf(
  finding: Finding,
  file: SourceFile | undefined,
  commit: string,
  sawProject: boolean,
): ThreadMarker {
  const { path, line, finder, kind, severity, title, basis } = finding;
  return {
    path,
    code: lineHash(finding.code),
    words: [...new Set(wordsIn(finding.code))].slice(0, MAX_WORDS).map(wordHash),
    scope: file?.outline.functions.findLast(({ name, start, end }) => name && start <= line && line <= end)?.name ?? '',
    span: file?.lines.length ? spanHash(file, line) : '',
    finder,
    kind,
    severity,
    title,
    commit,
    ...(basis && { basis }),
    ...(traitsOf(finder).spansFiles && { gist: gistOf(finding), sawProject }),
  };
}

/** Words that quote no code would fit any defect of their kind. */
function gistOf({ kind, explanation }: Finding): string | undefined {
  return explanation.includes('`') ? shortHash([kind, explanation.replace(/(:|\bline )\d+/gi, '')]) : undefined;
}

/** By commit, so that a link shows the same line after the next push. */
export function evidenceLinks({ evidence = [] }: Finding, { mergeRequest, refs }: Snapshot): string | undefined {
  const links = evidence.map((place) => placeLink(mergeRequest, refs.head_sha, place));
  return links.length > 0 ? `**See:** ${links.join(', ')}` : undefined;
}

export function threadBody(finding: Finding, marker: ThreadMarker, snapshot: Snapshot): string {
  return noteBody([
    `**${SEVERITY_LABELS[finding.severity]}: ${prose(finding.title)}**`,
    passage(finding.explanation),
    evidenceLinks(finding, snapshot),
    `**Fix:** ${passage(finding.advice)}`,
    finding.replacement && suggestion(finding.replacement.lines, finding.replacement.extraLines),
    `Kind: ${code(finding.kind)}`,
    writeMarker('finding', marker),
  ]);
}

export function reopenedReplyBody({ path, line }: Finding, commit: string): string {
  return noteBody([
    `Reopened: GitLab resolved this thread because a push changed its line. As of ${code(commit.slice(0, 8))} the defect is still there, at ${code(`${path}:${line}`)}.`,
    writeMarker('reopened', { commit }),
  ]);
}

export function fixedReplyBody(commit: string): string {
  return noteBody([
    `Resolved: as of ${code(commit.slice(0, 8))} this is fixed, or its code is gone.`,
    writeMarker('fixed', { commit }),
  ]);
}
