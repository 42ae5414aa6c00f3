export interface RecordedRequest {
  method: string;
  /** After `/api/v4`, still percent-encoded, without the query string. */
  path: string;
  query: Record<string, string>;
  body: unknown;
  /** Username; undefined without a valid token. */
  user: string | undefined;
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

/** The API requests so far, and the faults waiting for later ones. */
export class Traffic {
  readonly requests: RecordedRequest[] = [];
  private readonly pending: (Interception & { times: number })[] = [];

  intercept(interception: Interception): void {
    this.pending.push({ ...interception, times: interception.times ?? 1 });
  }

  /** Records a request and returns the oldest interception that applies to it. */
  admit(request: RecordedRequest): Interception | undefined {
    this.requests.push(request);
    const match = this.pending.find(
      ({ method = request.method, path, times }) =>
        times > 0 && method.toUpperCase() === request.method && request.path.search(path) !== -1,
    );
    if (match) match.times--;
    return match;
  }
}
