import { inspect } from 'node:util';
import nock from 'nock';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { GitLab } from '../../src/gitlab/gitlab.js';

const URL = 'http://127.0.0.1:1';
const TOKEN = 'the-token-value';
const USER = { id: 1, username: 'bot' };
const client = () => new GitLab({ url: URL, token: TOKEN, retryDelaysMs: [1, 1] });

nock.disableNetConnect();
afterEach(() => nock.cleanAll());

it('repeats a read after a 5xx or a 429', async () => {
  nock(URL)
    .get('/api/v4/user')
    .reply(502)
    .get('/api/v4/user')
    .reply(429, '', { 'retry-after': '0' })
    .get('/api/v4/user')
    .reply(200, USER);
  expect(await client().self()).toEqual(USER);
});

it('never repeats a POST that may have taken effect', async () => {
  const scope = nock(URL).post(/notes/).twice().reply(502);
  await expect(client().mergeRequest(1, 1).createNote('text')).rejects.toMatchObject({ status: 502 });
  expect(scope.isDone()).toBe(false);
});

it('names the fix for a 401, and keeps the token out of the error', async () => {
  nock(URL).get('/api/v4/user').reply(401, { message: '401 Unauthorized' });
  const error = await client()
    .self()
    .catch((thrown) => thrown);
  expect(error.message).toContain('GITLAB_TOKEN is wrong');
  expect(inspect(error, { depth: 10 })).not.toContain(TOKEN);
});

it('tells a fine-grained token to add the permission, not the api scope', async () => {
  const body = { error: 'insufficient_granular_scope', error_description: 'Needs [User: Read].' };
  nock(URL).get('/api/v4/user').reply(403, body);
  await expect(client().self()).rejects.toThrow(/User: Read.*fine-grained token\.$/);
});

it.each([
  ['is plentiful', { remaining: 900 }, 0, 0],
  ['is half used', { remaining: 500 }, 6000, 0],
  ['is nearly down to the reserve', { remaining: 230 }, 60_000, 0],
  ['is down to the reserve', { remaining: 200 }, 600_000, 0],
  ['is scarce', { remaining: 99, reset: 100 }, 100_000, 1000],
  ['is used up', { remaining: 0 }, 600_000, 5000],
  ['is renewed already', { remaining: 0, reset: -5 }, 0, 0],
  ['is renewed absurdly late', { remaining: 0, reset: 1e9 }, 3_600_000, 5000],
  ['is not a number', { remaining: 'many' }, 0, 0],
])('paces itself when the rate limit %s, by GitLab’s clock', async (_name, { remaining, reset = 600 }, idle, any) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  nock(URL)
    .get('/api/v4/user')
    .reply(200, USER, {
      date: new Date(1e12).toUTCString(),
      'ratelimit-limit': '1000',
      'ratelimit-remaining': String(remaining),
      'ratelimit-reset': String(1e9 + reset),
    });
  const gitlab = client();
  await gitlab.self();
  expect([gitlab.rateLimit.backgroundDelayMs, gitlab.rateLimit.requestDelayMs]).toEqual([idle, any]);
});

it('follows no redirect', async () => {
  nock(URL).get('/api/v4/user').reply(302, '', { location: 'http://127.0.0.1:2/api/v4/user' });
  const elsewhere = nock('http://127.0.0.1:2').get('/api/v4/user').reply(200, USER);
  await expect(client().self()).rejects.toThrow('Redirects are not followed');
  expect(elsewhere.isDone()).toBe(false);
});

it('says so when the server is no GitLab', async () => {
  nock(URL).get('/api/v4/user').reply(200, '<html>');
  await expect(client().self()).rejects.toThrow('Check that GITLAB_URL is a GitLab');
});
