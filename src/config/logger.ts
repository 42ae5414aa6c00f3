import { styleText } from 'node:util';
import { type Logger, pino } from 'pino';

export type { Logger };

const LEVEL_COLOURS: Record<string, 'yellow' | 'red' | undefined> = { warn: 'yellow', error: 'red' };

/**
 * Writes to stderr, which leaves stdout to a command's result: JSON lines, or plain ones for a person to read.
 * A message is a fixed phrase with a capital and no full stop. Whatever varies goes into fields.
 */
export function createLogger(level: string, readable: boolean = process.stderr.isTTY === true): Logger {
  const destination = readable ? { write: (line: string) => process.stderr.write(readableLine(line)) } : process.stderr;
  return pino({ level, base: null, formatters: { level: (label: string) => ({ level: label }) } }, destination);
}

function readableLine(json: string): string {
  const { time, level, msg = '', ...fields }: { time: number; level: string; msg?: string } = JSON.parse(json);
  const details = Object.entries(fields).map(([name, value]) => `${name}=${readableValue(value)}`);
  const text = [msg.padEnd(12), ...details].join(' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, ' ');
  const colour = process.stderr.isTTY && process.stderr.hasColors() ? LEVEL_COLOURS[level] : undefined;
  const label = colour ? styleText(colour, level.padEnd(5), { validateStream: false }) : level.padEnd(5);
  return `${new Date(time).toTimeString().slice(0, 8)} ${label} ${text.trimEnd()}\n`;
}

function readableValue(value: unknown): string {
  return typeof value === 'string' && /^[\w./:-]+$/.test(value) ? value : JSON.stringify(value);
}

/** Log this, never the error itself: an HTTP client's error can hold the request and its token. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
