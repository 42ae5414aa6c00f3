import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { reviewMergeRequest } from '../../src/graph/review-graph.js';
import { ACCESS, startStandIn } from '../../src/stand-in/stand-in.js';
import { startScriptedOllama } from './scripted-ollama.js';

/** They start a compiler for each review, which only their own tests wait for. */
const NO_ANALYZERS = { FINDER_ANALYZERS: 'false' };

// Put together here, so that no scanner takes this file for a leak.
export const FAKE_TOKEN = ['glpat', 'Zx81kQpLm4Rt7VbN2cYe'].join('-');

/** A function with one line that the scripted model calls a defect. */
export function buggy(name = 'total') {
  return `function ${name}(items) {\n  const sum = add(items);\n  return broken(sum, '${name}');\n}\n`;
}

export function clean(name = 'total') {
  return buggy(name).replace('broken', 'round');
}

/** Makes a new file so long that the read-through takes no other such file with it. */
export function long(content) {
  return content + Array.from({ length: 115 }, (_, n) => `// ${n}\n`).join('');
}

export const CONFIRMED = { verdict: 'confirmed', fix_works: true };

/** Plays a model that objects to every added call of `broken`, and confirms whatever it is asked to check. */
export function flagBrokenCalls(input, failure = 'The sum is wrong for an empty list.') {
  const lines = [...input.matchAll(/^\+(.*\bbroken\(.*)$/gm)].map(([, line]) => line.trim());
  return {
    ...CONFIRMED,
    defects: lines.map((code) => ({
      code,
      failure,
      fixed_code: code.replace('broken', 'round'),
      kind: 'wrong-result',
    })),
  };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'nitless-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A GitLab stand-in with one project and a scripted model, both closed when the test ends. */
export async function startWorld({ files = {}, settings = {}, ...standIn } = {}) {
  const gitlab = await startStandIn(standIn);
  const ollama = await startScriptedOllama({ answer: (input) => flagBrokenCalls(input) });
  onTestFinished(() => Promise.all([gitlab.close(), ollama.close()]));
  const [bot, developer, reporter] = ['bot', 'developer', 'reporter'].map((name) => gitlab.addUser(name));
  const members = [
    [bot, ACCESS.developer],
    [developer, ACCESS.developer],
    [reporter, ACCESS.reporter],
  ];
  const project = gitlab.addProject({ path: 'team/sub/app', files, members });
  const env = {
    GITLAB_URL: gitlab.url,
    GITLAB_TOKEN: bot.token,
    OLLAMA_HOST: ollama.url,
    MODEL_TRIAL: 'false',
    ...NO_ANALYZERS,
    ...settings,
  };
  const client = new GitLab({ url: gitlab.url, token: bot.token, retryDelaysMs: [1, 1] });
  return {
    gitlab,
    ollama,
    project,
    bot,
    developer,
    reporter,
    env,
    open: (changed, options = {}) =>
      project.openMergeRequest({ author: developer, title: 'A change', files: changed, ...options }),
    /** One run of the graph, sharing nothing with earlier runs but GitLab. */
    review: (mr, request = {}) =>
      reviewMergeRequest({
        api: client.mergeRequest(project.id, mr.iid),
        botId: bot.id,
        reviewer: createReviewer(loadSettings(env), () => {}),
        mode: 'automatic',
        post: true,
        onProgress: () => {},
        ...request,
      }),
  };
}

export function threadsOf(mr) {
  return mr.discussions.filter(({ notes }) => notes[0].body.includes('<!-- nitless:finding'));
}

export function summariesOf(mr) {
  return mr.discussions.map(({ notes }) => notes[0].body).filter((body) => body.startsWith('### nitless'));
}

export function summaryOf(mr) {
  return summariesOf(mr)[0] ?? '';
}

/** Runs the built command in an empty folder, with no settings but the given ones. */
export function runCli(args, { env = {}, input = '', cwd = scratchFolder() } = {}) {
  return new Promise((done) => {
    const options = { cwd, env: { PATH: process.env.PATH, XDG_CONFIG_HOME: scratchFolder(), ...env } };
    const child = execFile(
      process.execPath,
      [resolve('dist/cli/main.js'), ...args],
      options,
      (_error, stdout, stderr) => done({ code: child.exitCode, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}
