import type { Report } from '../../review/review.js';
import { fingerprintOf, withFingerprints } from './fingerprints.js';

/** GitLab's Code Quality report. It has no field for a failure, so each file that was not reviewed is an entry. */
export function codeQualityReport({ findings, skipped }: Report): object[] {
  return [
    ...withFingerprints(findings).map(({ path, line, severity, title, explanation, advice, kind, fingerprint }) => ({
      description: `${title}. ${explanation} Fix: ${advice}`,
      check_name: `nitless/${kind}`,
      fingerprint,
      severity,
      location: { path, lines: { begin: line } },
    })),
    ...skipped
      .filter(({ intended }) => !intended)
      .map(({ path, reason }) => ({
        description: `Review incomplete. ${reason}`,
        check_name: 'nitless/incomplete',
        fingerprint: fingerprintOf(path),
        severity: 'info',
        location: { path, lines: { begin: 1 } },
      })),
  ];
}
