import type { SourceFile } from '../code/source-file.js';
import { areAlike, hasShifted } from '../finders/basis.js';
import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import type { Review } from '../review/review.js';
import type { Withheld } from '../review/withhold.js';
import type { Thread } from './bot-notes.js';
import { isSecret, type SameSecret } from './same-secret.js';
import { lineHash, markerOf, spanHash, type ThreadMarker, wordHash } from './thread.js';

export interface Entry {
  finding: Finding;
  marker: ThreadMarker;
  thread?: Thread;
}

export interface Reconciliation {
  /** One for each finding, in the review's order, and for each withheld one that has a thread from before. */
  entries: Entry[];
  /** The other withheld ones. */
  withheld: Withheld[];
  /** Open or outdated threads whose defect is fixed or gone. */
  fixed: Thread[];
  /** Open threads that this review neither found again nor can call fixed. */
  standing: Thread[];
  /** Every thread of the bot's, whatever its status. */
  all: readonly Thread[];
}

/** A thread, and where its code is now. */
interface Traced {
  thread: Thread;
  /** Undefined when no reviewed file goes by a name that the thread knows. */
  file: SourceFile | undefined;
  /** The lines of that file that still read as the thread's line did. */
  lines: number[];
  /** Where GitLab shows the thread, unless it is outdated. */
  shownAt: number | undefined;
}

const MIN_SHARED_WORDS = 0.5;
const NEARBY_LINES = 10;
/** Reasons for skipping a file that also mean that the change no longer holds the code. */
const GONE = ['deleted', 'no line changed'];

/** From the surest sign that a thread and a finding are about one defect to the least sure. */
const SIGNS: ((traced: Traced, entry: Entry) => boolean)[] = [
  ({ file, shownAt }, { finding }) => file?.path === finding.path && shownAt === finding.line,
  ({ file, thread }, { marker }) =>
    file?.path === marker.path && thread.marker.code === marker.code && thread.marker.scope === marker.scope,
  // The function or the file was renamed, or the code moved to another file.
  ({ lines, thread }, { marker }) => lines.length === 0 && thread.marker.code === marker.code,
  // The first use of a missing name was taken out, and the next one stands for it now.
  ({ file, thread: { marker: old } }, { marker }) =>
    file?.path === marker.path && old.gist !== undefined && old.gist === marker.gist,
  // The model points at the next line this time.
  ({ file, lines }, { finding }) =>
    file?.path === finding.path && lines.some((line) => Math.abs(line - finding.line) <= 1),
  // The line was edited, and the defect is still in it.
  ({ file, lines, thread: { marker: old } }, { marker }) =>
    lines.length === 0 &&
    (!file || file.path === marker.path) &&
    old.scope === marker.scope &&
    sharedWords(old, marker) >= MIN_SHARED_WORDS &&
    (old.kind === marker.kind || traitsOf(old.finder).hasLooseKinds === true),
  isRetold,
];

/** The model tells of the same names from another line: a nearby one, or the other end of a break. */
function isRetold({ file, lines, thread: { marker: old } }: Traced, { finding, marker }: Entry): boolean {
  const { basis, path, line, evidence = [] } = finding;
  if (!basis || old.finder !== finding.finder || lines.length === 0) return false;
  // The first release kept only the words of the line.
  const isAlike = old.basis
    ? areAlike(old.basis, basis)
    : basis.names.some((name) => old.words.includes(wordHash(name)));
  const isNearby = old.scope ? old.scope === marker.scope : lines.some((at) => Math.abs(at - line) <= NEARBY_LINES);
  const citesThread = evidence.some((spot) => spot.path === file?.path && lines.includes(spot.line));
  return isAlike && (citesThread || (file?.path === path ? isNearby : old.basis?.paths.includes(path) === true));
}

/** However alike their lines, these are two defects, and resolving the one must not hide the other. */
function differ(
  { thread, file, shownAt, lines }: Traced,
  { finding, marker: now }: Entry,
  sameSecret: SameSecret,
): boolean {
  const { marker, status } = thread;
  if (isSecret(marker) !== isSecret(finding)) return true;
  // With no values to compare, only a line that no push has touched is known to hold the same one.
  if (isSecret(finding)) return !(sameSecret(thread, finding) ?? shownAt === finding.line);
  // A check says the same of the same defect, so other words about another line are news.
  const isOtherBreak = marker.gist !== now.gist && marker.code !== now.code && shownAt !== finding.line;
  const isByOneCheckSet = marker.finder === now.finder && traitsOf(now.finder).spansFiles === true;
  // Whatever a deleted file breaks is one defect.
  if (isByOneCheckSet && isOtherBreak && lines.length > 0 && file?.diff.status !== 'deleted') return true;
  const isByOneRuleSet = marker.finder === finding.finder && traitsOf(marker.finder).hasExactKinds === true;
  return status === 'dismissed' && isByOneRuleSet && marker.kind !== finding.kind;
}

