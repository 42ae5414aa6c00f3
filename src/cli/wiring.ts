import type { Settings } from '../config/options.js';
import { createModel } from '../model/create-model.js';
import { readThrough } from '../review/finders/read-through.js';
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
  return { model, finders: [secrets, readThrough] };
}
