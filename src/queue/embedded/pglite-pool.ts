import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type PGlite, type QueryOptions, types } from '@electric-sql/pglite';
import type { PgPool, PgPoolClient, PgQueryResult } from 'bullmq';

/** Dresses PGlite's one connection as the node-postgres pool that BullMQ expects. */
export function poolOf(database: PGlite): PgPool {
  const clients = new Set<EventEmitter>();
  database.onNotification((channel: string, payload: string) => {
    for (const client of clients) client.emit('notification', { channel, payload });
  });

  // BullMQ hands over JSON as text and reads 64-bit integers as text, as node-postgres does.
  const asIs = (text: string): string => text;
  const options: QueryOptions = {
    parsers: { [types.INT8]: asIs },
    serializers: { [types.JSON]: jsonText, [types.JSONB]: jsonText },
  };

  async function query<Row>(sql: string, parameters: readonly unknown[] = []): Promise<PgQueryResult<Row>> {
    // PGlite answers without any I/O, so a busy worker would otherwise starve timers and HTTP requests.
    await nextTurn();
    // Only `exec` takes several statements at once, and only `query` takes parameters.
    const result =
      parameters.length > 0
        ? await database.query(sql, [...parameters], options)
        : (await database.exec(sql, options)).at(-1);
    const rows = (result?.rows ?? []) as Row[];
    return { rows, rowCount: rows.length || (result?.affectedRows ?? 0) };
  }

  async function connect(): Promise<PgPoolClient> {
    const client = new EventEmitter();
    clients.add(client);
    return Object.assign(client, { query, release: () => void clients.delete(client) });
  }

  return Object.assign(new EventEmitter(), { query, connect, end: async () => clients.clear() });
}

function jsonText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
