import type { Ollama } from 'ollama';
import { z } from 'zod';
import type { ModelSettings, ServedModel } from '../backend.js';
import { type Connection, ifFound } from '../connection.js';
import { ModelError } from '../model.js';
import { billionsIn } from '../model-size.js';
import { thinksByLevel } from '../thinking.js';
import { type PullListeners, pullModel } from './pull.js';

const SCHEMAS_SINCE = '0.5.0';
const LOGPROBS_SINCE = '0.12.11';
const CLOUD_TAG = /:([^/:]*-)?cloud$/i;

const Version = z.object({ version: z.string() }).transform(({ version }) => version);
export const Installed = z.object({ models: z.array(z.object({ name: z.string(), digest: z.string().optional() })) });
const Description = z.object({
  remote_host: z.string().optional(),
  capabilities: z.array(z.string()).nullish(),
  details: z.object({ parameter_size: z.string().optional(), parent_model: z.string().optional() }).optional(),
  model_info: z.record(z.string(), z.unknown()).nullish(),
});
type Description = z.infer<typeof Description>;

export async function prepareOllama(
  connection: Connection,
  client: Ollama,
  { name, allowCloud }: ModelSettings,
  listeners: PullListeners,
): Promise<ServedModel> {
  refuseCloudTag({ name, allowCloud });

  const version = await ifFound(client.version(), Version);
  if (isOlder(version, SCHEMAS_SINCE)) {
    throw new ModelError(
      'misconfigured',
      `${connection.label.title} is too old to answer under a schema. Upgrade it to ${LOGPROBS_SINCE} or later.`,
    );
  }

  let description = await ifFound(client.show({ model: name }), Description);
  if (!description) {
    await pullModel(connection, client, name, listeners);
    description = Description.parse(await client.show({ model: name }));
  }
  if (description.remote_host && !allowCloud) throw cloudRefused(name);
  if (description.capabilities?.includes('completion') === false) {
    throw new ModelError('misconfigured', `${name} cannot generate text. Set OLLAMA_MODEL to a code model.`);
  }

  const installed = await ifFound(client.list(), Installed);
  return {
    ...readDescription(name, description),
    digest: (installed && findInstalled(installed, name)?.digest) ?? name,
    givesLogprobs: !isOlder(version, LOGPROBS_SINCE),
  };
}

export function findInstalled({ models }: z.infer<typeof Installed>, name: string): { digest?: string } | undefined {
  const spellings = [name.toLowerCase(), `${name.toLowerCase()}:latest`];
  return models.find((model) => spellings.includes(model.name.toLowerCase()));
}

/** Even describing a cloud model goes through ollama.com. */
export function refuseCloudTag({ name, allowCloud }: Pick<ModelSettings, 'name' | 'allowCloud'>): void {
  if (CLOUD_TAG.test(name) && !allowCloud) throw cloudRefused(name);
}

function readDescription(name: string, description: Description): Omit<ServedModel, 'digest' | 'givesLogprobs'> {
  const { details, model_info: facts } = description;
  const text = (key: string): string => z.string().catch('').parse(facts?.[key]);
  const architecture = text('general.architecture');
  const fact = (key: string): unknown => facts?.[`${architecture}.${key}`];
  const parameters = positive(facts?.['general.parameter_count']);
  const thinks = thinksByLevel(architecture) ? 'by-level' : 'by-switch';
  return {
    names: [name, details?.parent_model ?? '', text('general.basename')],
    billions: parameters ? parameters / 1e9 : (billionsIn(details?.parameter_size ?? '') ?? billionsIn(name)),
    // Ollama lowers num_ctx to this without a word.
    contextLimit: positive(fact('context_length')),
    thinks: description.capabilities?.includes('thinking') ? thinks : 'never',
    cacheBytesPerToken: cacheBytesPerToken(fact),
  };
}

/** A key and a value of 16-bit numbers, for each head of each layer. Layers with a sliding window take less. */
function cacheBytesPerToken(fact: (key: string) => unknown): number | undefined {
  const count = (key: string): number => positive(fact(key)) ?? Number.NaN;
  const byLayer = z.array(z.number()).safeParse(fact('attention.head_count_kv')).data;
  const heads =
    byLayer?.reduce((sum, each) => sum + each, 0) ?? count('block_count') * count('attention.head_count_kv');
  const keyLength = count('attention.key_length') || count('embedding_length') / count('attention.head_count');
  return positive(2 * heads * (keyLength + (count('attention.value_length') || keyLength)));
}

function positive(value: unknown): number | undefined {
  return z.number().positive().safeParse(value).data;
}

/** A build from source calls itself 0.0.0, which says nothing about its age. */
function isOlder(version: string | undefined, than: string): boolean {
  if (!version || version.startsWith('0.0.0')) return false;
  return version.localeCompare(than, 'en', { numeric: true }) < 0;
}

function cloudRefused(name: string): ModelError {
  return new ModelError(
    'misconfigured',
    `${name} is a cloud model, so Ollama would send the code off its machine. Set OLLAMA_MODEL to a local model, or allow this with OLLAMA_ALLOW_CLOUD=true.`,
  );
}
