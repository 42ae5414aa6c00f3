import { readFile } from 'node:fs/promises';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { loadTeam, type Team } from '../review/team/team.js';

/** A team's file that is named on the command line. */
export async function loadTeamFile(path: string): Promise<Team> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the team's file: ${messageOf(error)}. Name a file in the form of .nitless.yml.`);
  });
  return loadTeam(async () => bytes);
}
