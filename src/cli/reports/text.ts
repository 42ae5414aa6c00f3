import { guideSections, PLAIN, type Section, unmetSections } from '../../answer/guide/sections.js';
import { evidenceText, type Finding } from '../../finders/finding.js';
import type { Report } from '../../review/report.js';
import { pathsByReason, SILENCE_IS_NO_PROOF, teamNotices, verdictOf } from '../../review/verdict.js';
import { unconfirmedIn } from '../../review/withhold.js';
import type { Severity } from '../../team/severity.js';
import { paint, printable } from '../terminal.js';

const COLOURS = { critical: 'red', major: 'yellow', minor: 'cyan' } as const satisfies Record<Severity, string>;
const MAX_CODE_WIDTH = 200;

export function textReport(review: Report): string {
  const skipped = pathsByReason(review.skipped).map(([reason, paths]) => printable(`  ${paths.join(', ')}: ${reason}`));
  const unconfirmed = unconfirmedIn(review.withheld).map(({ path, line, title, explanation }) =>
    indented(`${path}:${line}  ${title}. ${explanation}`),
  );
  const means = review.finders.length > 0 ? ` Model: ${review.model}. Finders: ${review.finders.join(', ')}.` : '';
  const verdict = paint('bold', `${verdictOf(review)}.`) + means;
  const sections = (all: Section[]): string[] =>
    all.map(({ heading, items }) =>
      [`${heading}:`, ...items.map((item) => indented(item.replaceAll('\n', ' ')))].join('\n'),
    );
  return [
    ...sections(guideSections(review.guide, PLAIN)),
    ...review.findings.map(findingText),
    ...(unconfirmed.length > 0
      ? [['Unconfirmed claims by the model, which count for no gate:', ...unconfirmed].join('\n')]
      : []),
    ...sections(unmetSections(review.unmet, PLAIN)),
    ...(skipped.length > 0 ? [['Not fully reviewed, or skipped:', ...skipped].join('\n')] : []),
    [
      verdict,
      ...[...teamNotices(review), ...review.notices].map(printable),
      ...(review.findings.length === 0 && review.complete ? [SILENCE_IS_NO_PROOF] : []),
    ].join('\n'),
  ].join('\n\n');
}

function findingText(finding: Finding): string {
  const { path, line, oldLine, severity, title, kind, code, explanation, advice } = finding;
  const shown = code.trim().length > MAX_CODE_WIDTH ? `${code.trim().slice(0, MAX_CODE_WIDTH)}…` : code.trim();
  return [
    `${paint('bold', printable(`${path}:${line}`))}  ${paint(COLOURS[severity], severity)}  ${printable(title)}  ${paint('dim', printable(`[${kind}]`))}`,
    `  ${paint('dim', oldLine ? 'removed |' : `${line} |`)} ${printable(shown)}`,
    ...[explanation, evidenceText(finding)].filter(Boolean).map(indented),
    indented(`Fix: ${advice}`),
  ].join('\n');
}

function indented(text: string): string {
  return printable(text).replace(/^/gm, '  ');
}
