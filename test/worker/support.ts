import { createReviewer } from '../../src/cli/wiring.js';
import { createLogger } from '../../src/config/logger.js';
import { loadSettings } from '../../src/config/settings.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { handleJob } from '../../src/worker/handle-job.js';
import { memoryLessons } from '../support/memory-history.js';

/** A worker's parts around a world, with a queue that only collects its jobs. */
export function botIn(world, overrides = {}) {
  const values = new Map();
  const jobs = [];
  const records = {
    get: async (key) => values.get(key),
    setIfAbsent: async (key, value) => !values.has(key) && Boolean(values.set(key, value)),
    increment: async (key) => values.set(key, (values.get(key) ?? 0) + 1).get(key),
  };
  const bot = {
    gitlab: new GitLab({ url: world.gitlab.url, token: world.bot.token, retryDelaysMs: [1] }),
    reviewer: createReviewer(loadSettings(world.env), () => {}),
    queue: {
      add: async (job) => void jobs.push(job),
      hasWaiting: async () => false,
      hasReview: async () => false,
      records,
    },
    logger: createLogger('silent'),
    lessons: memoryLessons(),
    commandLevel: 30,
    commandsPerHour: 20,
    turnMs: 0,
    ...overrides,
  };
  const run = (mr, job = { kind: 'review', mode: 'automatic' }) =>
    handleJob(
      bot,
      { version: 1, projectId: mr.project.id, iid: mr.iid, ...job },
      { signal: new AbortController().signal, jobId: '1' },
    );
  /** Comments, runs the job for it, and gives what the bot wrote in answer. */
  async function say(mr, text, { user = world.developer, ...placement } = {}) {
    const comment = mr.comment(user, text, placement);
    await run(mr, { kind: 'command', noteId: comment.id });
    const replies = mr.discussions.flatMap(({ id, notes }) =>
      notes.filter((note) => note.id > comment.id && !note.system).map((note) => ({ ...note, discussionId: id })),
    );
    return { comment, replies, body: replies[0]?.body ?? '' };
  }
  return { bot, jobs, run, say };
}
