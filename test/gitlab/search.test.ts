import { expect, it, onTestFinished } from 'vitest';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { ACCESS, type Files, startStandIn } from '../../src/stand-in/stand-in.js';

async function start(files: Files) {
  const gitlab = await startStandIn();
  onTestFinished(() => gitlab.close());
  const bot = gitlab.addUser('bot');
  const { id } = gitlab.addProject({ path: 'team/app', files, members: [[bot, ACCESS.developer]] });
  const url = `${gitlab.url}/api/v4/projects/${id}/search?scope=blobs&`;
  return {
    requests: gitlab.requests,
    rows: async (query: string) => (await fetch(url + query, { headers: { 'private-token': bot.token } })).json(),
    api: new GitLab({ url: gitlab.url, token: bot.token }).mergeRequest(id, 1),
  };
}

const folderOf = (count: number, content = 'nothing'): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`total/${index}.js`, content]));

it('finds paths first, then passages, a page at a time', async () => {
  const { rows } = await start({
    'a.js': 'total\n2\n3\n4\n5\nTotal\n7\n8\n9\n10\n11\ntotal\n',
    'b.bin': 'total\0',
    'total.py': 'nothing',
  });

  expect(await rows('search=total')).toMatchObject([
    { path: 'total.py', startline: 1, data: 'nothing' },
    { path: 'a.js', startline: 1, data: 'total\n2\n3\n4\n5\nTotal\n7\n8\n' },
    { path: 'a.js', startline: 10, data: '10\n11\ntotal\n' },
  ]);
  expect(await rows('search=total&per_page=2&page=2')).toMatchObject([{ startline: 10 }]);
  expect(await rows('search=total+extension:py')).toMatchObject([{ path: 'total.py' }]);
});

it.each([
  ['only in a path', folderOf(3), [], 1],
  ['behind a page of paths', { ...folderOf(120), 'z.js': 'Total()' }, ['z.js'], 2],
  ['behind a page of passages', { 'a.js': 'total\n\n\n\n\n\n'.repeat(120), 'z.js': 'total' }, ['a.js', 'z.js'], 2],
])('lists the files that hold a word %s', async (_, files, expected, requestCount) => {
  const { api, requests } = await start(files);
  expect([await api.searchFiles('total', 'main'), requests.length]).toEqual([expected, requestCount]);
});

it('stops at a page that has enough files', async () => {
  const { api, requests } = await start(folderOf(150, 'total'));
  expect([(await api.searchFiles('total', 'main')).length, requests.length]).toEqual([100, 1]);
});

it('does not call a word absent when it gave up before the last page', async () => {
  const { api, requests } = await start({ ...folderOf(400), 'z.js': 'total' });
  expect(await api.searchFiles('total', 'main')).toContain('total/0.js');
  expect(requests).toHaveLength(3);
});
