/** One line of what `doctor` or `connect` reports. Only `fail` makes the command fail. */
export interface Check {
  status: 'ok' | 'warn' | 'skip' | 'fail';
  subject: string;
  /** For anything but `ok`, the cause and the fix. */
  message: string;
}

export type Checks = AsyncGenerator<Check, void>;

const NAMES_SHOWN = 5;

export function check(status: Check['status'], subject: string, message: string): Check {
  return { status, subject, message };
}

export function pathsOf(owners: readonly { path: string }[]): string {
  const shown = owners.slice(0, NAMES_SHOWN).map(({ path }) => path);
  const rest = owners.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
