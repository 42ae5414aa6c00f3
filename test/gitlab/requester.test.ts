import { inspect } from 'node:util';
import nock from 'nock';
import { afterEach, expect, it } from 'vitest';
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
