import type { Report } from '../../review/report.js';
import { teamNotices } from '../../review/verdict.js';
import { unconfirmedIn } from '../../review/withhold.js';
import { TEAM_FILE } from '../../team/schema.js';
import type { Severity } from '../../team/severity.js';
import { manifest } from '../manifest.js';
import { withFingerprints } from './fingerprints.js';

const LEVELS: Record<Severity, string> = { critical: 'error', major: 'warning', minor: 'note' };

/** SARIF 2.1.0. */
export function sarifReport(report: Report): object {
  const { complete, findings, skipped, teamProblem, teamFile = TEAM_FILE, isRuleLost, notices, withheld } = report;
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
        toolExecutionNotifications: [
          ...skipped.map(({ path, reason, intended }) => notification(intended ? 'note' : 'error', reason, path)),
          ...(teamProblem ? [notification(isRuleLost ? 'error' : 'warning', teamProblem, teamFile)] : []),
          ...unconfirmedIn(withheld).map(({ path, line, title, explanation }) =>
            notification('note', `Unconfirmed, on line ${line}: ${title}. ${explanation}`, path),
          ),
          ...[...teamNotices({ withheld }), ...notices].map((notice) => notification('note', notice)),
        ],
      },
    ],
    results: withFingerprints(findings).map(
      ({ path, line, severity, title, explanation, advice, kind, fingerprint, evidence }) => ({
        ruleId: kind,
        level: LEVELS[severity],
        message: message(`${title}. ${explanation} Fix: ${advice}`),
        locations: [location({ path, line })],
        relatedLocations: evidence?.map((place, id) => ({ id, ...location(place) })),
        partialFingerprints: { 'nitless/v1': fingerprint },
      }),
    ),
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

function location({ path, line }: { path: string; line: number }): object {
  return { physicalLocation: { artifactLocation: artifact(path), region: { startLine: line } } };
}

function notification(level: string, text: string, path?: string): object {
  const locations = path === undefined ? undefined : [{ physicalLocation: { artifactLocation: artifact(path) } }];
  return { level, message: message(text), locations };
}

/** In SARIF, single braces are placeholders and `[text](target)` is a link. */
function message(text: string): object {
  return { text: text.replace(/[{}]/g, '$&$&').replaceAll('](', '] (') };
}

function artifact(path: string): object {
  return { uri: path.toWellFormed().split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' };
}
