import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { messageOf } from '../config/logger.js';
import type { JobQueue } from '../queue/queue.js';
import type { History } from '../store/history.js';
import type { Lessons } from '../store/lessons.js';
import { dashboardRoutes } from './dashboard/routes.js';
import { createMetrics } from './metrics.js';
import { Refusal } from './refusal.js';
import { type WebhookSettings, webhookHandler } from './webhook.js';

export interface AppSettings extends WebhookSettings {
  queue: Pick<JobQueue, 'add' | 'isReady' | 'counts'>;
  history: History;
  lessons: Lessons;
  /** Without it there is no dashboard. */
  dashboardPassword?: string;
}

export function createApp(settings: AppSettings): Express {
  const { queue, history, lessons, logger, dashboardPassword: password } = settings;
  const metrics = createMetrics({ queue, history, logger });
  const handleHook = webhookHandler(settings);
  const app = express().disable('x-powered-by').disable('etag');

  app.post('/webhook', (request: Request, response: Response, next: NextFunction) => {
    response.on('finish', () => metrics.countHook(response.statusCode));
    return handleHook(request, response, next);
  });

  app.get('/healthz', (_request: Request, response: Response) => {
    response.json({ status: 'alive' });
  });

  app.get('/readyz', async (_request: Request, response: Response) => {
    if (await queue.isReady()) response.json({ status: 'ready' });
    else
      response.status(503).json({ error: "The queue or its worker is unavailable. The server's log has the cause." });
  });

  app.get('/metrics', async (_request: Request, response: Response) => {
    response.set('Content-Type', metrics.contentType).end(await metrics.text());
  });

  if (password) {
    app.use('/dashboard', dashboardRoutes({ password, queue, history, lessons, logger }));
  } else {
    app.use('/dashboard', (_request: Request, response: Response) => {
      response.status(404).json({ error: 'The dashboard is off. Set DASHBOARD_PASSWORD to switch it on.' });
    });
  }

  app.use((_request: Request, response: Response) => {
    response.status(404).json({ error: 'No such route. GitLab events go to POST /webhook.' });
  });

  // Express knows an error handler by its four parameters.
  app.use((error: unknown, request: Request, response: Response, _next: NextFunction) => {
    if (error instanceof Refusal) {
      logger.warn({ status: error.status, reason: error.message, from: request.ip }, 'Request refused');
      response.status(error.status).json({ error: error.message });
      return;
    }
    logger.error({ reason: messageOf(error) }, 'Request failed');
    response.status(500).json({ error: "Something went wrong. The server's log has the cause." });
  });

  return app;
}
