import { type Logger, pino } from 'pino';

export type { Logger };

/** JSON lines on stderr, which leaves stdout to a command's result. */
export function createLogger(level: string): Logger {
  return pino({ level, base: null, formatters: { level: (label: string) => ({ level: label }) } }, process.stderr);
}

/** Log this, never the error itself: an HTTP client's error can hold the request and its token. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
