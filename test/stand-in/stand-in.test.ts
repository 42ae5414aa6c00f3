import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { extractQuickActions } from '../../src/stand-in/quick-actions.js';
import { startStandIn } from '../../src/stand-in/stand-in.js';

const TWENTY_LINES = Array.from({ length: 20 }, (_, index) => `line ${index + 1}\n`).join('');
const EDITED = TWENTY_LINES.replace('line 5\n', 'five\nand a half\n');

async function setUp({ base = { 'a.ts': TWENTY_LINES }, files = { 'a.ts': EDITED }, ...options } = {}) {
  const gitlab = await startStandIn(options);
  onTestFinished(() => gitlab.close());
  const [bot, developer, reporter] = ['bot', 'developer', 'reporter'].map(gitlab.addUser);
  const members = [bot, developer, reporter].map((user) => [user, user === reporter ? 20 : 30]);
  const project = gitlab.addProject({ path: 'team/shop/api', files: base, members });
  const mr = project.openMergeRequest({ author: developer, title: 'Change', files });
  const api = async (method, path, body, user = bot) => {
    const scope = path.startsWith('/repository') ? '' : `/merge_requests/${mr.iid}`;
    const response = await fetch(`${gitlab.url}/api/v4/projects/team%2Fshop%2Fapi${scope}${path}`, {
      method,
      headers: { 'private-token': user.token, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    };
  };
  const at = (lines) => ({ position_type: 'text', ...mr.version.refs, old_path: 'a.ts', new_path: 'a.ts', ...lines });
  const thread = (lines) => api('POST', '/discussions', { body: 'Defect', position: at(lines) });
  return { gitlab, bot, developer, reporter, project, mr, api, at, thread };
}

describe('reading', () => {
  it('turns away bad tokens, outsiders and unknown routes', async () => {
    const { gitlab, api } = await setUp({ pathPrefix: '/gitlab' });
    expect((await api('GET', '')).body.references.full).toBe('team/shop/api!1');
    expect((await api('GET', '', undefined, { token: 'wrong' })).status).toBe(401);
    expect((await api('GET', '', undefined, gitlab.addUser('outsider'))).status).toBe(404);
    expect((await api('POST', '/approve')).status).toBe(404);
    expect(gitlab.requests.map(({ user }) => user)).toEqual(['bot', undefined, 'outsider', 'bot']);
  });

  it('gives each kind of change the shape it has in GitLab', async () => {
    const { api } = await setUp({
      base: { gone: 'x\n', old: 'moved\n', script: 'run\n', crlf: 'a\r\n' },
      files: {
        added: 'no newline',
        binary: Buffer.from([0, 1]),
        crlf: 'b\r\n',
        empty: '',
        gone: null,
        latin: Buffer.from([0xe9, 10]),
        module: { content: 'abc', mode: 160000 },
        renamed: { from: 'old' },
        script: { mode: '100755' },
      },
    });
    expect((await api('GET', '/diffs')).body).toMatchObject([
      { a_mode: '0', new_file: true, diff: '@@ -0,0 +1 @@\n+no newline\n\\ No newline at end of file\n' },
      { diff: 'Binary files /dev/null and b/binary differ\n' },
      { diff: '@@ -1 +1 @@\n-a\r\n+b\r\n' },
      { new_file: true, diff: '' },
      { new_path: 'gone', b_mode: '0', deleted_file: true, diff: '@@ -1 +0,0 @@\n-x\n' },
      { diff: '@@ -0,0 +1 @@\n+\ufffd\n' },
      { b_mode: '160000', diff: '@@ -0,0 +1 @@\n+Subproject commit abc\n' },
      { old_path: 'old', renamed_file: true, diff: '' },
      { a_mode: '100644', b_mode: '100755', diff: '' },
    ]);
  });

  it('pages a large change and applies the limits', async () => {
    const small = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`src/${index}.ts`, `${index}\n`]));
    const files = { big: 'x'.repeat(500), medium: 'x'.repeat(100), ...small };
    const { api } = await setUp({ files, limits: { maxPatchBytes: 500, collapseBytes: 100 } });
    const { body, headers } = await api('GET', '/diffs?per_page=2');
    expect(body).toMatchObject([
      { diff: '', too_large: true },
      { diff: '', collapsed: true },
    ]);
    expect(headers.get('link')).toContain('per_page=2&page=2>; rel="next"');
    expect((await api('GET', '')).body.changes_count).toBe('1000+');
    expect((await api('GET', '/diffs?per_page=31')).status).toBe(500);
  });

  it('shows no diff refs while the diff is delayed', async () => {
    const { mr, api } = await setUp();
    mr.delayDiff(1);
    expect((await api('GET', '')).body.diff_refs).toBeNull();
    expect((await api('GET', '')).body.diff_refs.head_sha).toBe(mr.headSha);
  });
});

