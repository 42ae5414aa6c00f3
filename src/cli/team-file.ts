import { readFile } from 'node:fs/promises';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { knownKinds } from '../finders/known.js';
import { readTeamFile, type Team, type TeamFile, teamFrom } from '../team/team.js';

/** A team's file that is named on the command line. */
export async function loadTeamFile(path: string): Promise<Team> {
  return teamFrom(await openTeamFile(path));
}

export async function openTeamFile(path: string): Promise<TeamFile> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the team's file: ${messageOf(error)}. Name a file in the form of .nitless.yml.`);
  });
  return readTeamFile(path, bytes, knownKinds);
}
