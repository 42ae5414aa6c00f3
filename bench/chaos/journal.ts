import { appendFileSync } from 'node:fs';

/** What was done to the bot, and how it answered. The file lines up with the processes' logs by `time`. */
export class Journal {
  readonly faults = new Map<string, number>();
  /** Promises broken on the spot, which the final state would not show. */
  readonly breaches: string[] = [];
  readonly exitsMs: number[] = [];
  readonly refusalsMs: number[] = [];

  constructor(private readonly file: string) {}

  note(event: string, detail = ''): void {
    appendFileSync(this.file, `${JSON.stringify({ time: Date.now(), event, detail })}\n`);
  }

  fault(kind: string, detail?: string): void {
    this.faults.set(kind, (this.faults.get(kind) ?? 0) + 1);
    this.note(kind, detail);
  }

  breach(what: string): void {
    this.breaches.push(what);
    this.note('breach', what);
  }
}
