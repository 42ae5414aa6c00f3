import { count } from '../config/count.js';
import type { Finding } from '../finders/finding.js';
import type { DiffRefs } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import { noteUrl } from '../gitlab/web-urls.js';
import type { Skipped } from '../repository/change.js';
import type { Memory } from '../review/memory.js';
import type { Review } from '../review/review.js';
import { pathsByReason, SILENCE_IS_NO_PROOF, teamNotices, verdictOf } from '../review/verdict.js';
import { unconfirmedIn } from '../review/withhold.js';
import type { Thread } from './bot-notes.js';
import { guideBlocks } from './guide.js';
import { placeLink } from './links.js';
import { code, link, noteBody, passage, prose } from './markdown.js';
import { writeMarker } from './markers.js';
import type { Reconciliation } from './reconcile.js';
import type { SummaryState } from './summary-state.js';
import { evidenceLinks, SEVERITY_LABELS } from './thread.js';

// GitLab takes a note of a million characters. These keep the lists and the marker within that.
const MAX_LIST_LENGTH = 150_000;
const MAX_UNCONFIRMED_LENGTH = 50_000;
const MAX_MARKER_LENGTH = 400_000;

function summary(heading: string, blocks: (string | false)[], state: SummaryState): string {
  const marker = writeMarker('summary', state);
  const fitting = marker.length > MAX_MARKER_LENGTH ? writeMarker('summary', { ...state, memory: undefined }) : marker;
  return noteBody([`### nitless: ${heading}`, ...blocks, fitting]);
}

function commitAndModel(refs: DiffRefs, model: string): string {
  return `Commit ${code(refs.head_sha.slice(0, 8))}, model ${code(model)}.`;
}

export function progressSummary(refs: DiffRefs, model: string, state: SummaryState): string {
  return summary('Review in progress', [commitAndModel(refs, model)], state);
}

export function stoppedSummary(reason: string, memory: Memory | undefined): string {
  return summary('Review incomplete', [prose(reason), 'Comment `/review` to try again.'], { memory });
}

export interface Publication {
  review: Review;
  snapshot: Snapshot;
  state: SummaryState;
  maxThreads: number;
}

export const STILL_OPEN = '**Still open from earlier reviews**';

export function dismissedNotice(amount: number): string {
  return `Not listed: ${count(amount, 'finding')} whose thread a person resolved.`;
}

export function reviewSummary(
  { review, snapshot, state }: Publication,
  { entries, withheld, standing }: Reconciliation,
  { whyNoThread, hasStaleSummary }: { whyNoThread: (finding: Finding) => string; hasStaleSummary: boolean },
): string {
  const { refs, mergeRequest } = snapshot;
  const urlOf = ({ note }: Thread): string => noteUrl(mergeRequest, note.id);
  const open = entries.filter(({ thread }) => thread?.status !== 'dismissed');
  const dismissed = entries.length - open.length;
  const gaps = review.skipped.filter(({ intended }) => !intended);
  const leftOut = review.skipped.filter(({ intended }) => intended);
  const verdict = verdictOf({ ...review, findings: open.map(({ finding }) => finding) }, dismissed + standing.length);
  const earlier = standing.map(
    (thread) =>
      `- **${SEVERITY_LABELS[thread.marker.severity]}** ${link(code(thread.marker.path), urlOf(thread))}: ${prose(thread.marker.title)}`,
  );
  const next = state.waiting
    ? 'The review is waiting for the model, and will finish by itself.'
    : 'Comment `/review` to continue from here.';
  return summary(
    verdict,
    [
      within(
        open.map(({ finding, thread }) =>
          thread ? findingItem(finding, urlOf(thread)) : itemInFull(finding, snapshot, whyNoThread(finding)),
        ),
        '\n',
      ),
      earlier.length > 0 && `${STILL_OPEN}\n\n${earlier.join('\n')}`,
      unconfirmedBlock(unconfirmedIn(withheld), snapshot),
      dismissed > 0 && dismissedNotice(dismissed),
      ...teamNotices({ ...review, withheld }).map(prose),
      gaps.length > 0 && `**Not fully reviewed**\n\n${skippedList(gaps)}\n\n${next}`,
      ...guideBlocks(review, snapshot),
      leftOut.length > 0 && `**${count(leftOut.length, 'file')} skipped on purpose**\n\n${skippedList(leftOut)}`,
      hasStaleSummary && "This replaces the summary by the bot's earlier token, which this token may not edit.",
      [
        commitAndModel(refs, review.model),
        `Finders: ${review.finders.join(', ') || 'none'}.`,
        ...review.notices.map(prose),
        SILENCE_IS_NO_PROOF,
      ].join(' '),
    ],
    state,
  );
}

function findingItem(finding: Finding, url?: string): string {
  const place = code(`${finding.path}:${finding.line}`);
  return `- **${SEVERITY_LABELS[finding.severity]}** ${url ? link(place, url) : place}: ${prose(finding.title)}`;
}

function itemInFull(finding: Finding, snapshot: Snapshot, whyNoThread: string): string {
  const lines = [
    `${findingItem(finding)}. ${passage(finding.explanation)}`,
    evidenceLinks(finding, snapshot),
    `**Fix:** ${passage(finding.advice)}`,
    `Kind: ${code(finding.kind)}. No thread: ${whyNoThread}.`,
  ];
  // Indented, a block of code stays inside its item.
  return lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ');
}

function unconfirmedBlock(claims: readonly Finding[], snapshot: Snapshot): string | false {
  const items = claims.map((claim) => {
    const place = placeLink(snapshot.mergeRequest, snapshot.refs.head_sha, claim);
    return `- ${place}: ${prose(claim.title)}. ${prose(claim.explanation)}`;
  });
  const heading = `<summary>${count(claims.length, 'unconfirmed claim')} by the model, which may well be wrong</summary>`;
  return claims.length > 0 && `<details>${heading}\n\n${within(items, '\n', MAX_UNCONFIRMED_LENGTH)}\n\n</details>`;
}

function skippedList(skipped: readonly Skipped[]): string {
  const groups = pathsByReason(skipped);
  return groups
    .map(([reason, paths]) => `- ${within(paths.map(code), ', ', MAX_LIST_LENGTH / groups.length)}: ${prose(reason)}`)
    .join('\n');
}

function within(items: readonly string[], separator: string, maxLength: number = MAX_LIST_LENGTH): string {
  let length = 0;
  const fitting = items.filter((item) => {
    length += item.length + separator.length;
    return length <= maxLength;
  });
  return [...fitting, ...(fitting.length < items.length ? [`and ${items.length - fitting.length} more`] : [])].join(
    separator,
  );
}
