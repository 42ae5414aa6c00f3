import type { Logger } from '../config/logger.js';
import type { GitLab } from '../gitlab/gitlab.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import { reviewMergeRequest } from '../graph/review-graph.js';
import { parseCommand } from '../notes/commands.js';
import { hasMarker } from '../notes/markers.js';
import type { Reviewer } from '../review/review.js';
import { verdictOf } from '../review/verdict.js';
import type { CommandJob, Job, ReviewJob } from './jobs.js';
import { type JobQueue, PermanentJobError } from './queue.js';

export interface Bot {
  gitlab: GitLab;
  reviewer: Reviewer;
  queue: Pick<JobQueue, 'add'>;
  logger: Logger;
}

const DEVELOPER = 30;
const RECEIPT = 'eyes';

export async function handleJob(bot: Bot, job: Job, context: { signal: AbortSignal; jobId: string }): Promise<void> {
  const logger = bot.logger.child({ project: job.projectId, mr: job.iid, job: context.jobId });
  try {
    logger.info(
      job.kind === 'review' ? await review({ ...bot, logger }, job, context.signal) : await acceptCommand(bot, job),
    );
  } catch (error) {
    if (error instanceof GitLabError && !error.isTransient) throw new PermanentJobError(error.message);
    throw error;
  }
}

async function review({ gitlab, reviewer, logger }: Bot, job: ReviewJob, signal: AbortSignal): Promise<string> {
  const outcome = await reviewMergeRequest({
    api: gitlab.mergeRequest(job.projectId, job.iid),
    botId: (await gitlab.self()).id,
    reviewer,
    mode: job.mode,
    post: true,
    signal,
    onProgress: (message) => logger.info(message),
  });
  return outcome.status === 'reviewed' ? verdictOf(outcome.review) : `Skipped. ${outcome.reason}`;
}

/** The text, the author and the role all come from GitLab's API: a hook's body proves none of them. */
async function acceptCommand({ gitlab, queue }: Bot, { projectId, iid, noteId }: CommandJob): Promise<string> {
  const api = gitlab.mergeRequest(projectId, iid);
  const [self, note] = await Promise.all([gitlab.self(), api.note(noteId)]);
  if (!note) return 'Ignored: the comment is gone.';
  const command = note.author.id === self.id && hasMarker(note.body) ? undefined : parseCommand(note.body);
  if (!command) return 'Ignored: the comment holds no command.';
  if ((await api.accessLevel(note.author.id)) < DEVELOPER) return 'Ignored: commands need the Developer role.';
  if (await api.hasEmoji(noteId, RECEIPT, self.id)) return 'Ignored: the command was taken before.';
  await queue.add({ version: 1, kind: 'review', projectId, iid, mode: command.full ? 'full' : 'requested' });
  await api.addEmoji(noteId, RECEIPT);
  return 'Command accepted.';
}
