import { z } from 'zod';
import { proxyFor } from '../config/proxy.js';
import type { ModelSettings, ServedModel } from '../model/backend.js';
import { contextOf, LEAST_CONTEXT } from '../model/context.js';
import { createModel } from '../model/create-model.js';
import { withDeadline } from '../model/deadline.js';
import { type Gap, type Model, ModelError, type Question } from '../model/model.js';
import { ollamaBackend } from '../model/ollama/ollama.js';
import { openAiBackend } from '../model/openai/openai.js';
import { thinkValue } from '../model/thinking.js';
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
  checkTrial: (digest: string) => Checks,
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
  yield check('ok', 'Thinking', thinkingOf(settings, served));

  onProgress(`Asking ${settings.name} a question. Loading it can take a minute.`);
  const model = createModel(settings, { onProgress, retryDelaysMs: [] });
  // The first answer also loads the model, so the second is the one to time.
  await model.answer(QUESTION);
  const { outputTokens, seconds } = (await model.answer(QUESTION)).usage;
  const where = isOllama ? await placement(settings) : undefined;
  const speed = `${outputTokens} tokens in ${seconds.toFixed(1)} s (${(outputTokens / seconds).toFixed(0)} a second)`;
  yield check('ok', 'Answer', `It follows a JSON schema, and wrote ${speed}${where ? `, ${where}` : ''}.`);
  if (fillsGaps) yield await checkFill(model);
  yield* checkTrial((await model.prepare()).digest);
}

function checkContext(settings: ModelSettings, served: ServedModel): Check {
  const { contextLimit, cacheBytesPerToken } = served;
  const tokens = contextOf(settings, served);
  if (contextLimit === undefined)
    return check('skip', 'Context', `The server does not tell its limit. Start it with at least ${tokens} tokens.`);
  if (contextLimit < (settings.contextTokens ?? LEAST_CONTEXT)) {
    const wish = settings.contextTokens
      ? `MODEL_CONTEXT_TOKENS is ${settings.contextTokens}`
      : `A review needs ${LEAST_CONTEXT} tokens`;
    const message = `${wish}, but the model is served with ${contextLimit}, so more code is split or skipped.`;
    return check('warn', 'Context', `${message} Raise the server's limit, or choose another model.`);
  }
  const cost = cacheBytesPerToken
    ? ` They take up to ${((tokens * cacheBytesPerToken) / 2 ** 30).toFixed(1)} GiB beside the weights, for each parallel request. MODEL_CONTEXT_TOKENS changes that.`
    : '';
  return check('ok', 'Context', `${tokens} tokens of ${contextLimit} are used.${cost}`);
}

function thinkingOf({ thinking, thinkingTokens }: ModelSettings, { thinks }: ServedModel): string {
  const think = thinkValue(thinks, thinking);
  const budget = `up to ${thinkingTokens} tokens before each answer (MODEL_THINKING_TOKENS)`;
  if (thinks === 'never') return 'The model answers without thinking.';
  if (think === undefined) return `The server does not tell whether the model thinks. It may, for ${budget}.`;
  if (think === false) return 'MODEL_THINKING switches it off.';
  return `The model thinks${think === true ? '' : ` with ${think} effort`}, for ${budget}.`;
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

/** By the size of the weights and of the context's cache. */
export function modelAdvice(): Check {
  return check(
    'ok',
    'Choice',
    'What fits in memory: qwen2.5-coder:1.5b in 4 GB or on a CPU, qwen2.5-coder:7b in 8 GB, gpt-oss:20b in 16 GB, qwen3-coder:30b in 24 GB, gpt-oss:120b in 80 GB. Of these, only the first was measured. So was a frontier model through a relay, which says nothing of local models. `nitless trial` measures yours.',
  );
}
