import express, { type NextFunction, type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { type Logger, messageOf } from '../../config/logger.js';
import { jobSchema, logFieldsOf } from '../../queue/jobs.js';
import type { JobQueue } from '../../queue/queue.js';
import type { History } from '../../store/history.js';
import type { Lessons } from '../../store/lessons.js';
import { Refusal } from '../refusal.js';
import { formToken, isOwnForm, requirePassword } from './access.js';
import { errorPage, SECURITY_HEADERS } from './layout.js';
import { overviewPage } from './overview-page.js';
import { tracePage } from './trace-page.js';

export interface DashboardSettings {
  password: string;
  queue: Pick<JobQueue, 'add' | 'counts'>;
  history: History;
  lessons: Lessons;
  logger: Logger;
}

const id = z.string().regex(/^[\w.-]{1,200}$/);
const retryForm = z.object({ retry: id, token: z.string() });
const unmuteForm = z.object({ unmute: id, token: z.string() });

/** Every page has the same path and differs in its query, so links hold under any prefix that a proxy adds. */
export function dashboardRoutes({ password, queue, history, lessons, logger }: DashboardSettings): Router {
  async function overview({ query }: Request): Promise<string> {
    const [jobs, workers, reviews, threads, failures, mutes] = await fromStore(
      Promise.all([
        queue.counts(),
        history.workers.list(),
        history.reviews.list(),
        history.threads.list(),
        history.failures.list(),
        lessons.mutes(),
      ]),
    );
    return overviewPage({
      jobs,
      workers,
      reviews,
      threads,
      failures: failures.map((failure) => ({ ...failure, token: formToken(password, 'retry', failure.key) })),
      mutes: mutes.map((mute) => ({ ...mute, token: formToken(password, 'unmute', mute.key) })),
      showsAll: 'all' in query,
      done: (['retried', 'unmuted'] as const).find((name) => name in query),
    });
  }

  async function trace({ query }: Request): Promise<string> {
    const jobId = id.safeParse(query.review).data;
    const [entry, found] = jobId
      ? await fromStore(Promise.all([history.reviews.get(jobId), history.traces.get(jobId)]))
      : [];
    if (!entry || !found) throw new Refusal(404, 'That review is not in the history, which keeps only the latest.');
    return tracePage(entry, found);
  }

  async function retry(request: Request, response: Response): Promise<void> {
    const form = retryForm.safeParse(request.body).data;
    if (!form || !isOwnForm(request, formToken(password, 'retry', form.retry), form.token))
      throw new Refusal(403, "A job can be retried only with the dashboard's own button.");
    const job = jobSchema.safeParse((await fromStore(history.failures.get(form.retry)))?.job).data;
    if (!job) throw new Refusal(404, 'That job is no longer among the failed ones. It may have been retried already.');
    const jobId = await fromStore(queue.add(job));
    logger.info({ ...logFieldsOf(job, jobId), reason: 'it was retried from the dashboard' }, 'Job queued');
    await fromStore(history.failures.remove(form.retry));
    response.redirect(303, '?retried');
  }

  async function unmute(request: Request, response: Response): Promise<void> {
    const form = unmuteForm.safeParse(request.body).data;
    if (!form || !isOwnForm(request, formToken(password, 'unmute', form.unmute), form.token))
      throw new Refusal(403, "A mute can be undone only with the dashboard's own button.");
    const mute = await fromStore(lessons.undo(form.unmute));
    if (!mute) throw new Refusal(404, 'That kind of finding is no longer muted.');
    logger.info({ project: mute.projectId, detail: mute.title }, 'Mute undone');
    response.redirect(303, '?unmuted');
  }

  const router = Router();
  router.use((_request: Request, response: Response, next: NextFunction) => {
    response.set(SECURITY_HEADERS);
    next();
  }, requirePassword(password));
  router.get('/', async (request: Request, response: Response) => {
    response.send(await ('review' in request.query ? trace(request) : overview(request)));
  });
  router.post('/', readForm, (request: Request, response: Response) =>
    ('unmute' in (request.body ?? {}) ? unmute : retry)(request, response),
  );
  router.use((error: unknown, request: Request, response: Response, next: NextFunction) => {
    if (!(error instanceof Refusal)) return next(error);
    // A browser asks once without a password before it prompts for one.
    const level = request.get('authorization') ? 'warn' : 'debug';
    logger[level]({ status: error.status, reason: error.message, from: request.ip }, 'Request refused');
    response.status(error.status).send(errorPage(error.message));
  });
  return router;
}

function readForm(request: Request, response: Response, next: NextFunction): void {
  express.urlencoded({ limit: '1kb' })(request, response, (error?: unknown) =>
    next(error && new Refusal(400, `The form cannot be read: ${messageOf(error)}.`)),
  );
}

async function fromStore<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw new Refusal(
      503,
      `The queue is down: ${messageOf(error)}. The history is kept beside it, and returns with it.`,
    );
  }
}
