import { decodeTyped } from '../../config/decode-text.js';
import type { Change } from '../change.js';
import { maskSecrets } from '../secret-scan.js';
import { parseTeamSettings } from './parse-settings.js';
import { TEAM_FILE, type TeamSettings, teamSettingsSchema } from './schema.js';

/** What a project has laid down for its reviews. */
export interface Team extends TeamSettings {
  /** Why the defaults apply, if the file is broken. */
  problem?: string;
  file?: string;
  isRuleLost?: boolean;
}

const MAX_PROBLEMS = 5;

export function defaultTeam(): Team {
  return teamSettingsSchema.parse({});
}

export async function loadTeam(readTarget: Change['readTarget']): Promise<Team> {
  const content = await readTarget?.(TEAM_FILE);
  if (content === undefined) return defaultTeam();
  const { text } = decodeTyped(content);
  const parsed = parseTeamSettings(await maskSecrets(TEAM_FILE, text));
  if ('settings' in parsed) return parsed.settings;
  const { problems } = parsed;
  const sentences = problems.slice(0, MAX_PROBLEMS).map((problem) => (problem.endsWith('?') ? problem : `${problem}.`));
  const more = problems.length > MAX_PROBLEMS ? [`And ${problems.length - MAX_PROBLEMS} more.`] : [];
  const problem = [`\`${TEAM_FILE}\` is broken, so the defaults apply.`, ...sentences, ...more].join(' ');
  return { ...defaultTeam(), problem, isRuleLost: true };
}
