import { setTimeout as sleep } from 'node:timers/promises';
import type { Journal } from './journal.js';
import type { Random } from './random.js';
import { type Answer, forward, type Message, startRelay } from './relay.js';

const READ_FAULT_RATE = 0.02;
const WRITE_FAULT_RATE = 0.15;
const READ_FAULTS = ['429', '5xx', 'slow', 'connection cut'] as const;
const WRITE_FAULTS = [...READ_FAULTS, '502 after the write'] as const;
type Fault = (typeof WRITE_FAULTS)[number];

/** Stands between the bot and the stand-in. Each process gets its own way in, so that a write names its writer. */
export class GitLabFaults {
  isOn = false;
  isDown = false;
  writesUnderFaults = 0;
  lastWriteAt = performance.now();
  /** Called when a write has taken effect, before its writer has the answer. */
  afterWrite: ((writer: string, request: string) => void) | undefined;
  private readonly readFaults: Generator<Fault, never>;
  private readonly writeFaults: Generator<Fault, never>;

  constructor(
    private readonly gitlabUrl: string,
    private readonly random: Random,
    private readonly journal: Journal,
  ) {
    this.readFaults = random.stream('reads').deck(READ_FAULTS);
    this.writeFaults = random.stream('writes').deck(WRITE_FAULTS);
  }

  urlFor(processName: string): Promise<string> {
    return startRelay((message) => this.handle(processName, message));
  }

  private async handle(sender: string, message: Message): Promise<Answer | undefined> {
    if (this.isDown) return { status: 503 };
    // Git fetches with a POST.
    const isWrite = message.method !== 'GET' && !message.path.endsWith('/git-upload-pack');
    const request = `${message.method} ${message.path}`;
    const isHit = this.isOn && this.random.chance(isWrite ? WRITE_FAULT_RATE : READ_FAULT_RATE);
    const fault = isHit ? (isWrite ? this.writeFaults : this.readFaults).next().value : undefined;
    if (fault) this.journal.fault(`GitLab: ${fault}`, `${sender} ${request}`);
    if (fault === '429') return { status: 429, headers: { 'retry-after': '1' } };
    if (fault === '5xx') return { status: this.random.pick([500, 502, 503]) ?? 500 };
    // A slow write goes through even if its writer dies meanwhile.
    if (fault === 'slow') await sleep(this.random.between(500, 4000));

    const answer = await forward(this.gitlabUrl, message);
    if (isWrite && answer.status < 300) {
      this.lastWriteAt = performance.now();
      if (this.isOn) this.writesUnderFaults += 1;
      this.journal.note('write', `${sender} ${request}`);
      this.afterWrite?.(sender, request);
    }
    if (fault === 'connection cut') return undefined;
    return fault === '502 after the write' ? { status: 502 } : answer;
  }
}
