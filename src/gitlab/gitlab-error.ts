/** Holds a status and a message only. gitbeaker's own errors carry the request, token included. */
export class GitLabError extends Error {
  override readonly name = 'GitLabError';

  constructor(
    /** Undefined when no answer came. */
    readonly status: number | undefined,
    message: string,
    readonly retryAfterMs?: number,
    /** What GitLab said, without our advice. */
    readonly reason: string = '',
  ) {
    super(message);
  }

  get isTransient(): boolean {
    return this.status === undefined || this.status === 408 || this.status === 429 || this.status >= 500;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is GitLabError {
  return error instanceof GitLabError && error.status !== undefined && statuses.includes(error.status);
}

/** Undefined where GitLab answers 404. */
export async function ifFound<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

export async function ifVisible<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasStatus(error, 403, 404)) return undefined;
    throw error;
  }
}
