import { createHmac, randomUUID } from 'node:crypto';

const TIMEOUT_MS = 10_000;
const SWITCHES = {
  'Merge Request Hook': 'merge_requests_events',
  'Note Hook': 'note_events',
  'Confidential Note Hook': 'confidential_note_events',
  'Emoji Hook': 'emoji_events',
  'Pipeline Hook': 'pipeline_events',
  'Push Hook': 'push_events',
} as const;

export interface Hook {
  id?: number;
  url: string;
  name?: string;
  token?: string;
  /** `whsec_` and 32 bytes in base64. */
  signingToken?: string;
  /** All that the bot uses, unless set. */
  events?: Partial<Record<(typeof SWITCHES)[Delivery['event']], boolean>>;
  status?: 'executable' | 'disabled' | 'temporarily_disabled';
}

export interface Delivery {
  hook: Hook;
  event: keyof typeof SWITCHES;
  idempotencyKey: string;
  /** The JSON that was sent. */
  payload: string;
  /** Of the answer; 0 when none came, and then `body` says why. */
  status: number;
  body: string;
}

type Message = Omit<Delivery, 'status' | 'body'>;

/** Sends hooks in the background, one at a time so that runs repeat. Like GitLab, it never retries. */
export class Webhooks {
  readonly deliveries: Delivery[] = [];
  private readonly stopping = new AbortController();
  private queue: Promise<void> = Promise.resolve();

  constructor(private readonly instanceUrl: string) {}

  fire(hooks: Hook[], event: Delivery['event'], payload: object): void {
    for (const hook of hooks) {
      const { events, status = 'executable' } = hook;
      if (status === 'executable' && (!events || events[SWITCHES[event]]))
        this.send(this.message(hook, event, payload));
    }
  }

  message(hook: Hook, event: Delivery['event'], payload: object): Message {
    return { hook, event, idempotencyKey: randomUUID(), payload: JSON.stringify(payload) };
  }

  send(message: Message): void {
    this.queue = this.queue.then(async () => {
      this.deliveries.push({ ...message, ...(await this.post(message)) });
    });
  }

  /** Also waits for hooks that are fired in the meantime. */
  async delivered(): Promise<void> {
    let awaited: Promise<void>;
    do {
      awaited = this.queue;
      await awaited;
    } while (awaited !== this.queue);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.delivered();
  }

  private async post(message: Message): Promise<Pick<Delivery, 'status' | 'body'>> {
    try {
      const response = await fetch(message.hook.url, {
        method: 'POST',
        headers: this.headersFor(message),
        body: message.payload,
        redirect: 'manual',
        signal: AbortSignal.any([this.stopping.signal, AbortSignal.timeout(TIMEOUT_MS)]),
      });
      return { status: response.status, body: await response.text() };
    } catch (error) {
      return { status: 0, body: String(error instanceof Error && error.cause ? error.cause : error) };
    }
  }

  private headersFor({ hook, event, idempotencyKey, payload }: Message): Record<string, string> {
    const timestamp = String(Math.floor(Date.now() / 1000));
    const headers: Record<string, string> = {
      'Content-Type': 'application/json',
      'User-Agent': 'GitLab/19.2.4',
      'X-Gitlab-Event': event,
      'X-Gitlab-Event-UUID': randomUUID(),
      'X-Gitlab-Webhook-UUID': randomUUID(),
      'X-Gitlab-Instance': this.instanceUrl,
      'Idempotency-Key': idempotencyKey,
      'webhook-id': idempotencyKey,
      'webhook-timestamp': timestamp,
    };
    if (hook.token) headers['X-Gitlab-Token'] = hook.token;
    if (hook.signingToken) {
      const key = Buffer.from(hook.signingToken.slice('whsec_'.length), 'base64');
      const mac = createHmac('sha256', key).update(`${idempotencyKey}.${timestamp}.${payload}`).digest('base64');
      headers['webhook-signature'] = `v1,${mac}`;
    }
    return headers;
  }
}
