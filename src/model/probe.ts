import type { ModelSettings } from './backend.js';
import { ifFound } from './connection.js';
import { connectToOllama } from './ollama/ollama.js';
import { findInstalled, Installed } from './ollama/prepare.js';
import { connectToOpenAi } from './openai/openai.js';
import { prepareOpenAi } from './openai/prepare.js';
import { explain } from './server-errors.js';

/** Asks a server for its list of models, which loads and pulls nothing. False when the model is yet to be pulled. */
export type ModelProbe = (signal: AbortSignal) => Promise<boolean>;

export function createProbe(settings: ModelSettings): ModelProbe {
  const { provider, name } = settings;
  const connection = provider === 'ollama' ? connectToOllama(settings) : connectToOpenAi(settings);

  async function ask(signal: AbortSignal): Promise<boolean> {
    if (provider === 'openai') return prepareOpenAi(connection, name, signal).then(() => true);
    const listing = connection.send(`${connection.baseUrl}/api/tags`, { signal }).then((response) => response.json());
    const installed = await ifFound(listing, Installed);
    return !installed || findInstalled(installed, name) !== undefined;
  }

  return (signal) => ask(signal).catch((error: unknown) => Promise.reject(explain(connection.label, error)));
}
