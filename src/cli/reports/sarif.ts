import type { Severity } from '../../review/finding.js';
import type { Report } from '../../review/review.js';
import { manifest } from '../manifest.js';
import { withFingerprints } from './fingerprints.js';

const LEVELS: Record<Severity, string> = { critical: 'error', major: 'warning', minor: 'note' };

/** SARIF 2.1.0. */
export function sarifReport({ complete, findings, skipped }: Report): object {
  const titles = new Map(findings.map(({ kind, title }) => [kind, title]));
  const run = {
    tool: {
      driver: {
        name: 'nitless',
        version: manifest.version,
        rules: [...titles].map(([id, text]) => ({ id, shortDescription: { text } })),
      },
    },
    invocations: [
      {
        executionSuccessful: complete,
        toolExecutionNotifications: skipped.map(({ path, reason, intended }) => ({
          level: intended ? 'note' : 'error',
          message: message(reason),
          locations: [{ physicalLocation: { artifactLocation: artifact(path) } }],
        })),
      },
    ],
    results: withFingerprints(findings).map(
      ({ path, line, severity, title, explanation, advice, kind, fingerprint }) => ({
        ruleId: kind,
        level: LEVELS[severity],
        message: message(`${title}. ${explanation} Fix: ${advice}`),
        locations: [{ physicalLocation: { artifactLocation: artifact(path), region: { startLine: line } } }],
        partialFingerprints: { 'nitless/v1': fingerprint },
      }),
    ),
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

/** In SARIF, single braces are placeholders and `[text](target)` is a link. */
function message(text: string): object {
  return { text: text.replace(/[{}]/g, '$&$&').replaceAll('](', '] (') };
}

function artifact(path: string): object {
  return { uri: path.toWellFormed().split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' };
}
