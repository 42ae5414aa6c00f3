import type { Report } from '../../review/report.js';
import { teamNotices } from '../../review/verdict.js';

/** Field by field, since programs rely on whatever is printed here. */
export function jsonReport(report: Report): Record<string, unknown> {
  const { complete, findings, skipped, model, finders, notices } = report;
  return {
    complete,
    findings: findings.map(
      ({ path, line, oldLine, severity, title, explanation, advice, code, finder, kind, evidence }) => ({
        path,
        line,
        oldLine,
        severity,
        title,
        explanation,
        advice,
        code,
        finder,
        kind,
        ...(evidence?.length ? { evidence } : {}),
      }),
    ),
    skipped: skipped.map(({ path, reason, intended }) => ({ path, reason, intended })),
    model,
    finders,
    notices: [...teamNotices(report), ...notices],
  };
}
