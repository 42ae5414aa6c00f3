import { posix } from 'node:path';
import type { SourceFile } from '../../../code/source-file.js';
import type { Subject } from '../../finder.js';

const MIGRATION =
  /(migrat|flyway|liquibase|changelog|drizzle|initdb).*\.sql$|(^|\/)V\d[\d._]*__[^/]*\.sql$|\.(up|down)\.sql$/i;
const POSTGRES_PATH = /postgres|(?<![a-z])(pg|pgsql|psql|supabase)(?![a-z])/i;
const OTHER_PATH =
  /mysql|maria|sqlite|mssql|sqlserver|oracle|clickhouse|cockroach|crdb|redshift|snowflake|bigquery|duckdb|spanner|yugabyte|greenplum|(?<![a-z])(h2|db2)(?![a-z])/i;
const POSTGRES_TEXT =
  /\b(jsonb|timestamptz|bigserial|bytea|plpgsql|create extension|gen_random_uuid)\b|\bserial primary key/i;
const OTHER_TEXT =
  /\b(auto_?increment|engine\s*=|pragma|nvarchar|varchar2|distkey|sortkey)\b|sqlfluff:dialect:(?!postgres)/i;
const MAX_PEERS = 12;

/** Prisma and Diesel give each migration a folder. */
function familyOf(path: string): string {
  const folder = posix.dirname(path);
  return /^(migration|up|down)\.sql$/.test(posix.basename(path)) ? posix.dirname(folder) : folder;
}

/** Undefined unless the migration is PostgreSQL's. Where only those beside it say so, they must parse too. */
export async function postgresPeers(file: SourceFile, { change }: Subject): Promise<string[] | undefined> {
  if (!MIGRATION.test(file.path) || OTHER_PATH.test(file.path)) return undefined;
  const family = familyOf(file.path);
  // The name of a file may be that of a feature, as in `add_postgres_source`.
  if (POSTGRES_PATH.test(family) || /\.(postgres(ql)?|pg)\./.test(file.path)) return [];

  const lock = await change.head.read(posix.join(family, 'migration_lock.toml'));
  if (lock !== undefined) return lock.includes('"postgresql"') ? [] : undefined;

  const paths = ((await change.base.list()) ?? []).filter((path) => path.endsWith('.sql') && familyOf(path) === family);
  const read = await Promise.all(paths.slice(-MAX_PEERS).map((path) => change.base.read(path)));
  const peers = read.flatMap((text) => text ?? []);
  const texts = peers.length > 0 ? peers : [file.lines.join('\n')];
  const isPostgres = texts.some((text) => POSTGRES_TEXT.test(text)) && !texts.some((text) => OTHER_TEXT.test(text));
  return isPostgres ? peers : undefined;
}
