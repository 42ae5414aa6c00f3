import { setTimeout as sleep } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { embeddedShelves } from '../../src/store/embedded-shelves.js';
import { historyOn } from '../../src/store/history.js';
import { redisShelves } from '../../src/store/redis-shelves.js';
import { recordingLogger } from '../queue/support.js';
import { hasRedis, startRedis } from '../support/redis.js';

const stores = {
  async embedded() {
    const database = await PGlite.create();
    const size = async () => (await database.query('SELECT 1 FROM shelves')).rows.length;
    return { shelves: await embeddedShelves(database), size, close: () => database.close() };
  },
  async redis() {
    const server = await startRedis();
    const client = new Redis(server.url);
    const size = async () =>
      (await Promise.all((await client.keys('*:values')).map((key) => client.hlen(key)))).reduce((a, b) => a + b, 0);
    return { shelves: redisShelves(client, String), size, close: () => client.quit().then(server.stop) };
  },
};

describe.each(hasRedis ? ['embedded', 'redis'] : ['embedded'])('on the %s store', (name) => {
  let store: Awaited<ReturnType<typeof stores.redis>>;
  beforeAll(async () => {
    store = await stores[name]();
  });
  afterAll(() => store.close());

  it('keeps only the last written, and counts a rewrite as new', async () => {
    const { shelves, size } = store;
    const shelf = { name: 'bounded', keep: 3, maxAgeMs: 60_000 };
    const before = await size();
    for (const key of ['a', 'b', 'c', 'a', 'd']) await shelves.put(shelf, key, key.toUpperCase());
    expect(await shelves.list(shelf)).toEqual(['D', 'A', 'C']);
    expect([await shelves.get(shelf, 'a'), await shelves.get(shelf, 'b')]).toEqual(['A', undefined]);
    await shelves.remove(shelf, 'a');
    expect(await shelves.list(shelf)).toEqual(['D', 'C']);
    expect((await size()) - before).toBe(2);
  });

  it('forgets a worker that went silent while another keeps reporting', async () => {
    const { shelves } = store;
    const shelf = { name: 'expiring', keep: 10, maxAgeMs: 300 };
    await shelves.put(shelf, 'killed', 'killed');
    for (let beat = 0; beat < 4; beat += 1) {
      await sleep(100);
      await shelves.put(shelf, 'alive', 'alive');
    }
    expect(await shelves.list(shelf)).not.toContain('killed');
    expect(await shelves.get(shelf, 'killed')).toBeUndefined();
  });

  it('adds counts up', async () => {
    const history = historyOn(store.shelves, recordingLogger().logger);
    const count = (value) => ({ name: 'modelSeconds', labels: { finder: 'cloze' }, value });
    await history.addCounts([count(1.5), count(2)]);
    await history.addCounts([count(0.25)]);
    expect(await history.counts()).toEqual([count(3.75)]);
  });

  it('takes any text, cuts long text, and passes over damaged entries', async () => {
    const { logger, logged } = recordingLogger();
    const history = historyOn(store.shelves, logger);
    const subject = { projectId: 1, iid: 2, title: 'nul \0, half \ud83d', url: 'javascript:alert(1)' };
    await history.failures.put('a', { key: 'a', job: {}, jobId: '1', subject, reason: 'x'.repeat(9999), failedAt: 1 });
    const shelf = { name: 'v1:failures', keep: 10, maxAgeMs: 60_000 };
    await store.shelves.put(shelf, 'b', '{"key":');
    await store.shelves.put(shelf, 'c', '{"key":7}');
    expect(await history.failures.list()).toMatchObject([
      { subject: { title: subject.title, url: undefined }, reason: `${'x'.repeat(500)}…` },
    ]);
    expect(logged().match(/damaged entry/g)).toHaveLength(2);
  });
});
