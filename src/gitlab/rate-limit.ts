import { setTimeout as sleep } from 'node:timers/promises';

/** Shares of the limit. Background work slows down below the first, and leaves the second to reviews and commands. */
const PLENTY = 0.5;
const RESERVE = 0.2;
/** Below this share, every request slows down. */
const SCARCE = 0.1;
/** Someone is waiting for these requests, and a 429 would say how long to wait anyway. */
const MAX_REQUEST_DELAY_MS = 5000;
const USUAL_PERIOD_MS = 60_000;
const LONGEST_PERIOD_MS = 3_600_000;
/** About what one step of background work costs. */
const REQUESTS_PER_STEP = 3;

/** Spreads what is left of GitLab's rate limit over the time until it is renewed. */
export class RateLimit {
  private limit = 0;
  private remaining = 0;
  private renewedAt = 0;

  /** A GitLab with no throttle sends none of these headers. */
  observe(headers: Headers): void {
    const numberIn = (name: string): number => Number.parseInt(headers.get(`ratelimit-${name}`) ?? '', 10);
    const remaining = numberIn('remaining');
    if (!(remaining >= 0)) return;
    this.remaining = remaining;
    this.limit = numberIn('limit') || Math.max(this.limit, remaining);
    // By GitLab's clock, which may differ from ours.
    const leftMs = numberIn('reset') * 1000 - (Date.parse(headers.get('date') ?? '') || Date.now());
    this.renewedAt = Date.now() + (Number.isNaN(leftMs) ? USUAL_PERIOD_MS : Math.min(leftMs, LONGEST_PERIOD_MS));
  }

  get requestDelayMs(): number {
    if (this.remaining > this.limit * SCARCE) return 0;
    return Math.min(this.leftMs / (this.remaining + 1), MAX_REQUEST_DELAY_MS);
  }

  get backgroundDelayMs(): number {
    if (this.remaining > this.limit * PLENTY) return 0;
    return this.leftMs / Math.max((this.remaining - this.limit * RESERVE) / REQUESTS_PER_STEP, 1);
  }

  /** Call it before each step of work that nobody is waiting for. */
  async backgroundTurn(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const delayMs = this.backgroundDelayMs;
    if (delayMs > 0) await sleep(delayMs, undefined, { signal, ref: false });
  }

  private get leftMs(): number {
    return Math.max(this.renewedAt - Date.now(), 0);
  }
}
