import { answerFormat } from './answer-format.js';
import type { ChatRequest, ModelSettings } from './backend.js';
import { contextOf } from './context.js';
import { BREAK, disarm } from './control-tokens.js';
import { fillPrompt, findFillFamily } from './fill-prompt.js';
import {
  type Answer,
  type Filling,
  type Gap,
  type Model,
  ModelError,
  type ModelInfo,
  type Question,
  type Usage,
} from './model.js';
import { ollamaBackend } from './ollama/ollama.js';
import { openAiBackend } from './openai/openai.js';
import { parseReply, ranOutThinking, readReply } from './read-answer.js';
import { noLogprobs, readFilling } from './read-filling.js';
import { DEFAULT_RETRY_DELAYS_MS, type RetryPolicy, withRetries } from './retry.js';
import { Scheduler } from './scheduler.js';
import { thinkValue } from './thinking.js';
import { assertFits } from './tokens.js';
import { typicalTokens, UsageMeter } from './usage-meter.js';

export type { ModelSettings };

export interface ModelOptions {
  onProgress: (message: string) => void;
  /** One wait for each retry. */
  retryDelaysMs?: number[];
}

const UNUSABLE_RETRIES = 2;
/** At temperature 0, a second try would repeat the unusable answer. */
const TEMPERATURE_STEP = 0.3;
/** The makers of thinking models warn that they go round in circles at temperature 0. */
const THINKING_TEMPERATURE = 0.6;

export function createModel(settings: ModelSettings, { onProgress, retryDelaysMs }: ModelOptions): Model {
  const backend = settings.provider === 'ollama' ? ollamaBackend(settings, onProgress) : openAiBackend(settings);
  const scheduler = new Scheduler(backend, settings);
  const meter = new UsageMeter();

  function retrying(signal: AbortSignal | undefined): RetryPolicy {
    const delaysMs = retryDelaysMs ?? DEFAULT_RETRY_DELAYS_MS;
    return { delaysMs, unusableRetries: UNUSABLE_RETRIES, onProgress, signal };
  }

  async function prepare(signal?: AbortSignal): Promise<ModelInfo> {
    const served = await withRetries(retrying(signal), () => scheduler.prepare(signal));
    const { digest, billions, names, givesLogprobs, thinks } = served;
    const context = contextOf(settings, served);
    const mayThink = thinks !== 'never' && thinkValue(thinks, settings.thinking) !== false;
    return {
      digest: thinks === 'never' || settings.thinking === 'auto' ? digest : `${digest} thinking ${settings.thinking}`,
      billions,
      canFill: givesLogprobs && findFillFamily(names) !== undefined,
      contextTokens: context - (mayThink ? Math.min(settings.thinkingTokens, Math.floor(context / 4)) : 0),
    };
  }

  async function answer<T>(question: Question<T>, signal?: AbortSignal): Promise<Answer<T>> {
    const { instructions, schema, maxTokens } = question;
    const messages: ChatRequest['messages'] = [
      { role: 'system', content: instructions },
      { role: 'user', content: disarm(question.input) },
    ];
    const prompt = messages.map(({ content }) => content).join('\n');
    const format = answerFormat(schema);
    // Unusable answers cost tokens too.
    const usage: Usage = { promptTokens: 0, outputTokens: 0, seconds: 0 };
    let effort = settings.thinking;

    return withRetries(retrying(signal), async (unusable) => {
      const served = await scheduler.prepare(signal);
      const { thinks } = served;
      const contextTokens = contextOf(settings, served);
      const spare = assertFits(prompt, maxTokens, contextTokens);
      const request: ChatRequest = {
        messages,
        format,
        contextTokens,
        // Also where thinking is switched off, since not every model or server obeys.
        maxTokens: maxTokens + (thinks === 'never' ? 0 : Math.min(settings.thinkingTokens, spare)),
        thinks,
        effort,
        temperature: thinkValue(thinks, effort) ? THINKING_TEMPERATURE : unusable * TEMPERATURE_STEP,
        seed: 1 + unusable,
      };
      return scheduler.run(signal, async (inner) => {
        const startedAt = performance.now();
        const reply = await readReply(backend.chat(request, inner));
        // An answer with little thought is better than none.
        if (ranOutThinking(reply)) effort = false;
        const written = typicalTokens(reply.thinking + reply.text);
        const spent = meter.measure(prompt, reply.counts, written, startedAt);
        usage.promptTokens += spent.promptTokens;
        // A server that thinks in one pass and answers in another may count only the second.
        usage.outputTokens += reply.thinking ? Math.max(spent.outputTokens, written) : spent.outputTokens;
        usage.seconds += spent.seconds;
        return { value: parseReply(reply, schema, contextTokens), usage };
      });
    });
  }

  function fill(gap: Gap, signal?: AbortSignal): Promise<Filling> {
    return withRetries(retrying(signal), async () => {
      const served = await scheduler.prepare(signal);
      const family = findFillFamily(served.names);
      if (!family) throw unknownFamily(settings);
      if (!served.givesLogprobs) throw noLogprobs();
      const prompt = fillPrompt(family, gap);
      const contextTokens = contextOf(settings, served);
      assertFits(prompt, gap.maxTokens, contextTokens);
      return scheduler.run(signal, async (inner) => {
        const startedAt = performance.now();
        const chunks = backend.complete({ prompt, contextTokens, maxTokens: gap.maxTokens }, inner);
        const { tokens, ended, counts } = await readFilling(chunks, gap, prompt.includes(BREAK));
        return { tokens, ended, usage: meter.measure(prompt, counts, tokens.length, startedAt) };
      });
    });
  }

  return { name: settings.name, prepare, answer, fill };
}

function unknownFamily({ name, provider }: ModelSettings): ModelError {
  const setting = provider === 'ollama' ? 'OLLAMA_MODEL' : 'OPENAI_MODEL';
  return new ModelError(
    'unsupported',
    `The markers that ${name} needs to fill a gap are not known. Set ${setting} to a code model such as qwen2.5-coder.`,
  );
}
