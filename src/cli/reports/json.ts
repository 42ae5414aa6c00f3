import type { Report } from '../../review/review.js';

/** Field by field, since programs rely on whatever is printed here. */
export function jsonReport({ complete, findings, skipped, model, finders, notices }: Report): object {
  return {
    complete,
    findings: findings.map(({ path, line, oldLine, severity, title, explanation, advice, code, finder, kind }) => ({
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
    })),
    skipped: skipped.map(({ path, reason, intended }) => ({ path, reason, intended })),
    model,
    finders,
    notices,
  };
}
