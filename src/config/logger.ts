import { type Logger, pino } from 'pino';

export type { Logger };

/** Writes to stderr, which leaves stdout to a command's result: JSON lines, or plain ones for a person to read. */
export function createLogger(level: string, readable: boolean = process.stderr.isTTY === true): Logger {
  const destination = readable ? { write: (line: string) => process.stderr.write(readableLine(line)) } : process.stderr;
  return pino({ level, base: null, formatters: { level: (label: string) => ({ level: label }) } }, destination);
}

function readableLine(json: string): string {
  const { time, level, msg = '', ...fields }: { time: number; level: string; msg?: string } = JSON.parse(json);
  const details = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const line = [new Date(time).toTimeString().slice(0, 8), level.padEnd(5), msg, ...details].join(' ');
  return `${line.replace(/\p{Cc}/gu, ' ')}\n`;
}

/** Log this, never the error itself: an HTTP client's error can hold the request and its token. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
