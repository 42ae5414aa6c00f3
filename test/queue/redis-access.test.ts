import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { loadSettings } from '../../src/config/settings.js';
import { UsageError } from '../../src/config/usage-error.js';
import { openQueue } from '../../src/queue/queue.js';
import { tlsOptionsFor } from '../../src/queue/redis/connections.js';
import { checkQueue } from '../../src/setup/check-queue.js';
import { linesOf, startTeam } from '../setup/support.js';
import { hasRedis, startRedis, type TestRedis } from '../support/redis.js';
import { runCli } from '../support/world.js';
import { command, eventually, recordingLogger, review, timings } from './support.js';

const root = new URL('../../', import.meta.url);
const DOCUMENTED = /^ACL SETUSER nitless (.*)$/m.exec(readFileSync(new URL('docs/setup.md', root), 'utf8'))[1];
const ALL = 'on >PASSWORD ~* +@all';

const doctor = (url) => linesOf(checkQueue(loadSettings({ REDIS_URL: url })));

async function open(redisUrl, { logger, logged } = recordingLogger()) {
  const queue = await openQueue({ ...timings, redisUrl, dataDir: 'unused', logger });
  onTestFinished(() => queue.close());
  return { queue, logged };
}

describe('rediss://', () => {
  it.each([
    ['the queue', open],
    ['doctor', doctor],
  ])('sends the server name from %s', async (_name, connect) => {
    const names = [];
    const SNICallback = (name, answer) => answer(new Error(`no certificate for hello ${names.push(name)}`));
    const server = createServer({ SNICallback }).listen(0, 'localhost');
    await once(server, 'listening');
    onTestFinished(() => void server.close());
    await connect(`rediss://localhost:${server.address().port}`);
    expect(names[0]).toBe('localhost');
  });

  it.each(['127.0.0.1', '[::1]'])('does not send %s as a name', (host) => {
    expect(tlsOptionsFor(`rediss://${host}:6380`)).toEqual({ tls: {} });
  });
});