describe('positions', () => {
  it.each([
    [{ new_line: 5 }, 201],
    [{ old_line: 5 }, 201],
    [{ old_line: 6, new_line: 7 }, 201],
    [{ old_line: 20, new_line: 21 }, 201],
    [{ new_line: 7 }, 400],
    [{ old_line: 5, new_line: 5 }, 400],
    [{ old_line: 20, new_line: 20 }, 400],
    [{ old_line: 21, new_line: 22 }, 400],
    [{ new_line: 5, line_range: { start: {}, end: {} } }, 400],
    [{ new_line: 5, head_sha: 'f'.repeat(40) }, 500],
  ])('answers %j with %i', async (lines, status) => {
    const { thread } = await setUp();
    expect((await thread(lines)).status).toBe(status);
  });

  it('moves a thread whose line survives, and outdates one whose line was edited', async () => {
    const { project, mr, api, thread } = await setUp();
    const firstHead = mr.headSha;
    await thread({ new_line: 5 });
    await thread({ new_line: 6 });
    mr.push({ 'a.ts': EDITED.replace('and a half', 'and more') });
    project.commit('main', { 'a.ts': `header\n${TWENTY_LINES}` });
    mr.rebase();
    expect(mr.discussions).toMatchObject([
      { notes: [{ position: { head_sha: mr.headSha, new_line: 6 } }] },
      { notes: [{ position: { head_sha: firstHead, new_line: 6 } }, { system: true }] },
    ]);
    expect((await api('GET', `/repository/files/a.ts/raw?ref=${mr.headSha}`)).body).toMatch(/^header\n.*and more/s);
  });
});

describe('writing', () => {
  it('publishes drafts with one notification, dropping a misplaced one silently', async () => {
    const { gitlab, mr, api, at } = await setUp();
    for (const new_line of [5, 6, 99])
      await api('POST', '/draft_notes', { note: 'Defect', position: at({ new_line }) });
    expect(mr.draftNotes.map(({ line_code }) => line_code?.slice(40))).toEqual(['_6_5', '_6_6', undefined]);
    expect((await api('POST', '/draft_notes/bulk_publish')).status).toBe(204);
    expect(mr.discussions).toHaveLength(2);
    expect(gitlab.notifications).toEqual([{ kind: 'review', user: 'bot' }]);
  });

  it('keeps a thread resolved after a reply, but reopens it after a draft reply', async () => {
    const { mr, api, thread, reporter } = await setUp();
    const { id } = (await thread({ new_line: 5 })).body;
    expect((await api('PUT', `/discussions/${id}?resolved=true`, undefined, reporter)).status).toBe(403);
    await api('PUT', `/discussions/${id}?resolved=true`);
    expect((await api('POST', `/discussions/${id}/notes`, { body: 'Fixed' })).body.resolved).toBe(true);
    await api('POST', '/draft_notes', { note: 'Back again', in_reply_to_discussion_id: id });
    await api('POST', '/draft_notes/bulk_publish');
    expect(mr.discussions[0].notes.map(({ resolved }) => resolved)).toEqual([false, false, false]);
  });

  it('cuts quick actions out of a note and records them', async () => {
    const { gitlab, api } = await setUp();
    expect((await api('POST', '/notes', { body: 'Hello\r\n/Close the handle\n ' })).body.body).toBe('Hello');
    expect((await api('POST', '/notes', { body: '/merge' })).status).toBe(202);
    expect(gitlab.quickActions.map(({ name }) => name)).toEqual(['close', 'merge']);
  });

  it.each([
    ['/clo\rse', 1],
    ['```\n/close', 1],
    ['```\n````\n/close\n```', 1],
    ['<details>\n```\n\n/close\n```', 1],
    ['- item\n  ```\n/close\n  ```', 1],
    ['````\n```\n/close\n````', 0],
    ['/closed\n /close\n\\/close\n/review', 0],
  ])('finds in %j %i quick actions', (body, count) => {
    expect(extractQuickActions(body).actions).toHaveLength(count);
  });

  it('can fail a write after carrying it out', async () => {
    const { gitlab, mr, api } = await setUp();
    gitlab.intercept({ method: 'POST', path: /\/notes$/, status: 502, afterEffect: true });
    expect((await api('POST', '/notes', { body: 'Once' })).status).toBe(502);
    expect((await api('POST', '/notes', { body: 'Twice' })).status).toBe(201);
    expect(mr.discussions).toHaveLength(2);
  });
});

it('delivers signed webhooks and records the answers', async () => {
  const { gitlab, project, mr, developer } = await setUp();
  const received = [];
  const receiver = createServer(async (request, response) => {
    received.push({ headers: request.headers, raw: await text(request) });
    response.writeHead(202).end('queued');
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  onTestFinished(() => receiver.close().closeAllConnections());
  const key = Buffer.alloc(32, 7);
  project.addHook({
    url: `http://127.0.0.1:${receiver.address().port}`,
    signingToken: `whsec_${key.toString('base64')}`,
  });

  const oldrev = mr.headSha;
  mr.push({ 'b.ts': 'new\n' });
  mr.setDraft(true);
  const { discussionId } = mr.comment(developer, '/review');
  await gitlab.hooksDelivered();

  expect(received.map(({ raw }) => JSON.parse(raw))).toMatchObject([
    { object_attributes: { action: 'update', oldrev, draft: false, last_commit: { id: mr.headSha } } },
    { changes: { draft: { previous: false, current: true } } },
    { object_attributes: { note: '/review', discussion_id: discussionId }, merge_request: { iid: 1 } },
  ]);
  const [{ headers, raw }] = received;
  const mac = createHmac('sha256', key).update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${raw}`);
  expect(headers['webhook-signature']).toBe(`v1,${mac.digest('base64')}`);
  expect(gitlab.deliveries[0]).toMatchObject({ status: 202, body: 'queued' });
});
