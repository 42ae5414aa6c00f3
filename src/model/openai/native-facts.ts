import { z } from 'zod';
import type { ServedModel } from '../backend.js';
import type { Connection } from '../connection.js';
import { billionsIn } from '../model-size.js';
import { type Thinks, thinksByLevel } from '../thinking.js';

type Facts = Partial<Pick<ServedModel, 'thinks' | 'contextLimit' | 'billions'>>;

const LlamaCppProps = z.object({
  chat_template: z.string().optional(),
  default_generation_settings: z.object({ n_ctx: z.number().optional() }).optional(),
});

const LmStudioModel = z.object({
  key: z.string(),
  architecture: z.string().nullish(),
  params_string: z.string().nullish(),
  loaded_instances: z.array(z.object({ id: z.string(), config: z.object({ context_length: z.number() }) })),
  capabilities: z.object({ reasoning: z.unknown().optional() }).optional(),
});

/** What llama.cpp and LM Studio tell beside the OpenAI API. vLLM has no such route. */
export async function nativeFacts(
  connection: Connection,
  { id, owned_by: owner }: { id: string; owned_by?: string | null },
  signal: AbortSignal,
): Promise<Facts> {
  async function read<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
    try {
      const response = await connection.send(connection.baseUrl.replace(/\/v1$/, '') + path, { signal });
      return schema.safeParse(await response.json()).data;
    } catch (error) {
      // An older server lacks the route, and a gateway may pass only /v1.
      if (signal.aborted) throw error;
      return undefined;
    }
  }

  if (owner === 'llamacpp') {
    const props = await read(`/props?autoload=false&model=${encodeURIComponent(id)}`, LlamaCppProps);
    const template = props?.chat_template;
    return {
      thinks: template ? thinksWith(template) : undefined,
      contextLimit: props?.default_generation_settings?.n_ctx,
    };
  }
  if (owner !== 'organization_owner') return {};
  const listing = await read('/api/v1/models', z.object({ models: z.array(LmStudioModel) }));
  const model = listing?.models.find(({ key, loaded_instances: all }) => key === id || all.some((it) => it.id === id));
  if (!model) return {};
  const loaded = model.loaded_instances.find((instance) => instance.id === id) ?? model.loaded_instances[0];
  const thinks = thinksByLevel(model.architecture ?? '') ? 'by-level' : 'by-switch';
  return {
    // Not every release lists `reasoning`, so its absence shows nothing.
    thinks: model.capabilities?.reasoning ? thinks : undefined,
    contextLimit: loaded?.config.context_length,
    billions: billionsIn(model.params_string ?? ''),
  };
}

function thinksWith(template: string): Thinks {
  if (template.includes('enable_thinking')) return 'by-switch';
  if (template.includes('reasoning_effort')) return 'by-level';
  return /think|reason/i.test(template) ? 'unknown' : 'never';
}
