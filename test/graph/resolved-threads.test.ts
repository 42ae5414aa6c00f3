import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { readMarker } from '../../src/notes/markers.js';
import { openFindings } from '../../src/notes/open-findings.js';
import { buggy, clean, FAKE_TOKEN, startWorld, summaryOf, threadsOf } from '../support/world.js';

const OTHER_TOKEN = ['glpat', 'h7Tq2WmB9sKd4XyN6fRc'].join('-');
const resolvedOf = (mr) => threadsOf(mr).map(({ notes }) => notes[0].resolved);
const gateOf = ({ review, threads }) => openFindings(review, threads).map(({ kind }) => kind);
const statusesOf = ({ threads }) => threads.all.map(({ status }) => status);
const injection = (table) =>
  `export function find(req, res) {\n  return db.query(\`SELECT * FROM ${table} WHERE id = \${req.query.id}\`);\n}\n`;

async function reviewed(files, resolvesOutdatedThreads = false) {
  const world = await startWorld();
  world.project.resolvesOutdatedThreads = resolvesOutdatedThreads;
  const mr = world.open(files);
  await world.review(mr);
  return { ...world, mr };
}

describe('after the thread of a token is resolved', () => {
  async function dismissed() {
    const world = await reviewed({ 'a.yml': `token: ${FAKE_TOKEN}\n` });
    world.mr.resolve(world.developer, threadsOf(world.mr)[0].id);
    return world;
  }

  it.each([
    ['another token on its line', { 'a.yml': `token: ${OTHER_TOKEN}\n` }, 1],
    ['a second token on its line', { 'a.yml': `token: ${FAKE_TOKEN} ${OTHER_TOKEN}\n` }, 1],
    ['another token in another file', { 'a.yml': null, 'b.txt': `x\ny\ntoken: ${OTHER_TOKEN}\n` }, 1],
    ['the same token on a rewritten line', { 'a.yml': `# CI\ndeploy_with: "${FAKE_TOKEN}" # for now\n` }, 0],
    ['the same token in another file', { 'a.yml': null, 'run.sh': `export A=${FAKE_TOKEN}\n` }, 0],
  ])('%s opens the right number of threads, once', async (_name, pushed, amount) => {
    const { mr, review } = await dismissed();
    mr.push(pushed);
    expect(gateOf(await review(mr, { post: false }))).toHaveLength(amount);
    await review(mr);
    expect(gateOf(await review(mr, { mode: 'requested' }))).toHaveLength(amount);
    expect(resolvedOf(mr)).toEqual([true, ...Array(amount).fill(false)]);
  });

  it('a token on a line that reads alike keeps its own open thread', async () => {
    const { mr, review, developer } = await reviewed({ 'a.yml': `- ${FAKE_TOKEN}\n- ${OTHER_TOKEN}\n` });
    mr.resolve(developer, threadsOf(mr)[0].id);
    mr.push({ 'a.yml': `ci:\n  - ${OTHER_TOKEN}\n` });
    expect(gateOf(await review(mr))).toEqual(['secret']);
    expect(resolvedOf(mr)).toEqual([true, false]);
  });

  it('another private key under the same first line is news', async () => {
    const keyFile = () => ({
      'id.pem': generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }),
    });
    const { mr, review, developer } = await reviewed(keyFile());
    mr.resolve(developer, threadsOf(mr)[0].id);
    mr.push(keyFile());
    await review(mr);
    expect(resolvedOf(mr)).toEqual([true, false]);
  });

  it('a changed line is news where the old file cannot be read', async () => {
    const { mr, review } = await dismissed();
    const { tree } = mr.version.head;
    mr.push({ 'a.yml': `token: ${OTHER_TOKEN}\n` });
    tree.delete('a.yml');
    await review(mr);
    expect(resolvedOf(mr)).toEqual([true, false]);
  });

  it('nothing in a thread depends on the value', async () => {
    const { mr, review } = await dismissed();
    mr.push({ 'a.yml': `token: ${OTHER_TOKEN}\n` });
    await review(mr);
    const [first, second] = threadsOf(mr).map(({ notes }) => readMarker(notes[0].body, 'finding', z.looseObject({})));
    expect({ ...first, commit: mr.headSha }).toEqual(second);
  });
});

describe('where GitLab resolves outdated threads', () => {
  it.each([false, true])('a defect that is still there is open again; without drafts: %s', async (noDrafts) => {
    const { mr, review, gitlab, developer } = await reviewed({ 'a.js': injection('orders') }, true);
    mr.push({ 'a.js': injection('users') });
    expect(resolvedOf(mr)).toEqual([true]);
    expect(gateOf(await review(mr, { post: false }))).toHaveLength(1);
    if (noDrafts) gitlab.intercept({ method: 'GET', path: /draft_notes$/, status: 404 });
    expect(gateOf(await review(mr))).toHaveLength(1);
    expect(resolvedOf(mr)).toEqual([false]);
    expect(threadsOf(mr)[0].notes.filter(({ body }) => /^Reopened.*`a.js:2`/.test(body))).toHaveLength(1);
    expect(summaryOf(mr)).toContain('1 finding in');

    mr.resolve(developer, threadsOf(mr)[0].id);
    expect(gateOf(await review(mr, { mode: 'requested' }))).toEqual([]);
    expect(resolvedOf(mr)).toEqual([true]);
  });

  it('a fix counts as one, and the defect is news when it comes back', async () => {
    const { mr, review } = await reviewed({ 'a.js': buggy() }, true);
    mr.push({ 'a.js': clean() });
    expect(statusesOf(await review(mr))).toEqual(['fixed']);
    mr.push({ 'a.js': buggy() });
    expect(statusesOf(await review(mr))).toEqual(['fixed', 'open']);
  });

  it('a thread that a person resolved before the push stays dismissed', async () => {
    const { mr, review, developer } = await reviewed({ 'a.js': injection('orders') }, true);
    mr.resolve(developer, threadsOf(mr)[0].id);
    threadsOf(mr)[0].notes[0].resolved_at = new Date(Date.now() - 20_000).toISOString();
    mr.push({ 'a.js': injection('users') });
    expect(statusesOf(await review(mr))).toEqual(['dismissed']);
  });
});

it('counts an applied suggestion as fixed, and the defect as news when it comes back', async () => {
  const { mr, review, developer } = await reviewed({ 'a.js': buggy() });
  mr.applySuggestion(developer, threadsOf(mr)[0].notes[0].id);
  expect(mr.version.head.tree.get('a.js').content.toString()).toBe(clean());
  expect(statusesOf(await review(mr))).toEqual(['fixed']);
  expect(summaryOf(mr)).toContain('No findings');
  mr.push({ 'a.js': buggy() });
  expect(statusesOf(await review(mr))).toEqual(['fixed', 'open']);
});
