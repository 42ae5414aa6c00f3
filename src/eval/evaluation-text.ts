import { count } from '../config/count.js';
import type { Evaluation } from './evaluation.js';
import { BASELINE } from './run-cases.js';
import type { Score, Share } from './score.js';

const HEADINGS = ['', 'Caught', 'Precision', 'Clean silent', 'Pairs right', 'Tokens', 'Seconds'];

export function evaluationText(evaluation: Evaluation): string {
  const { model, cases, overall, finders, kinds, baseline, cleanChanges, misses, falseAlarms, incomplete } = evaluation;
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
    list(
      'False alarms',
      falseAlarms.map(
        ({ id, path, line, title, finders }) => `${id}  ${path}:${line}  ${title} (${finders.join(', ')})`,
      ),
    ),
    list('Reviewed only in part', incomplete),
    `${count(cases, 'case')}, model ${model}. In brackets: 95% intervals.`,
    rows
      .map((row) =>
        row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
    `${count(cleanChanges.threads, 'thread')} on the ${cleanChanges.addedLines} added lines of the clean changes.`,
  ]
    .filter(Boolean)
    .join('\n\n');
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
