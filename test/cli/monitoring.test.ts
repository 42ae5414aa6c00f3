import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startService } from '../../src/cli/service.js';
import { loadSettings } from '../../src/config/settings.js';
import { recordingLogger } from '../queue/support.js';
import { hasRedis, startRedis } from '../support/redis.js';
import {
  buggy,
  clean,
  FAKE_TOKEN,
  flagBrokenCalls,
  long,
  scratchFolder,
  startWorld,
  threadsOf,
} from '../support/world.js';

// Each event would otherwise wait three seconds for further pushes.
vi.mock('../../src/queue/timings.js', async (original) => {
  const timings = await original();
  return { ...timings, withDefaultTimings: (given) => timings.withDefaultTimings({ ...given, debounceMs: 100 }) };
});

const dataDir = mkdtempSync(join(tmpdir(), 'nitless-test-'));
afterAll(() => rmSync(dataDir, { recursive: true, force: true }));

const password = 'dashboard-password';
const headers = { authorization: `Basic ${btoa(`any:${password}`)}` };
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });
const textOf = (markup) =>
  markup
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');

/** On Redis the receiver and the worker are two services, which share nothing but the store. */
async function serve(store, folder = dataDir) {
  const world = await startWorld();
  const redis = store === 'redis' ? await startRedis() : undefined;
  onTestFinished(() => redis?.stop());
  const settings = loadSettings({
    ...world.env,
    ...(redis ? { REDIS_URL: redis.url } : { DATA_DIR: folder }),
    GITLAB_WEBHOOK_SECRET: 'hook-secret',
    DASHBOARD_PASSWORD: password,
    HOST: '127.0.0.1',
    PORT: '0',
    SWEEP_INTERVAL_SECONDS: '0',
  });
  const { logger, logged } = recordingLogger();
  const roles = redis ? ['web', 'worker'] : [undefined];
  const services = await Promise.all(roles.map((role) => startService(settings, logger, role)));
  onTestFinished(() => Promise.all(services.map((service) => service.close())));
  const url = `http://127.0.0.1:${services[0].port}`;
  world.project.addHook({ url: `${url}/webhook`, token: 'hook-secret' });
  const get = async (path = '/dashboard') => (await fetch(url + path, { headers })).text();
  const shows = (pattern) => eventually(async () => expect(textOf(await get())).toMatch(pattern));
  return { ...world, url, get, shows, logged, redis, services };
}

