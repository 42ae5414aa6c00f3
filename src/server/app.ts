import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { messageOf } from '../config/logger.js';
import type { JobQueue } from '../queue/queue.js';
import { Refusal } from './refusal.js';
import { type WebhookSettings, webhookHandler } from './webhook.js';

export interface AppSettings extends WebhookSettings {
  queue: Pick<JobQueue, 'add' | 'isReady'>;
}

export function createApp(settings: AppSettings): Express {
  const { queue, logger } = settings;
  const app = express().disable('x-powered-by').disable('etag');

  app.post('/webhook', webhookHandler(settings));

  app.get('/healthz', (_request: Request, response: Response) => {
    response.json({ status: 'alive' });
  });

  app.get('/readyz', async (_request: Request, response: Response) => {
    if (await queue.isReady()) response.json({ status: 'ready' });
    else response.status(503).json({ error: 'The queue is unavailable.' });
  });

  app.use((_request: Request, response: Response) => {
    response.status(404).json({ error: 'No such route. GitLab events go to POST /webhook.' });
  });

  // Express knows an error handler by its four parameters.
  app.use((error: unknown, request: Request, response: Response, _next: NextFunction) => {
    if (error instanceof Refusal) {
      logger.warn({ status: error.status, reason: error.message, from: request.ip }, 'request refused');
      response.status(error.status).json({ error: error.message });
      return;
    }
    logger.error({ reason: messageOf(error) }, 'request failed');
    response.status(500).json({ error: "Something went wrong. The server's log has the cause." });
  });

  return app;
}
