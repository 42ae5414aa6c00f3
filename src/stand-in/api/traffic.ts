export interface RecordedRequest {
  method: string;
  /** After `/api/v4`, still percent-encoded, without the query string. Git's are like `/group/app.git/info/refs`. */
  path: string;
  query: Record<string, string>;
  body: unknown;
  /** Username; undefined without a valid token. */
  user: string | undefined;
  /** Only on git's requests, which the API's throttle does not count. */
  git?: { sentBytes: number };
}

export interface Interception {
  /** Any method, unless set. */
  method?: string;
  /** Matched against `RecordedRequest.path`. */
  path: RegExp;
  /** 1 unless set. */
  times?: number;
  /** Answer with this instead. Without it, the request goes through. */
  status?: number;
  headers?: Record<string, string>;
  /** Carry the request out before answering with `status`, as when a proxy gives up on a slow write. */
  afterEffect?: boolean;
  /** Runs first. If it returns a promise, the request waits for it. */
  before?: () => unknown;
}

/** GitLab's general throttle: so many requests for each user in each period. */
export interface Throttle {
  limit: number;
  periodSeconds: number;
}

type Effect = Omit<Interception, 'method' | 'path' | 'times'>;

/** The requests so far, and the faults waiting for later ones. */
export class Traffic {
  readonly requests: RecordedRequest[] = [];
  private readonly pending: (Interception & { times: number })[] = [];
  private throttle: Throttle | undefined;
  private readonly periods = new Map<string | undefined, { endsAt: number; observed: number }>();

  limitRate(throttle: Throttle): void {
    this.throttle = throttle;
    this.periods.clear();
  }

  intercept(interception: Interception): void {
    this.pending.push({ ...interception, times: interception.times ?? 1 });
  }

  /** Records a request and returns what the throttle, and the oldest interception that applies, do to it. */
  admit(request: RecordedRequest): Effect {
    this.requests.push(request);
    const throttled = request.git ? {} : this.count(request.user);
    if (throttled.status) return throttled;
    const match = this.pending.find(
      ({ method = request.method, path, times }) =>
        times > 0 && method.toUpperCase() === request.method && request.path.search(path) !== -1,
    );
    if (match) match.times--;
    return { ...match, headers: { ...throttled.headers, ...match?.headers } };
  }

  private count(user: string | undefined): Effect {
    if (!this.throttle) return {};
    const { limit, periodSeconds } = this.throttle;
    const now = Math.floor(Date.now() / 1000);
    const known = this.periods.get(user);
    const period = known && known.endsAt > now ? known : { endsAt: now + periodSeconds, observed: 0 };
    this.periods.set(user, period);
    period.observed += 1;
    const headers = {
      'RateLimit-Name': 'throttle_authenticated_api',
      'RateLimit-Limit': String(limit),
      'RateLimit-Observed': String(period.observed),
      'RateLimit-Remaining': String(Math.max(limit - period.observed, 0)),
      'RateLimit-Reset': String(period.endsAt),
    };
    if (period.observed <= limit) return { headers };
    return { status: 429, headers: { ...headers, 'Retry-After': String(period.endsAt - now) } };
  }
}