describe.each(hasRedis ? ['embedded', 'redis'] : ['embedded'])('on the %s store', (store) => {
  it('shows reviews from their start to the fate of their findings, and retries a failed job', async () => {
    const { gitlab, ollama, open, developer, bot, url, get, shows, logged } = await serve(store);
    let release = () => {};
    const held = new Promise<void>((resolve) => {
      release = resolve;
    });
    ollama.answer = async (input) => {
      if (/^File: (.*)/m.exec(input)[1] === 'c.txt') await held;
      const invented = { code: 'nowhere()', failure: '<i>Made up</i>', fixed_code: 'x()', kind: 'wrong-result' };
      const answer = flagBrokenCalls(input);
      return { ...answer, defects: [...answer.defects, invented] };
    };
    const files = { 'a.txt': long(buggy('a')), 'b.txt': long(buggy('b')), 'c.txt': long(buggy('c')) };
    const mr = open(files, { title: `<script>alert("x")</script> ${FAKE_TOKEN}` });
    const refused = open({ 'a.txt': clean() });
    gitlab.intercept({ path: /merge_requests\/2$/, status: 403 });

    await shows(/GitLab Up .*@bot.* Model Up .* Trial Untried .* Queue Up 1 worker/);
    await shows(/Running .* team\/sub\/app!1 review [1-9]\d* of \d+ /);
    release();
    await shows(/No review is running.* 3 threads on 1 merge request .* 100% 3 left open .* complete 3 major/);

    const [, traceLink] = /href="(\?review=\d+)">&#60;script/.exec(await get());
    const trace = await get(`/dashboard${traceLink}`);
    expect(textOf(trace)).toMatch(/Steps .* fetch-diff .* review .* post-note .* read-through [\d,]+ [\d,]+ /);
    expect(textOf(trace)).toMatch(/Steps of the model .* read a\.txt .* claim 1 of 2 .* check a\.txt:3: confirmed/);
    expect(textOf(trace)).toMatch(/Dropped candidates .*Made up.* a\.txt:1 the quote fits no single line/);

    await shows(/Failed jobs .* Developer role/);
    const [, token, retry] = /name="token" value="(.+?)".*?name="retry" value="(.+?)"/s.exec(await get());
    const post = () =>
      fetch(`${url}/dashboard`, { method: 'POST', headers, body: new URLSearchParams({ token, retry }) });
    expect(await (await post()).text()).toContain('queued again');
    expect((await post()).status).toBe(404);

    mr.resolve(developer, threadsOf(mr).find(({ notes }) => notes[0].position.new_path === 'a.txt').id);
    mr.push({ 'b.txt': long(clean('b')) });
    await shows(/33% 1 fixed 33% 1 dismissed 33% 1 left open/);
    await shows(new RegExp(`app!${refused.iid} complete none`));
    // Reopening a thread sends no event, so only the merge can bring this in.
    mr.resolve(developer, threadsOf(mr).find(({ notes }) => notes[0].position.new_path === 'a.txt').id, false);
    mr.merge();
    await shows(/3 threads on 1 merge request 33% 1 fixed 0% 0 dismissed 67% 2 left open/);

    await eventually(async () =>
      expect((await get('/metrics')).split('\n')).toEqual(
        expect.arrayContaining([
          'nitless_store_up 1',
          'nitless_workers 1',
          'nitless_service_up{service="model"} 1',
          'nitless_webhooks_total{status="202"} 4',
          'nitless_review_runs_total{outcome="complete"} 3',
          'nitless_review_runs_total{outcome="skipped"} 1',
          'nitless_review_runs_total{outcome="waiting"} 0',
          'nitless_jobs_failed_total{kind="review"} 1',
          'nitless_threads{finder="read-through",status="open"} 2',
          'nitless_review_duration_seconds_bucket{le="+Inf"} 3',
          'nitless_review_duration_seconds_count 3',
          expect.stringMatching(/^nitless_model_tokens_total{.*direction="prompt".*} [1-9]/),
        ]),
      ),
    );
    expect(await get('/metrics')).not.toMatch(/team|\.txt/);
    expect(trace + (await get())).not.toMatch(/<script|<i>|Failed jobs/);
    for (const secret of [FAKE_TOKEN, bot.token, password, 'hook-secret'])
      expect(trace + (await get()) + logged()).not.toContain(secret);

    const lines = logged().trim().split('\n').map(JSON.parse);
    expect(lines.filter(({ msg }) => !/^[A-Z].*[^.]$/.test(msg))).toEqual([]);
    const ofJob = lines.filter(({ job }) => job === traceLink.split('=')[1]);
    expect(ofJob.map(({ msg }) => msg)).toEqual(expect.arrayContaining(['Job queued', 'Reviewing', 'Job done']));
    for (const line of lines.filter(({ msg }) => /^Job|^Reviewing/.test(msg)))
      expect(line).toMatchObject({ project: mr.project.id, mr: expect.any(Number), job: expect.any(String) });
  });
});

it('counts a thread whose suggestion was applied as fixed, and one that a person resolved as dismissed', async () => {
  const { open, developer, get, shows } = await serve(hasRedis ? 'redis' : 'embedded', scratchFolder());
  const mr = open({ 'a.js': buggy('a'), 'b.js': buggy('b') });
  await shows(/100% 2 left open/);
  const [applied, resolved] = threadsOf(mr);
  mr.resolve(developer, resolved.id);
  mr.applySuggestion(developer, applied.notes[0].id);
  await shows(/50% 1 fixed 50% 1 dismissed 0% 0 left open/);
  const metrics = await get('/metrics');
  for (const status of ['fixed', 'dismissed'])
    expect(metrics).toContain(`nitless_threads{finder="read-through",status="${status}"} 1`);
});

it.skipIf(!hasRedis)('says when no worker runs, and when Redis is down', async () => {
  const { url, get, shows, redis, services } = await serve('redis');
  await shows(/1 worker/);
  await services[1].close();
  expect(textOf(await get())).toMatch(/Model Unknown .* No worker is running/);
  await redis.kill();
  const response = await fetch(`${url}/dashboard`, { headers });
  expect([response.status, await response.text()]).toEqual([503, expect.stringContaining('The queue is down')]);
  expect(await get('/metrics')).toContain('nitless_store_up 0');
});
