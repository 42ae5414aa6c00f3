import { loadSettings, readSources } from '../config/settings.js';
import { checkSettings } from '../setup/check-settings.js';
import { diagnose } from '../setup/diagnose.js';
import { EXIT } from './exit-codes.js';
import { printChecks } from './print-checks.js';
import { showProgress } from './terminal.js';
import { promptsVersion } from './wiring.js';

export async function doctor(target: string | undefined): Promise<number> {
  const sources = readSources();
  // First, since a misspelt name may be why the settings do not load.
  await printChecks(checkSettings(sources));
  const failures = await printChecks(
    diagnose(loadSettings(sources.environment), target, showProgress, promptsVersion()),
  );
  console.log(failures === 0 ? '\nNo check failed.' : `\n${failures} ${failures === 1 ? 'check' : 'checks'} failed.`);
  return failures === 0 ? EXIT.reviewed : EXIT.usage;
}
