import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLogger } from '../../src/config/logger.js';
import { createApp } from '../../src/server/app.js';
import { serverFor } from '../../src/server/http-server.js';
import { MAX_BODY_BYTES } from '../../src/server/read-body.js';
import { mergeRequestEvent, noteEvent, reviewJob } from './payloads.js';

const secret = 'secret-for-tests';
const token = { 'X-Gitlab-Token': secret };
const opened = JSON.stringify(mergeRequestEvent());

async function serve(overrides = {}) {
  const queue = { add: vi.fn(async () => {}), isReady: vi.fn(async () => true) };
  const app = createApp({
    secret,
    queue,
    botUser: async () => ({ id: 99, username: 'bot' }),
    logger: createLogger('silent'),
    ...overrides,
  });
  const server = serverFor(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;

  async function post(body, headers = token, { isFinished = true } = {}) {
    const sending = request(`${url}/webhook`, { method: 'POST', headers });
    onTestFinished(() => void sending.destroy());
    sending.write(body);
    if (isFinished) sending.end();
    const [response] = await once(sending, 'response');
    return { code: response.statusCode, ...(await json(response)) };
  }
  return { queue, post, statusOf: async (path) => (await fetch(url + path)).status };
}

describe('the webhook', () => {
  it('stores the job and answers 202, also for a large event', async () => {
    const { post, queue } = await serve();
    const answer = await post(JSON.stringify(mergeRequestEvent({ description: 'x'.repeat(25 * 1024 * 1024) })));
    expect(answer).toEqual({ code: 202, status: 'queued', reason: 'the merge request was opened' });
    expect(queue.add.mock.calls).toEqual([[reviewJob]]);
  });

  it('answers 200 and why when there is no work, without asking GitLab', async () => {
    const botUser = vi.fn();
    const { post, queue } = await serve({ botUser });
    const answer = await post(JSON.stringify(noteEvent('Thanks')));
    expect(answer).toEqual({ code: 200, status: 'ignored', reason: 'the comment holds no command' });
    expect(queue.add).not.toHaveBeenCalled();
    expect(botUser).not.toHaveBeenCalled();
  });

  it.each([
    ['is someone else', async () => ({ id: 99, username: 'bot' }), 200],
    ['cannot be looked up', () => Promise.reject(new Error('GitLab is down')), 202],
    ['is slow to come', () => new Promise(() => {}), 202],
  ])('decides on an added reviewer when the bot %s', async (_name, botUser, code) => {
    const event = mergeRequestEvent({ action: 'update' }, { reviewers: { previous: [], current: [{ id: 5 }] } });
    expect(await (await serve({ botUser })).post(JSON.stringify(event))).toMatchObject({ code });
  });

  it('answers 503 when the job could not be stored', async () => {
    const { post, queue } = await serve();
    queue.add.mockRejectedValue(new Error('private detail'));
    expect(await post(opened)).toEqual({ code: 503, error: expect.not.stringContaining('private detail') });
  });

  it.each([{}, { 'X-Gitlab-Token': '' }, { 'X-Gitlab-Token': `${secret}x` }])(
    'refuses %j without waiting for the body',
    async (headers) => {
      const answer = await (await serve()).post('{', headers, { isFinished: false });
      expect(answer).toEqual({ code: 401, error: expect.stringContaining('X-Gitlab-Token') });
    },
  );

  it.each([
    ['declared', '{', { ...token, 'Content-Length': MAX_BODY_BYTES + 1 }],
    ['streamed', Buffer.alloc(MAX_BODY_BYTES + 1), token],
  ])('refuses a body %s over the limit without waiting for its end', async (_name, body, headers) => {
    const answer = await (await serve()).post(body, headers, { isFinished: false });
    expect(answer).toEqual({ code: 413, error: expect.stringContaining('26 MB') });
  });

  it.each([
    ['', /not valid JSON/],
    ['{"object_kind":', /not valid JSON/],
    ['null', /no object_kind/],
    [JSON.stringify(mergeRequestEvent({ iid: '../3' })), /object_attributes\.iid/],
    [JSON.stringify({ ...mergeRequestEvent(), project: {} }), /project\.id/],
  ])('answers 400 to %j', async (body, error) => {
    expect(await (await serve()).post(body)).toEqual({ code: 400, error: expect.stringMatching(error) });
  });

  it('does not start without a secret', async () => {
    await expect(serve({ secret: '' })).rejects.toThrow(/GITLAB_WEBHOOK_SECRET/);
  });
});

describe('the webhook with a signing token', () => {
  const key = Buffer.alloc(32, 'key');
  const signingToken = `whsec_${key.toString('base64')}`;

  function sign(body, { ageSeconds = 0, withKey = key, prefix = '' } = {}) {
    const timestamp = Math.floor(Date.now() / 1000) - ageSeconds;
    const mac = createHmac('sha256', withKey).update(`delivery.${timestamp}.${body}`).digest('base64');
    return { 'webhook-id': 'delivery', 'webhook-timestamp': timestamp, 'webhook-signature': `${prefix}v1,${mac}` };
  }

  it('accepts a signature over the raw bytes, also among others', async () => {
    const { post } = await serve({ secret: signingToken });
    const body = `${JSON.stringify(mergeRequestEvent({ title: 'Größe' }), null, 3)}\n`;
    expect(await post(body, sign(body))).toMatchObject({ code: 202 });
    expect(await post(body, sign(body, { prefix: 'v1,older ' }))).toMatchObject({ code: 202 });
  });

  it.each([
    ['a changed body', () => sign(`${opened} `)],
    ['another key', () => sign(opened, { withKey: Buffer.alloc(32) })],
    ['another delivery id', () => ({ ...sign(opened), 'webhook-id': 'other' })],
    ['an old timestamp', () => sign(opened, { ageSeconds: 600 })],
    ['a future timestamp', () => sign(opened, { ageSeconds: -600 })],
    ['a timestamp that is no number', () => sign(opened, { ageSeconds: Number.NaN })],
    ['the token in place of a signature', () => ({ 'X-Gitlab-Token': signingToken })],
  ])('refuses %s', async (_name, headers) => {
    const { post, queue } = await serve({ secret: signingToken });
    expect(await post(opened, headers())).toMatchObject({ code: 401 });
    expect(queue.add).not.toHaveBeenCalled();
  });
});

describe('the health routes', () => {
  it('stay alive but not ready while the queue is unavailable', async () => {
    const { statusOf, queue } = await serve();
    expect(await statusOf('/readyz')).toBe(200);
    queue.isReady.mockResolvedValue(false);
    expect([await statusOf('/healthz'), await statusOf('/readyz')]).toEqual([200, 503]);
  });
});
