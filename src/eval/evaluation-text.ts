import { count } from '../config/count.js';
import type { Evaluation, Source } from './evaluation.js';
import type { Thread } from './journal.js';
import { BASELINE } from './run-cases.js';
import type { Score, Share } from './score.js';

const HEADINGS = ['', 'Caught', 'Precision', 'Clean silent', 'Pairs right', 'Tokens', 'Seconds'];
const NOT_ALL_WRONG =
  'Precision counts every other thread as wrong. A real commit may hold an unlabelled bug: read them.';

export function evaluationText(evaluation: Evaluation): string {
  const { model, cases, overall, finders, kinds, baseline, catches, misses, falseAlarms, incomplete, unread } =
    evaluation;
  const isReal = evaluation.commits > 0;
  const rows = [
    HEADINGS,
    rowOf('overall', overall),
    ...Object.entries(finders).map(([name, score]) => rowOf(`by ${name}`, score)),
    ...Object.entries(kinds).map(([kind, score]) => rowOf(`on ${kind}`, score)),
    ...(baseline ? [rowOf(BASELINE, baseline)] : []),
  ];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return [
    list(
      'Missed',
      misses.map(({ id, path, start, what }) => `${id}  ${path}:${start}  ${what}`),
    ),
    list('Caught', catches.map(threadLine)),
    list(isReal ? 'Other threads, to be read' : 'False alarms', falseAlarms.map(threadInFull)),
    list('Dropped', dropCounts(evaluation)),
    list(
      'Reviewed only in part',
      incomplete.map((id) =>
        [id, ...unread.filter((file) => file.id === id).map(({ path, reason }) => `${path}: ${reason}`)].join('\n    '),
      ),
    ),
    `${count(cases, 'case')}, model ${model}. In brackets: 95% intervals.`,
    rows
      .map((row) =>
        row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
    totals(evaluation),
    isReal && falseAlarms.length > 0 && NOT_ALL_WRONG,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function totals({ overall: { caught }, cleanChanges, commits, cases, reviewSeconds }: Evaluation): string {
  const { threads, addedLines, threadsPer100Cases, threadsPer1000Lines } = cleanChanges;
  const noun = commits === cases ? 'ordinary commit' : 'clean change';
  return [
    caught.total > 0 && `Caught ${caught.hits} of ${count(caught.total, 'bug')}.`,
    threadsPer100Cases !== null &&
      `${count(threads, 'thread')} on the ${addedLines} added lines of ${count(cleanChanges.cases, noun)}: ` +
        `${threadsPer100Cases.toFixed(1)} for each 100 ${noun}s, ${(threadsPer1000Lines ?? 0).toFixed(1)} for each 1,000 lines.`,
    `The reviews took ${reviewSeconds.toFixed(0)} s added up, ${(reviewSeconds / cases).toFixed(1)} s each.`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** By finder and reason. The JSON has each one, with the model's grounds. */
function dropCounts({ dropped }: Evaluation): string[] {
  const labels = dropped.map(({ finder, reason }) => `${finder}: ${reason.replace(/: .*/s, '')}`);
  return [...new Set(labels)].sort().map((label) => `${label} (${labels.filter((each) => each === label).length})`);
}

function threadLine({ id, path, line, title, finders }: Thread & Source): string {
  return `${id}  ${path}:${line}  ${title} (${finders.join(', ')})`;
}

function threadInFull(thread: Thread & Source): string {
  const { repo, commit, explanation, advice, excerpt = [] } = thread;
  const words = [commit && `${repo ?? ''} ${commit}`.trim(), explanation, advice].filter(Boolean);
  const code = excerpt.map(
    ({ line, text }) => `${line === thread.line ? '>' : ' '} ${String(line).padStart(5)}  ${text}`,
  );
  return [threadLine(thread), ...words, ...code].join('\n    ');
}

function list(heading: string, items: readonly string[]): string {
  return items.length > 0 ? [`${heading}:`, ...items.map((item) => `  ${item}`)].join('\n') : '';
}

function rowOf(label: string, { caught, precision, cleanSilent, pairsRight, tokens, seconds }: Score): string[] {
  return [label, ...[caught, precision, cleanSilent, pairsRight].map(shareText), String(tokens), seconds.toFixed(0)];
}

function shareText({ hits, total, low, high }: Share): string {
  const percent = (share: number): number => Math.round(share * 100);
  return total === 0 ? '-' : `${hits}/${total} ${percent(hits / total)}% [${percent(low)}-${percent(high)}]`;
}
