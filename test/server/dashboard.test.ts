import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import express from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createLogger } from '../../src/config/logger.js';
import { createApp } from '../../src/server/app.js';
import { recordRun } from '../../src/worker/monitor/run-history.js';
import { memoryHistory, memoryLessons } from '../support/memory-history.js';
import { reviewJob } from './payloads.js';

const password = 'pass:wörd';
const login = (given) => ({ authorization: `Basic ${Buffer.from(`any:${given}`).toString('base64')}` });
const hostile = `"'><img src=x onerror=alert(1)>${'W'.repeat(200)}`;
const chromium = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

/** Behind a prefix that the app knows nothing of, with hostile text wherever there is text. */
async function serve(overrides = {}) {
  const history = memoryHistory();
  const subject = { projectId: 7, iid: 3, title: hostile, reference: hostile, url: `https://gitlab.test/${hostile}` };
  const place = { path: hostile, line: 1, finder: 'cloze' };
  const trace = {
    model: hostile,
    steps: [{ name: 'review', ms: 5 }],
    usage: {},
    findings: [{ ...place, severity: 'major', title: hostile }],
    dropped: Array(150).fill({ ...place, candidate: hostile, reason: hostile }),
    notices: [hostile],
  };
  const run = { jobId: '1', subject, mode: 'full', outcome: 'complete', detail: hostile, endedAt: 1, ms: 5, trace };
  await recordRun(history, run);
  await history.failures.put('key', { key: 'key', job: reviewJob, jobId: '2', subject, reason: hostile, failedAt: 1 });

  const lessons = memoryLessons();
  for (const threadId of ['a', 'b', 'c'])
    await lessons.learn(
      { projectId: 7, finder: 'rules', kind: hostile },
      { threadId, opinion: 'dismissed', title: hostile, url: subject.url, project: hostile },
    );

  const queue = { add: vi.fn(async () => '3'), counts: async () => ({ active: 0, waiting: 0, delayed: 0 }) };
  const settings = {
    secret: 'secret',
    queue,
    history,
    lessons,
    logger: createLogger('silent'),
    dashboardPassword: password,
  };
  const server = express()
    .use('/tools/bot', createApp({ ...settings, ...overrides }))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/tools/bot/dashboard`;
  return { url, queue, history, get: (query = '', headers = login(password)) => fetch(url + query, { headers }) };
}

it("lists no ended review as running, though its worker's last report does", async () => {
  const { get, history } = await serve();
  const reportRunning = (jobId) =>
    history.workers.put('w', {
      running: [{ jobId, subject: { projectId: 7, iid: 3 }, ms: 1, step: 'review', tokens: 0 }],
    });
  await reportRunning('1');
  expect(await (await get()).text()).toContain('No review is running');
  await reportRunning('9');
  expect(await (await get()).text()).not.toContain('No review is running');
});

it('is off without a password, and names the setting', async () => {
  const response = await (await serve({ dashboardPassword: undefined })).get('', login(''));
  expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('DASHBOARD_PASSWORD')]);
});

it.each([{}, login(''), login('pass'), login(`${password}x`), { authorization: 'Basic ***' }])(
  'asks for the password after %j',
  async (headers) => {
    const { get, url } = await serve();
    for (const response of [await get('?review=1', headers), await fetch(url, { method: 'POST', headers })]) {
      expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, expect.any(String)]);
      expect(await response.text()).not.toContain('WWW');
    }
  },
);

it('stops a run of wrong passwords', async () => {
  const { get } = await serve();
  for (let guess = 0; guess < 20; guess += 1) await get('', login(`guess${guess}`));
  expect((await get()).status).toBe(429);
});

it('escapes all text, admits no script, and bounds a trace', async () => {
  const { get } = await serve();
  for (const query of ['', '/', '?review=1']) {
    const response = await get(query);
    expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; style-src 'sha256-/);
    const markup = await response.text();
    expect(markup).toContain('&#34;&#39;&#62;&#60;img');
    expect(markup).not.toMatch(/<img|<script/);
  }
  expect(await (await get('?review=1')).text()).toContain('the first 100 of 150');
  for (const query of ['?review=9', '?review=%00', '?review=1&review=2']) expect((await get(query)).status).toBe(404);
});

it("retries nothing for another site's form", async () => {
  const { url, get, queue } = await serve();
  const [, token] = /name="token" value="(.+?)"/.exec(await (await get()).text());
  const post = async (form, headers = {}) =>
    (await fetch(url, { method: 'POST', headers: { ...login(password), ...headers }, body: new URLSearchParams(form) }))
      .status;
  expect([
    await post({ retry: 'key' }),
    await post({ retry: 'key', token: 'guessed' }),
    await post({ retry: 'key', token }, { 'sec-fetch-site': 'same-site' }),
    await post({ retry: 'key', token: 'x'.repeat(5000) }),
  ]).toEqual([403, 403, 403, 400]);
  await get(`?retry=key&token=${token}`);
  expect(queue.add).not.toHaveBeenCalled();
});

it.skipIf(!chromium)('works in Chromium on a narrow screen, within its prefix and its own policy', async () => {
  const { url, queue } = await serve();
  const args = ['--disable-gpu', '--disable-quic'];
  const browser = await (await import('playwright-core')).chromium.launch({ executablePath: chromium, args });
  onTestFinished(() => browser.close());
  const httpCredentials = { username: 'any', password };
  const page = await browser.newPage({ httpCredentials, viewport: { width: 360, height: 700 } });
  const surprises = [];
  page.on('console', (message) => surprises.push(message.text()));
  page.on('request', (request) => request.url().startsWith(url) || surprises.push(request.url()));
  const width = () => page.evaluate('document.documentElement.scrollWidth');

  await page.goto(url);
  expect(await width()).toBe(360);
  await page.getByRole('button', { name: 'Retry' }).click();
  expect(await page.getByRole('status').textContent()).toBe('The job is queued again.');
  expect(queue.add.mock.calls).toEqual([[reviewJob]]);
  await page.locator('.title a').click();
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(hostile);
  expect(await width()).toBe(360);
  expect(surprises).toEqual([]);
});
