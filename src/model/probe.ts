import { z } from 'zod';
import type { ModelSettings } from './backend.js';
import { ifFound } from './connection.js';
import { connectToOllama } from './ollama.js';
import { connectToOpenAi } from './openai.js';
import { prepareOpenAi } from './openai-prepare.js';
import { explain } from './server-errors.js';

const installedSchema = z.object({ models: z.array(z.object({ name: z.string() })) });

/** Asks a server for its list of models, which loads and pulls nothing. False when the model is yet to be pulled. */
export type ModelProbe = (signal: AbortSignal) => Promise<boolean>;

export function createProbe(settings: ModelSettings): ModelProbe {
  const { provider, name } = settings;
  const connection = provider === 'ollama' ? connectToOllama(settings) : connectToOpenAi(settings);

  async function ask(signal: AbortSignal): Promise<boolean> {
    if (provider === 'openai') return prepareOpenAi(connection, name, signal).then(() => true);
    const listing = connection.send(`${connection.baseUrl}/api/tags`, { signal }).then((response) => response.json());
    const spellings = [name.toLowerCase(), `${name.toLowerCase()}:latest`];
    const installed = await ifFound(listing, installedSchema);
    return installed?.models.some((model) => spellings.includes(model.name.toLowerCase())) ?? true;
  }

  return (signal) => ask(signal).catch((error: unknown) => Promise.reject(explain(connection.label, error)));
}
