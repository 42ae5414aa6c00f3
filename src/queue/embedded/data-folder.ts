import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Logger } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';

/** Raise this when an older release could no longer open the folder, as after a major PostgreSQL upgrade in PGlite. */
const FORMAT_VERSION = 1;
const UNFINISHED_PREFIX = 'nitless-unfinished-';

const CREATE_DATABASE = `
  const [pglite, folder] = process.argv.slice(1);
  require(pglite).PGlite.create(folder).then((database) => database.close()).then(() => process.exit(0));
`;

/** Checks the folder's format, creates the database on first use, and returns its path. Hold the folder's lock. */
export async function prepareDatabase(dataDir: string, logger: Logger): Promise<string> {
  const versionFile = join(dataDir, 'format-version');
  const database = join(dataDir, 'database');
  if (existsSync(versionFile)) checkFormat(await readFile(versionFile, 'utf8'), dataDir);
  else await writeFile(versionFile, `${FORMAT_VERSION}\n`);
  if (existsSync(database)) return database;

  logger.info({ dataDir }, 'Creating the embedded store, which takes a few seconds the first time');
  const leftovers = (await readdir(dataDir)).filter((name) => name.startsWith(UNFINISHED_PREFIX));
  for (const name of leftovers) await rm(join(dataDir, name), { recursive: true, force: true, maxRetries: 5 });

  // Built aside and renamed, so that a kill in between leaves no half-made database.
  const unfinished = await mkdtemp(join(dataDir, UNFINISHED_PREFIX));
  // Creating one takes several hundred megabytes that a process never gives back, so a child does it.
  const pglite = createRequire(import.meta.url).resolve('@electric-sql/pglite');
  await promisify(execFile)(process.execPath, ['--input-type=commonjs', '--eval', CREATE_DATABASE, pglite, unfinished]);
  await rename(unfinished, database);
  return database;
}

function checkFormat(text: string, dataDir: string): void {
  const version = Number(text);
  if (version === FORMAT_VERSION) return;
  throw new UsageError(
    version > FORMAT_VERSION
      ? `${dataDir} was written by a newer nitless (format ${version}; this one reads ${FORMAT_VERSION}). ` +
          'Upgrade nitless, or choose another DATA_DIR.'
      : `The format-version file in ${dataDir} is damaged. Choose another DATA_DIR, or remove the folder.`,
  );
}
