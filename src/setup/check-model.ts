import { z } from 'zod';
import { proxyFor } from '../config/proxy.js';
import type { ModelSettings, ServedModel } from '../model/backend.js';
import { createModel } from '../model/create-model.js';
import { withDeadline } from '../model/deadline.js';
import { type Gap, type Model, ModelError, type Question } from '../model/model.js';
import { ollamaBackend } from '../model/ollama/ollama.js';
import { openAiBackend } from '../model/openai/openai.js';
import { type Check, type Checks, check } from './check.js';
import { checkOllama, placement } from './check-ollama.js';

const SAMPLE = 'function last(items) {\n  return items[items.length];\n}\n';
const QUESTION: Question<unknown> = {
  instructions: 'Answer in JSON. "purpose": what the function is for, in a few words. "works": whether it does that.',
  input: SAMPLE,
  schema: z.object({ purpose: z.string().max(100), works: z.boolean() }),
  maxTokens: 200,
};
const GAP: Gap = {
  path: 'sum.js',
  prefix: 'const sum = (a, b) =>',
  suffix: ';\n',
  written: '',
  related: [],
  maxTokens: 4,
};

/** One model on one server, with the very requests that a review makes. */
export async function* checkModel(
  settings: ModelSettings,
  fillsGaps: boolean,
  onProgress: (message: string) => void,
): Checks {
  const isOllama = settings.provider === 'ollama';
  const { origin, hostname } = new URL(settings.url);
  const proxy = proxyFor(new URL(origin), settings.network ?? {});
  if (proxy)
    yield check(
      'warn',
      'Model',
      `Code passes ${proxy.setting} on its way. To avoid that, add ${hostname} to NO_PROXY.`,
    );
  if (isOllama) yield* checkOllama(settings);
  const backend = isOllama ? ollamaBackend(settings, onProgress) : openAiBackend(settings);
  const served = await withDeadline(settings.timeoutMs, undefined, backend.prepare);
  const size = served.billions === undefined ? '' : ` (${served.billions.toFixed(1)}B)`;
  yield check('ok', 'Model', `${origin} serves ${settings.name}${size}.`);
  yield checkContext(settings, served);

  onProgress(`Asking ${settings.name} a question. Loading it can take a minute.`);
  const model = createModel(settings, { onProgress, retryDelaysMs: [] });
  // The first answer also loads the model, so the second is the one to time.
  await model.answer(QUESTION);
  const { outputTokens, seconds } = (await model.answer(QUESTION)).usage;
  const where = isOllama ? await placement(settings) : undefined;
  const speed = `${outputTokens} tokens in ${seconds.toFixed(1)} s (${(outputTokens / seconds).toFixed(0)} a second)`;
  yield check('ok', 'Answer', `It follows a JSON schema, and wrote ${speed}${where ? `, ${where}` : ''}.`);
  if (fillsGaps) yield await checkFill(model);
}

function checkContext({ contextTokens }: ModelSettings, { contextLimit }: ServedModel): Check {
  if (contextLimit === undefined) {
    return check(
      'skip',
      'Context',
      `The server does not tell its limit. Start it with at least ${contextTokens} tokens.`,
    );
  }
  if (contextLimit >= contextTokens)
    return check('ok', 'Context', `${contextTokens} tokens of ${contextLimit} are used.`);
  const message = `MODEL_CONTEXT_TOKENS is ${contextTokens}, but the model is served with ${contextLimit}, so more code is split or skipped.`;
  return check('warn', 'Context', `${message} Raise the server's limit, or choose another model.`);
}

async function checkFill(model: Model): Promise<Check> {
  try {
    await model.fill(GAP);
    return check('ok', 'Cloze', 'It fills a gap in code, with the odds of each token.');
  } catch (error) {
    if (!(error instanceof ModelError) || error.failure !== 'unsupported') throw error;
    return check('warn', 'Cloze', `This finder cannot run. ${error.message}`);
  }
}
