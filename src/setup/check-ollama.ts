import { z } from 'zod';
import type { ModelSettings } from '../model/backend.js';
import { ifFound } from '../model/connection.js';
import { ModelError } from '../model/model.js';
import { ollamaClient } from '../model/ollama/client.js';
import { connectToOllama } from '../model/ollama/ollama.js';
import { refuseCloudTag } from '../model/ollama/prepare.js';
import { explain, wrongKindOfServer } from '../model/server-errors.js';
import { type Checks, check } from './check.js';

const LOOKUP_TIMEOUT_MS = 15_000;
const Loaded = z.object({ models: z.array(z.object({ name: z.string(), size: z.number(), size_vram: z.number() })) });

/** Throws for a missing model, because the next step would begin a download of gigabytes. */
export async function* checkOllama(model: ModelSettings): Checks {
  refuseCloudTag(model);
  const { label } = connectToOllama(model);
  const reply = await lookUp(model, (client) => client.version(), z.object({ version: z.string() }));
  if (!reply) throw wrongKindOfServer(label);
  yield check('ok', 'Model', `${label.title} is version ${reply.version}.`);
  if (await lookUp(model, (client) => client.show({ model: model.name }), z.object({}))) return;
  throw new ModelError(
    'misconfigured',
    `${label.title} does not have ${model.name}. Run \`ollama pull ${model.name}\` there, or set OLLAMA_MODEL.`,
  );
}

/** Where the loaded model runs, such as `on the GPU`. Undefined if Ollama does not tell. */
export async function placement(model: ModelSettings): Promise<string | undefined> {
  const loaded = await lookUp(model, (client) => client.ps(), Loaded);
  const running = loaded?.models.find(({ name }) => [model.name, `${model.name}:latest`].includes(name));
  if (!running) return undefined;
  const percent = Math.floor((100 * running.size_vram) / running.size);
  return percent === 0 ? 'on the CPU' : percent >= 100 ? 'on the GPU' : `only ${percent}% on the GPU`;
}

async function lookUp<T>(
  model: ModelSettings,
  request: (client: ReturnType<typeof ollamaClient>) => Promise<unknown>,
  schema: z.ZodType<T>,
): Promise<T | undefined> {
  const connection = connectToOllama(model);
  try {
    return await ifFound(request(ollamaClient(connection, AbortSignal.timeout(LOOKUP_TIMEOUT_MS))), schema);
  } catch (error) {
    throw explain(connection.label, error);
  }
}
