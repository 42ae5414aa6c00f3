import { expect, it, onTestFinished, vi } from 'vitest';
import { startService } from '../../src/cli/service.js';
import { createReviewer } from '../../src/cli/wiring.js';
import { createLogger } from '../../src/config/logger.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { SAMPLE_PROJECT, SAMPLE_TITLE, sampleChange } from '../../src/demo/sample.js';
import { ACCESS, startStandIn } from '../../src/stand-in/stand-in.js';
import { scratchFolder, summaryOf, threadsOf } from '../support/world.js';

it('reviews an opened merge request with the model that the settings name', async () => {
  const settings = loadSettings(readEnvironment());
  const { model } = createReviewer(settings, console.error);
  await model.prepare();

  const gitlab = await startStandIn();
  onTestFinished(() => gitlab.close());
  const user = gitlab.addUser('developer');
  const project = gitlab.addProject({
    path: 'shop/orders',
    files: SAMPLE_PROJECT,
    members: [[user, ACCESS.developer]],
  });
  const local = {
    GITLAB_URL: gitlab.url,
    GITLAB_TOKEN: user.token,
    GITLAB_WEBHOOK_SECRET: 'hook-secret',
    HOST: '127.0.0.1',
    PORT: 0,
    MODEL_TRIAL: false,
    REDIS_URL: undefined,
    DATA_DIR: scratchFolder(),
  };
  const service = await startService({ ...settings, ...local }, createLogger('info', true));
  onTestFinished(() => service.close());
  project.addHook({ url: `http://127.0.0.1:${service.port}/webhook`, token: 'hook-secret' });

  const mr = project.openMergeRequest({ author: user, title: SAMPLE_TITLE, files: sampleChange() });
  await vi.waitFor(() => expect(summaryOf(mr)).toMatch(/^### nitless: (?!Review in progress)/), {
    timeout: 1_500_000,
    interval: 500,
  });

  expect(summaryOf(mr)).not.toContain('incomplete');
  expect(summaryOf(mr)).toContain(model.name);
  expect(summaryOf(mr)).toMatch(/Finders: [^.]*(cloze|read-through)/);
  expect(threadsOf(mr).map(({ notes }) => notes[0].position.new_path)).toContain('src/orders.js');
  expect(gitlab.quickActions).toEqual([]);
});
