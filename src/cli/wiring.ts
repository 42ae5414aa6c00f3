import type { Settings } from '../config/options.js';
import { UsageError } from '../config/usage-error.js';
import { createModel } from '../model/create-model.js';
import { cloze } from '../review/finders/cloze.js';
import type { Finder } from '../review/finders/finder.js';
import { readThrough, readThroughFrom7B } from '../review/finders/read-through.js';
import { rules } from '../review/finders/rules.js';
import { secrets } from '../review/finders/secrets.js';
import type { Reviewer } from '../review/review.js';

export function createReviewer(settings: Settings, onProgress: (message: string) => void): Reviewer {
  const server =
    settings.MODEL_PROVIDER === 'openai'
      ? { url: settings.OPENAI_BASE_URL ?? '', name: settings.OPENAI_MODEL ?? '', apiKey: settings.OPENAI_API_KEY }
      : { url: settings.OLLAMA_HOST, name: settings.OLLAMA_MODEL, allowCloud: settings.OLLAMA_ALLOW_CLOUD };
  const model = createModel(
    {
      ...server,
      provider: settings.MODEL_PROVIDER,
      contextTokens: settings.MODEL_CONTEXT_TOKENS,
      timeoutMs: settings.MODEL_TIMEOUT_SECONDS * 1000,
    },
    { onProgress },
  );
  return { model, finders: findersOf(settings), tokenBudget: settings.REVIEW_TOKEN_BUDGET };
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
