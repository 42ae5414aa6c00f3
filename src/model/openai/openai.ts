import { z } from 'zod';
import type { Backend, ChatRequest, Chunk, CompletionRequest, ModelSettings } from '../backend.js';
import { type Connection, connect } from '../connection.js';
import { ParallelArrays, TOP_LOGPROBS, TokenList } from '../logprobs.js';
import { ModelError } from '../model.js';
import { explain, Refusal, reasonIn, refusal, wrongKindOfServer } from '../server-errors.js';
import { thinkValue } from '../thinking.js';
import { prepareOpenAi } from './prepare.js';
import { eventData } from './server-sent-events.js';

/** The limit in OpenAI's own API, which some servers keep to. */
const FEW_LOGPROBS = 5;

const text = z.string().nullish();
const Choice = z.object({
  delta: z.object({ content: text, reasoning: text, reasoning_content: text }).nullish(),
  text,
  logprobs: z
    .union([ParallelArrays, z.object({ content: TokenList.nullish() }).transform(({ content }) => content)])
    .nullish(),
  finish_reason: text,
});

const OpenAiChunk = z
  .object({
    choices: z.array(Choice).default([]),
    usage: z.object({ prompt_tokens: z.number().optional(), completion_tokens: z.number().optional() }).nullish(),
  })
  .transform(
    ({ choices: [choice], usage }): Chunk => ({
      text: choice?.delta?.content ?? choice?.text ?? '',
      thinking: choice?.delta?.reasoning ?? choice?.delta?.reasoning_content ?? undefined,
      tokens: choice?.logprobs ?? [],
      finish: choice?.finish_reason ?? undefined,
      counts: usage ? { promptTokens: usage.prompt_tokens, outputTokens: usage.completion_tokens } : undefined,
    }),
  );

export function connectToOpenAi(settings: ModelSettings): Connection {
  return connect(settings, {
    title: 'the model server',
    urlSetting: 'OPENAI_BASE_URL',
    modelSetting: 'OPENAI_MODEL',
    credentialAdvice: 'Check OPENAI_API_KEY.',
  });
}

export function openAiBackend(settings: ModelSettings): Backend {
  const connection = connectToOpenAi(settings);
  const { label } = connection;
  let logprobs = TOP_LOGPROBS;
  let refusedFields: string[] = [];

  async function* stream(path: string, request: object, signal: AbortSignal): AsyncGenerator<Chunk> {
    try {
      const response = await connection.send(connection.baseUrl + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({
          model: settings.name,
          stream: true,
          stream_options: { include_usage: true },
          ...request,
        }),
        signal,
      });
      if (!response.body) throw wrongKindOfServer(label);
      for await (const data of eventData(response.body)) {
        const event: unknown = JSON.parse(data);
        const reason = reasonIn(event);
        if (reason) throw refusal(label, undefined, reason);
        yield OpenAiChunk.parse(event);
      }
    } catch (error) {
      throw explain(label, error);
    }
  }

  /** Servers differ in the fields that they take, and none lists them. One that is refused is left out from then on. */
  async function* chat(request: ChatRequest, signal: AbortSignal, refused = refusedFields): AsyncGenerator<Chunk> {
    const { messages, format, maxTokens, temperature, seed } = request;
    const thinking = thinkingFields(request);
    const limit = { [refused.includes('max_tokens') ? 'max_completion_tokens' : 'max_tokens']: maxTokens };
    const fields = Object.entries({ ...thinking, ...limit, temperature }).filter(([name]) => !refused.includes(name));
    const response_format = { type: 'json_schema', json_schema: { name: 'answer', schema: format } };
    try {
      yield* stream('/chat/completions', { messages, response_format, seed, ...Object.fromEntries(fields) }, signal);
      refusedFields = refused;
    } catch (error) {
      if (!(error instanceof Refusal) || (error.status !== 400 && error.status !== 422)) throw error;
      const sent = fields.map(([name]) => name).filter((name) => name !== 'max_completion_tokens');
      const suspect = sent.find((name) => error.reason.includes(name)) ?? sent.find((name) => name in thinking);
      if (!suspect) throw error;
      yield* chat(request, signal, [...refused, suspect]);
    }
  }

  async function* complete(request: CompletionRequest, signal: AbortSignal): AsyncGenerator<Chunk> {
    const body = { prompt: request.prompt, max_tokens: request.maxTokens, temperature: 0, seed: 1, stop: [], logprobs };
    try {
      yield* stream('/completions', body, signal);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status === undefined) throw error;
      const logprobsRefused = /log.?prob/i.test(error.reason);
      if (logprobsRefused && body.logprobs > FEW_LOGPROBS) {
        logprobs = FEW_LOGPROBS;
        return yield* complete(request, signal);
      }
      if (!logprobsRefused && ![404, 405, 501].includes(error.status)) throw error;
      throw new ModelError(
        'unsupported',
        `Filling gaps needs /completions with log-probabilities, which ${label.title} refused. Point OPENAI_BASE_URL at vLLM or llama.cpp.`,
      );
    }
  }

  return {
    async prepare(signal) {
      try {
        return await prepareOpenAi(connection, settings.name, signal);
      } catch (error) {
        throw explain(label, error);
      }
    },

    chat,
    complete,
  };
}

/** vLLM and llama.cpp hand `chat_template_kwargs` to the model's template. The others read `reasoning_effort`. */
function thinkingFields({ thinks, effort }: ChatRequest): object {
  const think = thinkValue(thinks, effort);
  if (think === undefined) return {};
  if (typeof think === 'string') return { reasoning_effort: think, chat_template_kwargs: { reasoning_effort: think } };
  const level = effort === 'auto' || effort === true ? {} : { reasoning_effort: effort || 'none' };
  // DeepSeek's template calls the switch `thinking`.
  return { ...level, chat_template_kwargs: { enable_thinking: think, thinking: think } };
}
