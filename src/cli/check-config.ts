import { TEAM_FILE } from '../review/team/schema.js';
import { EXIT } from './exit-codes.js';
import { loadTeamFile } from './team-file.js';
import { printable } from './terminal.js';

export async function checkConfig(file: string | undefined): Promise<number> {
  const { problem } = await loadTeamFile(file ?? TEAM_FILE);
  console.log(printable(problem ?? `${file ?? TEAM_FILE} is sound.`));
  return problem ? EXIT.usage : EXIT.reviewed;
}
