import { evidenceText } from '../../finders/finding.js';
import type { Report } from '../../review/report.js';
import { partialNotices } from '../../review/verdict.js';
import { TEAM_FILE } from '../../team/schema.js';
import { fingerprintOf, withFingerprints } from './fingerprints.js';

/** GitLab's Code Quality report. It has no field for a failure, so each file that was not reviewed is an entry. */
export function codeQualityReport({
  findings,
  skipped,
  teamProblem,
  teamFile = TEAM_FILE,
  isRuleLost,
  partial = [],
}: Report): object[] {
  return [
    ...withFingerprints(findings).map((finding) => ({
      description: `${finding.title}. ${finding.explanation} Fix: ${finding.advice} ${evidenceText(finding)}`.trimEnd(),
      check_name: `nitless/${finding.kind}`,
      fingerprint: finding.fingerprint,
      severity: finding.severity,
      location: { path: finding.path, lines: { begin: finding.line } },
    })),
    ...skipped
      .filter(({ intended }) => !intended)
      .map(({ path, reason }) => remark('incomplete', path, `Review incomplete. ${reason}`, fingerprintOf(path))),
    ...partial.map((path) => remark('partial', path, partialNotices([path]).join(''))),
    ...(teamProblem ? [{ ...remark('settings', teamFile, teamProblem), severity: isRuleLost ? 'major' : 'info' }] : []),
  ];
}

function remark(
  name: string,
  path: string,
  description: string,
  fingerprint: string = fingerprintOf(name, path, description),
): object {
  return {
    description,
    check_name: `nitless/${name}`,
    fingerprint,
    severity: 'info',
    location: { path, lines: { begin: 1 } },
  };
}
