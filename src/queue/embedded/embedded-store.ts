import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { createPostgresBackend, DEFAULT_SCHEMA, runMigrations } from 'bullmq';
import { type Logger, messageOf } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';
import { embeddedRecords } from '../../store/embedded-records.js';
import { embeddedShelves } from '../../store/embedded-shelves.js';
import type { Leases, QueueStore } from '../store.js';
import { prepareDatabase } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { poolOf } from './pglite-pool.js';

export async function openEmbeddedStore(dataDir: string, vacuumMs: number, logger: Logger): Promise<QueueStore> {
  // Absolute, because PGlite reads some relative paths as URLs.
  const folder = resolve(dataDir);
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new UsageError(`Cannot create ${folder} (${messageOf(error)}). Set DATA_DIR to a folder you can write to.`);
  });
  const lock = await lockFolder(folder);
  const database = await openDatabase(folder, logger).catch(async (error: unknown) => {
    await lock.release();
    throw error;
  });
  const pool = poolOf(database);
  const report = (error: unknown): void => logger.warn({ reason: messageOf(error) }, 'Trouble with the embedded queue');

  // PGlite has no background processes, so nothing else reclaims dead rows or the write-ahead log.
  async function vacuum(): Promise<void> {
    await database.exec('VACUUM (ANALYZE)');
    await database.exec('CHECKPOINT');
    logger.debug('Vacuumed the embedded store');
  }
  let vacuuming = Promise.resolve();
  const vacuumTimer = setInterval(() => {
    vacuuming = vacuuming.then(vacuum).catch(report);
  }, vacuumMs).unref();

  return {
    backend: (name, options, role) => createPostgresBackend(name, { ...options, connection: pool }, role),
    leases: localLeases(),
    records: await embeddedRecords(database),
    shelves: await embeddedShelves(database),
    async ping() {
      await pool.query('SELECT 1');
    },
    // The database is this process's own.
    refused: new Promise(() => undefined),
    describe: messageOf,
    report,
    async close() {
      clearInterval(vacuumTimer);
      await vacuuming;
      await database.close().finally(lock.release);
    },
  };
}

async function openDatabase(folder: string, logger: Logger): Promise<PGlite> {
  // The default cache of 128 MB is many times the size of the queue, and all of it would stay resident.
  const startParams = [...PGlite.defaultStartParams, '-c', 'shared_buffers=16MB'];
  const database = await PGlite.create(await prepareDatabase(folder, logger), { startParams });
  try {
    // Migrations run in a transaction on the only connection, so they must end before anyone else uses it.
    await runMigrations(poolOf(database));
    await database.exec(`SET search_path TO ${DEFAULT_SCHEMA}`);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** The folder's lock admits one process, so leases can live in its memory and die with it. */
function localLeases(): Leases {
  const held = new Map<string, { owner: string; until: number }>();
  const grant = (key: string, owner: string, ttlMs: number): boolean => {
    held.set(key, { owner, until: performance.now() + ttlMs });
    return true;
  };
  return {
    acquire: async (key, owner, ttlMs) => (held.get(key)?.until ?? 0) <= performance.now() && grant(key, owner, ttlMs),
    renew: async (key, owner, ttlMs) => held.get(key)?.owner === owner && grant(key, owner, ttlMs),
    async release(key, owner) {
      if (held.get(key)?.owner === owner) held.delete(key);
    },
  };
}
