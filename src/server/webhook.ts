import type { Request, RequestHandler, Response } from 'express';
import { type Logger, messageOf } from '../config/logger.js';
import type { User } from '../gitlab/schemas.js';
import { withDeadline } from '../queue/deadline.js';
import { logFieldsOf } from '../queue/jobs.js';
import type { JobQueue } from '../queue/queue.js';
import { createAuthenticator } from './authenticate.js';
import { eventToJob, needsBotUser } from './event-to-job.js';
import { parseEvent } from './events.js';
import { Refusal } from './refusal.js';

/** Short, because the sender is waiting and the event can be decided without the user. */
const BOT_USER_DEADLINE_MS = 400;

export interface WebhookSettings {
  /** The hook's secret token, or its `whsec_` signing token. */
  secret: string;
  queue: Pick<JobQueue, 'add'>;
  /** Undefined while GitLab cannot be reached. */
  botUser: () => Promise<User | undefined>;
  logger: Logger;
}

export function webhookHandler({ secret, queue, botUser, logger }: WebhookSettings): RequestHandler {
  const authenticate = createAuthenticator(secret);

  async function botUserIfKnown(): Promise<User | undefined> {
    try {
      return await withDeadline(botUser(), BOT_USER_DEADLINE_MS);
    } catch (error) {
      logger.warn({ reason: messageOf(error) }, "Deciding an event without the bot's user");
      return undefined;
    }
  }

  return async (request: Request, response: Response): Promise<void> => {
    const event = parseEvent(await authenticate(request));
    const { job, reason } = eventToJob(event, needsBotUser(event) ? await botUserIfKnown() : undefined);
    if (!job) {
      logger.debug({ reason }, 'Event ignored');
      // GitLab disables a hook that keeps getting errors, so an event that needs no work is a success too.
      response.status(200).json({ status: 'ignored', reason });
      return;
    }
    // GitLab never sends an event again, so success is answered only for a job that is stored.
    const jobId = await queue.add(job).catch((error: unknown) => {
      logger.error({ ...logFieldsOf(job, undefined), reason: messageOf(error) }, 'Could not queue a job');
      throw new Refusal(503, 'The queue is unavailable. Resend this event once /readyz answers 200.');
    });
    logger.info({ ...logFieldsOf(job, jobId), reason }, 'Job queued');
    response.status(202).json({ status: 'queued', reason });
  };
}
