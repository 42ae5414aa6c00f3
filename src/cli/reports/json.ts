import type { Finding } from '../../finders/finding.js';
import type { Report } from '../../review/report.js';
import { teamNotices } from '../../review/verdict.js';
import { unconfirmedIn } from '../../review/withhold.js';

/** Field by field, since programs rely on whatever is printed here. */
export function jsonReport(report: Report): Record<string, unknown> {
  const { complete, findings, withheld, skipped, model, finders, notices, guide, unmet } = report;
  const unconfirmed = unconfirmedIn(withheld);
  return {
    complete,
    findings: findings.map(fieldsOf),
    ...(unconfirmed.length > 0 ? { unconfirmed: unconfirmed.map(fieldsOf) } : {}),
    ...(unmet?.length ? { unmet } : {}),
    ...(guide ? { guide } : {}),
    skipped: skipped.map(({ path, reason, intended }) => ({ path, reason, intended })),
    model,
    finders,
    notices: [...teamNotices(report), ...notices],
  };
}

function fieldsOf(finding: Finding): object {
  const { path, line, oldLine, severity, title, explanation, advice, code, finder, kind, evidence } = finding;
  const fields = { path, line, oldLine, severity, title, explanation, advice, code, finder, kind };
  return evidence?.length ? { ...fields, evidence } : fields;
}
