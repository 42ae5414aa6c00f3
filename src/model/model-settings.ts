import type { Settings } from '../config/options.js';
import type { ModelSettings } from './backend.js';

export function modelName(settings: Settings): string {
  return (settings.MODEL_PROVIDER === 'openai' && settings.OPENAI_MODEL) || settings.OLLAMA_MODEL;
}

/** For each server: the model, and then the fallback if there is one. */
export function modelsByServer(settings: Settings): ModelSettings[][] {
  const onlyServer = (settings.MODEL_PROVIDER === 'openai' && settings.OPENAI_BASE_URL) || settings.OLLAMA_HOST;
  const servers = settings.MODEL_SERVERS ?? [{ url: onlyServer }];
  const names = [modelName(settings), settings.MODEL_FALLBACK].filter((name) => name !== undefined);
  const shared = {
    provider: settings.MODEL_PROVIDER,
    apiKey: settings.OPENAI_API_KEY,
    allowCloud: settings.OLLAMA_ALLOW_CLOUD,
    contextTokens: settings.MODEL_CONTEXT_TOKENS,
    thinking: settings.MODEL_THINKING,
    thinkingTokens: settings.MODEL_THINKING_TOKENS,
    timeoutMs: settings.MODEL_TIMEOUT_SECONDS * 1000,
    network: settings,
  };
  return servers.map(({ url, concurrency = settings.MODEL_CONCURRENCY }) =>
    names.map((name) => ({ ...shared, url, concurrency, name })),
  );
}
