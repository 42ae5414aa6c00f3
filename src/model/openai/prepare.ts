import { z } from 'zod';
import type { ServedModel } from '../backend.js';
import { type Connection, ifFound } from '../connection.js';
import { ModelError } from '../model.js';
import { billionsIn } from '../model-size.js';
import { thinksByLevel } from '../thinking.js';
import { nativeFacts } from './native-facts.js';

const Listing = z.object({
  data: z.array(
    z.object({
      id: z.string(),
      owned_by: z.string().nullish(),
      // vLLM
      root: z.string().nullish(),
      max_model_len: z.number().nullish(),
      // llama.cpp
      meta: z.object({ n_params: z.number().optional(), n_ctx: z.number().optional() }).nullish(),
    }),
  ),
});
type ListedModel = z.infer<typeof Listing>['data'][number];

const NAMES_SHOWN = 5;

export async function prepareOpenAi(connection: Connection, name: string, signal: AbortSignal): Promise<ServedModel> {
  const request = connection.send(`${connection.baseUrl}/models`, { signal }).then((response) => response.json());
  // Some gateways list nothing. There, a wrong name shows at the first question.
  const listing = await ifFound(request, Listing);
  const model = listing && pick(connection, listing.data, name);
  const names = [name, model?.id ?? '', model?.root ?? ''];
  const parameters = model?.meta?.n_params;
  const told = model ? await nativeFacts(connection, model, signal) : {};
  return {
    names,
    // Under an alias, the weights may change while the name stays.
    digest: model?.root || model?.id.replace(/:latest$/, '') || name,
    billions: parameters ? parameters / 1e9 : (told.billions ?? billionsIn(names.join(' '))),
    contextLimit: model?.max_model_len || told.contextLimit || model?.meta?.n_ctx || undefined,
    givesLogprobs: true,
    thinks: told.thinks ?? (names.some(thinksByLevel) ? 'by-level' : 'unknown'),
  };
}

function pick(connection: Connection, models: ListedModel[], name: string): ListedModel {
  const named = models.find(({ id }) => id === name || id === `${name}:latest`);
  if (named) return named;
  // llama.cpp answers with its one model under any name.
  if (models.length === 1 && models[0]?.owned_by === 'llamacpp') return models[0];

  const offered = models.slice(0, NAMES_SHOWN).map(({ id }) => id);
  throw new ModelError(
    'misconfigured',
    `There is no model ${name} on ${connection.label.title}. Set OPENAI_MODEL to one that it serves: ${offered.join(', ') || 'none at present'}.`,
  );
}
