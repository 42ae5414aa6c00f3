import { setTimeout as sleep } from 'node:timers/promises';
import { objectToBrokenCalls, type Stage } from '../support/stage.js';

/** Makes every call take this long, however many run at once. */
export function slowModelDown({ model }: Stage, callMs: number): void {
  model.answer = (input) => sleep(callMs, objectToBrokenCalls(input));
  model.fill = () => sleep(callMs, '');
}
