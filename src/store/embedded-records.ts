import type { PGlite } from '@electric-sql/pglite';
import type { Records } from './records.js';

export async function embeddedRecords(database: PGlite): Promise<Records> {
  await database.exec(
    `CREATE TABLE IF NOT EXISTS public.records (key text PRIMARY KEY, value text NOT NULL, expires_at double precision);
     CREATE INDEX IF NOT EXISTS records_by_expiry ON public.records (expires_at)`,
  );

  async function valueFrom(sql: string, parameters: unknown[]): Promise<string | undefined> {
    await database.query('DELETE FROM public.records WHERE expires_at <= $1', [Date.now()]);
    return (await database.query<{ value: string }>(sql, parameters)).rows[0]?.value;
  }

  const insert = 'INSERT INTO public.records VALUES ($1, $2, $3) ON CONFLICT (key)';
  return {
    get: (key) => valueFrom('SELECT value FROM public.records WHERE key = $1', [key]),
    setIfAbsent: async (key, value, ttlMs) =>
      (await valueFrom(`${insert} DO NOTHING RETURNING value`, [key, value, ttlMs ? Date.now() + ttlMs : null])) !==
      undefined,
    increment: async (key, ttlMs) =>
      Number(
        await valueFrom(`${insert} DO UPDATE SET value = records.value::bigint + 1 RETURNING value`, [
          key,
          '1',
          Date.now() + ttlMs,
        ]),
      ),
  };
}
