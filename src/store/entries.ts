import { z } from 'zod';
import { type Logger, messageOf } from '../config/logger.js';
import type { Shelf, Shelves } from './shelves.js';

const MAX_TEXT_LENGTH = 500;

/** A shelf of values that are checked as they are read. */
export interface Entries<T> {
  put(key: string, entry: T): Promise<void>;
  get(key: string): Promise<T | undefined>;
  /** The last written first. */
  list(): Promise<T[]>;
  remove(key: string): Promise<void>;
}

export function entriesOn<T>(shelves: Shelves, shelf: Shelf, schema: z.ZodType<T>, logger: Logger): Entries<T> {
  return {
    put: (key, entry) => shelves.put(shelf, key, JSON.stringify(entry, shortened)),
    async get(key) {
      const text = await shelves.get(shelf, key);
      return text === undefined ? undefined : readEntry(schema, text, logger)[0];
    },
    list: async () => (await shelves.list(shelf)).flatMap((text) => readEntry(schema, text, logger)),
    remove: (key) => shelves.remove(shelf, key),
  };
}

/** Empty for one that is damaged. */
export function readEntry<T>(schema: z.ZodType<T>, text: string, logger: Logger): T[] {
  try {
    return [schema.parse(JSON.parse(text))];
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    logger.warn({ reason }, 'Passed over a damaged entry in the history');
    return [];
  }
}

function shortened(_key: string, value: unknown): unknown {
  return typeof value === 'string' && value.length > MAX_TEXT_LENGTH ? `${value.slice(0, MAX_TEXT_LENGTH)}…` : value;
}