describe.skipIf(!hasRedis)('a Redis user', () => {
  let redis: TestRedis;
  let admin: Redis;
  let url: string;
  beforeAll(async () => {
    redis = await startRedis();
    admin = new Redis(redis.url);
    url = redis.url.replace('//', '//nitless:PASSWORD@');
  });
  beforeEach(async () => void (await admin.flushall()));
  afterAll(async () => {
    admin.disconnect();
    await redis.stop();
  });
  const grant = (rules) => admin.acl('SETUSER', 'nitless', ...rules.split(' '));

  it.each([DOCUMENTED, `${ALL} -@dangerous`, `${ALL} resetchannels -@pubsub -client -@transaction`])(
    'does all the work with %s',
    async (rules) => {
      await grant(`reset ${rules}`);
      const { queue, logged } = await open(`${url}/1`);
      const ran = [];
      const failOnce = async (job) => {
        if (ran.push(job) === 1) throw new Error('once');
      };
      queue.work(failOnce, { concurrency: 1 });
      for (const job of [review(1), command(2, 20)]) await queue.add(job);
      await eventually(() => expect(ran).toHaveLength(3));
      const shelf = { name: 'things', keep: 1, maxAgeMs: 1000 };
      for (const value of ['a', 'b']) await queue.shelves.put(shelf, value, value);
      await queue.shelves.addToTotals('sums', new Map([['a', 1]]));
      expect(await queue.shelves.list(shelf)).toEqual(['b']);
      expect(await queue.records.increment('count', 1000)).toBe(1);
      expect(await queue.isReady()).toBe(true);
      expect(await doctor(url)).toMatch(/^ok Queue/);
      expect(logged()).not.toContain('Trouble');
    },
  );

  it.each([
    ['-@scripting', '+eval +evalsha.'],
    ['-evalsha', '+evalsha.'],
    ['-@blocking', '+bzpopmin.'],
    ['-@stream', '+xadd +xtrim.'],
    ['-time', '+time.'],
    ['-ping', '+ping.'],
    ['-@write', '+set.'],
    ['-select', '+select.'],
    ['resetkeys ~nitless:*', '~bull:nitless:*.'],
    ['resetkeys ~bull:* ~nitless:lease:*', '~nitless:*.'],
    ['resetkeys ~app:*', '~bull:nitless:* ~nitless:*.'],
    ['resetpass >other', 'refused the login'],
    ['off', 'refused the login'],
  ])('is refused at start and by doctor with %s', async (rules, named) => {
    await grant(`reset ${ALL} ${rules}`);
    const log = recordingLogger();
    const error = await open(`${url}/1`, log).catch((refusal) => refusal);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain(named);
    expect(await doctor(`${url}/1`)).toBe(`fail Queue: ${error.message}`);
    expect(log.logged()).not.toContain('Trouble');
  });

  it('leaves no key behind when its permissions are tried', async () => {
    await grant(`reset ${ALL}`);
    await doctor(url);
    expect(await admin.dbsize()).toBe(0);
  });

  it("is tried for every command in the store's scripts and in BullMQ's that the queue runs", async () => {
    const ours =
      /^(add(Prioritized|Delayed)Job|moveTo(Active|Finished|Delayed)|moveJobFromActiveToWait|moveStalled|extendLocks|retryJob|getCounts)\w*-|^redis-.*\.ts$/;
    const sources = ['node_modules/bullmq/dist/esm/scripts/', 'src/store/', 'src/queue/redis/'].flatMap((folder) =>
      readdirSync(new URL(folder, root))
        .filter((name) => ours.test(name) && /(\d\.js|[a-z]{2}\.ts)$/.test(name) && !/moveToDelayedJob/.test(name))
        .map((name) => readFileSync(new URL(folder + name, root), 'utf8')),
    );
    const used = new Set(
      sources
        .join()
        .toLowerCase()
        .match(/(?<=(rcall|redis\.call)\( *["'])\w+/g),
    );
    expect(used.size).toBeGreaterThan(40);
    for (const name of used) {
      await grant(`reset ${ALL} -${name}`);
      expect(await doctor(url)).toContain(`: +${name}.`);
    }
  });

  it.each([
    ['-rpoplpush', '+rpoplpush'],
    ['resetkeys ~nitless:*', '~bull:nitless:*'],
    ['resetpass >other', 'refused the login'],
  ])('is refused when it gets %s while working', async (rules, named) => {
    await grant(`reset ${ALL}`);
    const { queue } = await open(url);
    queue.work(async () => {}, { concurrency: 1 });
    expect(await queue.isReady()).toBe(true);
    await grant(rules);
    if (rules.includes('pass')) await admin.client('KILL', 'USER', 'nitless');
    await admin.zadd('bull:nitless:marker', 0, '0');
    expect((await queue.refused).message).toContain(named);
    expect(await queue.isReady()).toBe(false);
  });

  it('is not ready while its worker cannot take jobs, and recovers', async () => {
    await grant(`reset ${ALL}`);
    await admin.set('bull:nitless:wait', 'not a list');
    const { queue } = await open(url);
    expect(await queue.isReady()).toBe(true);
    queue.work(async () => {}, { concurrency: 1 });
    await eventually(async () => expect(await queue.isReady()).toBe(false));
    await admin.del('bull:nitless:wait');
    await eventually(async () => expect(await queue.isReady()).toBe(true));
  });

  it('ends `serve` with 2 when it loses a permission', async () => {
    await grant(`reset ${DOCUMENTED}`);
    const { gitlab, bot } = await startTeam();
    const env = { GITLAB_URL: gitlab.url, GITLAB_TOKEN: bot.token, REDIS_URL: url, OLLAMA_HOST: 'http://127.0.0.1:2' };
    const serving = runCli(['serve', '--role', 'worker'], { env });
    await eventually(async () => expect(await admin.client('LIST')).toContain('cmd=bzpopmin'));
    await grant('-@scripting');
    const { code, stderr } = await serving;
    expect(stderr).toContain('+eval +evalsha');
    expect(code).toBe(2);
  });
});
