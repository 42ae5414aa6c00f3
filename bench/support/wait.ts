import { setTimeout as sleep } from 'node:timers/promises';

/** False when the time ran out first. */
export async function becomesTrue(check: () => boolean | Promise<boolean>, withinMs: number): Promise<boolean> {
  const deadline = performance.now() + withinMs;
  while (!(await check())) {
    if (performance.now() > deadline) return false;
    await sleep(25);
  }
  return true;
}

export async function waitFor(
  what: string,
  check: () => boolean | Promise<boolean>,
  withinMs = 120_000,
): Promise<void> {
  if (!(await becomesTrue(check, withinMs))) throw new Error(`Waited ${withinMs / 1000} s in vain for ${what}.`);
}
