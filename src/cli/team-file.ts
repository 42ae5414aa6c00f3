import { readFile } from 'node:fs/promises';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { knownKinds } from '../finders/known.js';
import { asSentence, readTeamFile, type TeamFile } from '../team/team.js';

/** A team's file that is named on the command line, or by a setting. */
export async function openTeamFile(path: string, name: string = "the team's file"): Promise<TeamFile> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read ${name}: ${messageOf(error)}. Name a file in the form of .nitless.yml.`);
  });
  return readTeamFile(path, bytes, knownKinds);
}

/** A mistake here would reach every project, and none of them could mend it, so it is refused. */
export async function openTeamDefaults(path: string): Promise<TeamFile> {
  const found = await openTeamFile(path, 'TEAM_DEFAULTS');
  const { problems = [], weight = 'warning' } = found;
  if (weight === 'warning') return found;
  const list = problems.map((problem) => `  ${asSentence(problem)}`);
  throw new UsageError([`Fix ${path}, which TEAM_DEFAULTS names:`, ...list].join('\n'));
}
