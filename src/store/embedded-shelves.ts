import { setImmediate as nextTurn } from 'node:timers/promises';
import type { PGlite } from '@electric-sql/pglite';
import type { Shelves } from './shelves.js';

const TABLES = `
  CREATE TABLE IF NOT EXISTS public.shelves (
    shelf text, key text, value text NOT NULL, expires_at double precision NOT NULL, position bigserial,
    PRIMARY KEY (shelf, key)
  );
  CREATE INDEX IF NOT EXISTS shelves_by_position ON public.shelves (shelf, position);
  CREATE INDEX IF NOT EXISTS shelves_by_expiry ON public.shelves (expires_at);
  CREATE TABLE IF NOT EXISTS public.totals (name text, key text, total double precision NOT NULL, PRIMARY KEY (name, key))`;

const PUT = `
  INSERT INTO public.shelves (shelf, key, value, expires_at) VALUES ($1, $2, $3, $4) ON CONFLICT (shelf, key)
  DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at, position = excluded.position`;
const TRIM = `
  DELETE FROM public.shelves WHERE expires_at <= $3 OR shelf = $1 AND position <=
    (SELECT position FROM public.shelves WHERE shelf = $1 ORDER BY position DESC OFFSET $2 LIMIT 1)`;
const CURRENT = 'SELECT value FROM public.shelves WHERE shelf = $1 AND expires_at > $2';
const ADD = `
  INSERT INTO public.totals SELECT $1, * FROM unnest($2::text[], $3::double precision[]) ON CONFLICT (name, key)
  DO UPDATE SET total = totals.total + excluded.total`;

export async function embeddedShelves(database: PGlite): Promise<Shelves> {
  await database.exec(TABLES);

  async function query<Row>(sql: string, ...parameters: unknown[]): Promise<Row[]> {
    // PGlite answers without any I/O, so a run of queries would otherwise keep a webhook waiting.
    await nextTurn();
    return (await database.query<Row>(sql, parameters)).rows;
  }

  async function values(sql: string, ...parameters: unknown[]): Promise<string[]> {
    return (await query<{ value: string }>(sql, ...parameters)).map(({ value }) => value);
  }

  return {
    async put({ name, keep, maxAgeMs }, key, value) {
      await query(PUT, name, key, value, Date.now() + maxAgeMs);
      await query(TRIM, name, keep, Date.now());
    },
    get: async ({ name }, key) => (await values(`${CURRENT} AND key = $3`, name, Date.now(), key))[0],
    list: ({ name }) => values(`${CURRENT} ORDER BY position DESC`, name, Date.now()),
    async remove({ name }, key) {
      await query('DELETE FROM public.shelves WHERE shelf = $1 AND key = $2', name, key);
    },
    async addToTotals(name, amounts) {
      await query(ADD, name, [...amounts.keys()], [...amounts.values()]);
    },
    async totals(name) {
      const rows = await query<{ key: string; total: number }>('SELECT * FROM public.totals WHERE name = $1', name);
      return new Map(rows.map(({ key, total }) => [key, total]));
    },
  };
}
