import type { Checks } from '../setup/check.js';
import { paint, printable } from './terminal.js';

const COLOURS = { ok: 'green', warn: 'yellow', skip: 'dim', fail: 'red' } as const;

/** Prints each as it comes, and gives the number that failed. */
export async function printChecks(checks: Checks): Promise<number> {
  let failures = 0;
  for await (const { status, subject, message } of checks) {
    if (status === 'fail') failures += 1;
    console.log(`${paint(COLOURS[status], status.padEnd(4))}  ${printable(`${subject.padEnd(7)}  ${message}`)}`);
  }
  return failures;
}
