import { setTimeout as sleep } from 'node:timers/promises';
import type { ServeProcess } from '../support/serve-process.js';
import type { Journal } from './journal.js';
import type { Random } from './random.js';
import { forward, type Message, startRelay } from './relay.js';

const FAULT_RATE = 0.35;
const FAULTS = ['dropped', 'doubled', 'late', 'out of order'] as const;

/** The load balancer in front of the receivers, and a bad one. As with GitLab, a hook that fails is not sent again. */
export class HookFaults {
  isOn = false;
  inFlight = 0;
  private readonly faults: Generator<(typeof FAULTS)[number], never>;
  private overtaken: Message[] = [];

  constructor(
    private readonly receivers: readonly ServeProcess[],
    private readonly random: Random,
    private readonly journal: Journal,
  ) {
    this.faults = random.stream('deck').deck(FAULTS);
  }

  listen(): Promise<string> {
    // Answered at once, as the stand-in sends one hook at a time and a real GitLab does not.
    return startRelay(async (message) => {
      this.take(message);
      return { status: 200 };
    });
  }

  stop(): void {
    this.isOn = false;
    void this.deliver(this.overtaken.splice(0));
  }

  private take(message: Message): void {
    const fault = this.isOn && this.random.chance(FAULT_RATE) ? this.faults.next().value : undefined;
    if (fault) this.journal.fault(`hook: ${fault}`);
    if (fault === 'dropped') return;
    if (fault === 'out of order') this.overtaken.unshift(message);
    else if (fault === 'late') void this.deliver([message], this.random.between(2000, 10_000));
    else void this.deliver([message, ...this.overtaken.splice(0)]);
    if (fault === 'doubled') void this.deliver([message], this.random.pick([0, 3000]));
  }

  private async deliver(messages: readonly Message[], delayMs = 0): Promise<void> {
    this.inFlight += 1;
    await sleep(delayMs);
    for (const message of messages) {
      const receiver = this.random.pick(this.receivers);
      const status = receiver ? (await forward(receiver.url, message)).status : 502;
      if (status === 502 || status === 503) this.journal.fault('hook: lost to a dead receiver or Redis');
      else if (status >= 300) this.journal.breach(`${receiver?.name} answered a hook with ${status}`);
    }
    this.inFlight -= 1;
  }
}
