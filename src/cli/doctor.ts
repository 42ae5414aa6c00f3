import { loadSettings, readEnvironment } from '../config/settings.js';
import { diagnose } from '../setup/diagnose.js';
import { EXIT } from './exit-codes.js';
import { printChecks } from './print-checks.js';
import { showProgress } from './terminal.js';

export async function doctor(target: string | undefined): Promise<number> {
  const failures = await printChecks(diagnose(loadSettings(readEnvironment()), target, showProgress));
  console.log(failures === 0 ? '\nNo check failed.' : `\n${failures} ${failures === 1 ? 'check' : 'checks'} failed.`);
  return failures === 0 ? EXIT.reviewed : EXIT.usage;
}
