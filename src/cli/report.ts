import type { Finding, Severity } from '../review/finding.js';
import type { Review } from '../review/review.js';
import { pathsByReason, verdictOf } from '../review/verdict.js';
import { paint, printable } from './terminal.js';

const COLOURS = { critical: 'red', major: 'yellow', minor: 'cyan' } as const satisfies Record<Severity, string>;
const MAX_CODE_WIDTH = 200;

export function textReport(review: Review): string {
  const skipped = pathsByReason(review.skipped).map(([reason, paths]) => printable(`  ${paths.join(', ')}: ${reason}`));
  const verdict = `${paint('bold', `${verdictOf(review)}.`)} Model: ${review.model}. Finders: ${review.finders.join(', ')}.`;
  return [
    ...review.findings.map(findingText),
    ...(skipped.length > 0 ? [['Not fully reviewed, or skipped:', ...skipped].join('\n')] : []),
    verdict,
  ].join('\n\n');
}

function findingText({ path, line, severity, title, code, explanation, advice }: Finding): string {
  const shown = code.trim().length > MAX_CODE_WIDTH ? `${code.trim().slice(0, MAX_CODE_WIDTH)}…` : code.trim();
  return [
    `${paint('bold', printable(`${path}:${line}`))}  ${paint(COLOURS[severity], severity)}  ${printable(title)}`,
    `  ${paint('dim', `${line} |`)} ${printable(shown)}`,
    `  ${printable(explanation)}`,
    `  Fix: ${printable(advice)}`,
  ].join('\n');
}

/** Field by field, since programs rely on whatever is printed here. */
export function jsonReport({ complete, findings, skipped, model, finders }: Review): string {
  const report = {
    complete,
    findings: findings.map(({ path, line, severity, title, explanation, advice, code, finder, kind }) => ({
      path,
      line,
      severity,
      title,
      explanation,
      advice,
      code,
      finder,
      kind,
    })),
    skipped: skipped.map(({ path, reason, intended }) => ({ path, reason, intended })),
    model,
    finders,
  };
  return JSON.stringify(report, null, 2);
}
