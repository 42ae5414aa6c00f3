import { loadSettings, readSources } from '../config/settings.js';
import { type Checks, check } from '../setup/check.js';
import { checkSettings } from '../setup/check-settings.js';
import { diagnose, untilBroken } from '../setup/diagnose.js';
import { EXIT } from './exit-codes.js';
import { printChecks } from './print-checks.js';
import { openTeamDefaults } from './team-file.js';
import { showProgress } from './terminal.js';
import { promptsVersion } from './wiring.js';

export async function doctor(target: string | undefined): Promise<number> {
  const sources = readSources();
  // First, since a misspelt name may be why the settings do not load.
  await printChecks(checkSettings(sources));
  const settings = loadSettings(sources.environment);
  const failures =
    (await printChecks(untilBroken('Setting', checkTeamDefaults(settings.TEAM_DEFAULTS)))) +
    (await printChecks(diagnose(settings, target, showProgress, promptsVersion())));
  console.log(failures === 0 ? '\nNo check failed.' : `\n${failures} ${failures === 1 ? 'check' : 'checks'} failed.`);
  return failures === 0 ? EXIT.reviewed : EXIT.usage;
}

async function* checkTeamDefaults(path: string | undefined): Checks {
  if (!path) return;
  const { problems = [] } = await openTeamDefaults(path);
  yield check('ok', 'Setting', `Every project starts from ${path}.`);
  for (const problem of problems) yield check('warn', 'Setting', `${path}: ${problem}`);
}
