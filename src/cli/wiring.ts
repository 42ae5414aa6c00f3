import pLimit from 'p-limit';
import type { Settings } from '../config/options.js';
import { UsageError } from '../config/usage-error.js';
import { createModel } from '../model/create-model.js';
import type { Model } from '../model/model.js';
import { createPool } from '../model/pool.js';
import { cloze } from '../review/finders/cloze.js';
import type { Finder } from '../review/finders/finder.js';
import { readThrough, readThroughFrom7B } from '../review/finders/read-through.js';
import { rules } from '../review/finders/rules.js';
import { secrets } from '../review/finders/secrets.js';
import type { Reviewer } from '../review/review.js';

/** Where another server or model can stand in, there is little point in waiting for the one that failed. */
const SHORT_RETRIES_MS = [250, 250];

export function createReviewer(settings: Settings, onProgress: (message: string) => void): Reviewer {
  return {
    model: modelOf(settings, onProgress),
    finders: findersOf(settings),
    tokenBudget: settings.REVIEW_TOKEN_BUDGET,
  };
}

function modelOf(settings: Settings, onProgress: (message: string) => void): Model {
  const isOpenAi = settings.MODEL_PROVIDER === 'openai';
  const name = (isOpenAi && settings.OPENAI_MODEL) || settings.OLLAMA_MODEL;
  const servers = settings.MODEL_SERVERS ?? [{ url: (isOpenAi && settings.OPENAI_BASE_URL) || settings.OLLAMA_HOST }];
  const names = settings.MODEL_FALLBACK ? [name, settings.MODEL_FALLBACK] : [name];
  const options = { onProgress, retryDelaysMs: servers.length * names.length > 1 ? SHORT_RETRIES_MS : undefined };
  const shared = {
    provider: settings.MODEL_PROVIDER,
    apiKey: settings.OPENAI_API_KEY,
    allowCloud: settings.OLLAMA_ALLOW_CLOUD,
    contextTokens: settings.MODEL_CONTEXT_TOKENS,
    timeoutMs: settings.MODEL_TIMEOUT_SECONDS * 1000,
  };
  const members = servers.flatMap(({ url, concurrency = settings.MODEL_CONCURRENCY }) => {
    const turns = pLimit(concurrency);
    return names.map((each, index) => ({
      model: createModel({ ...shared, url, concurrency, name: each }, options),
      turns,
      isFallback: index > 0,
    }));
  });
  return createPool(name, members, onProgress);
}

/** The surest first: where two object to one place, the first one's words are used. */
function findersOf(settings: Settings): Finder[] {
  const finders = [
    settings.FINDER_SECRETS && secrets,
    settings.FINDER_RULES && rules,
    settings.FINDER_CLOZE && cloze,
    settings.FINDER_READ_THROUGH === 'auto' ? readThroughFrom7B : settings.FINDER_READ_THROUGH && readThrough,
  ].filter((finder) => finder !== false);
  if (finders.length === 0)
    throw new UsageError('Every FINDER_ setting is false, so every change would look clean. Switch one on.');
  return finders;
}
