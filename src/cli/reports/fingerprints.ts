import { createHash } from 'node:crypto';
import { squeeze } from '../../code/syntax/lexemes.js';
import type { Finding } from '../../finders/finding.js';

export function fingerprintOf(...parts: (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}

/** From the path and the line's text, so that neither a move of the line nor new wording changes it. */
export function withFingerprints(findings: readonly Finding[]): (Finding & { fingerprint: string })[] {
  return findings.map((finding) => {
    const code = squeeze(finding.code);
    // GitLab shows only one of the entries that share a fingerprint.
    const twinsAbove = findings.filter(
      (other) => other.path === finding.path && other.line < finding.line && squeeze(other.code) === code,
    );
    return { ...finding, fingerprint: fingerprintOf(finding.path, code, twinsAbove.length) };
  });
}