export function reconcile(
  review: Review,
  threads: readonly Thread[],
  head: string,
  sameSecret: SameSecret,
): Reconciliation {
  const blamed = new Set([...review.findings, ...review.withheld].map(({ path }) => path));
  const read = [...review.deleted.filter(({ path }) => blamed.has(path)), ...review.files];
  const files = new Map([
    ...read.map((file) => [file.diff.oldPath, file] as const),
    ...read.map((file) => [file.path, file] as const),
  ]);
  // A finding that is withheld is still there, and its thread must not be called fixed.
  const entries = [...review.findings, ...review.withheld].map(
    (finding): Entry => ({
      finding,
      marker: markerOf(finding, files.get(finding.path), head, review.reach.sawProject),
    }),
  );
  // A defect that comes back after the bot resolved its thread is news.
  const free = new Set(threads.filter(({ status }) => status !== 'fixed').map((thread) => trace(thread, files, head)));
  const holdsSameSecret = ({ thread }: Traced, { finding }: Entry): boolean => sameSecret(thread, finding) === true;
  for (const sign of [...SIGNS, holdsSameSecret]) {
    for (const traced of free) {
      const entry = entries.find(
        (candidate) => !candidate.thread && sign(traced, candidate) && !differ(traced, candidate, sameSecret),
      );
      if (!entry) continue;
      entry.thread = traced.thread;
      free.delete(traced);
    }
  }
  const open = [...free].filter(({ thread }) => thread.status !== 'dismissed');
  const fixed = open.filter((traced) => isFixed(traced, review)).map(({ thread }) => thread);
  const standing = open
    .map(({ thread }) => thread)
    .filter((thread) => thread.status !== 'outdated' && !fixed.includes(thread));
  const withheld = review.withheld.filter(
    (finding) => !entries.some((entry) => entry.finding === finding && entry.thread),
  );
  const hidden = new Set<Finding>(withheld);
  return { entries: entries.filter(({ finding }) => !hidden.has(finding)), withheld, fixed, standing, all: threads };
}

function trace(thread: Thread, files: ReadonlyMap<string, SourceFile>, head: string): Traced {
  const { marker, note } = thread;
  const file = files.get(note.position?.new_path ?? '') ?? files.get(marker.path);
  const shownAt = note.position?.head_sha === head ? (note.position.new_line ?? undefined) : undefined;
  const isOnRemovedLine = note.position ? !note.position.new_line : false;
  const candidates = isOnRemovedLine
    ? [...(file?.removed.values() ?? [])].flat()
    : (file?.lines ?? []).map((text, index) => ({ text, newLine: index + 1 }));
  const scopes = file?.outline.functions.filter(({ name }) => name && name === marker.scope) ?? [];
  const isInScope = (line: number): boolean =>
    marker.scope === '' || scopes.some(({ start, end }) => start <= line && line <= end);
  const lines = candidates
    .filter(({ text, newLine }) => isInScope(newLine) && lineHash(text) === marker.code)
    .map(({ newLine }) => newLine);
  return { thread, file, shownAt, lines: shownAt === undefined ? lines : [shownAt] };
}

function sharedWords(a: ThreadMarker, b: ThreadMarker): number {
  return a.words.filter((word) => b.words.includes(word)).length / Math.max(a.words.length, b.words.length, 1);
}

/** GitLab's "outdated" plays no part: it only says that a line was touched. */
function isFixed({ thread: { marker, status, note }, file, lines }: Traced, review: Review): boolean {
  const { isEveryFileRead, sawProject, failedFinders } = review.reach;
  if (!isEveryFileRead || status === 'reopened' || failedFinders.includes(marker.finder)) return false;
  // Also where its own file is gone, as a deletion can be the very defect.
  if (marker.sawProject && !(sawProject && review.finders.includes(marker.finder))) return false;
  if (!file)
    return review.skipped.every(
      ({ path, reason }) => GONE.includes(reason) || ![marker.path, note.position?.new_path].includes(path),
    );
  if (!review.finders.includes(marker.finder)) return false;
  const { fixedBy = 'edit-nearby' } = traitsOf(marker.finder);
  if (lines.length === 0 || fixedBy === 'silence') return true;
  if (fixedBy === 'silence-on-whole-file') return !file.partial;
  if (marker.basis && hasShifted(marker.basis, review.files)) return true;
  // A model that changes its mind fixes nothing.
  return fixedBy === 'edit-nearby' && lines.every((line) => spanHash(file, line) !== marker.span);
}
