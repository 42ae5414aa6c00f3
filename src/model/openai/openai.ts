import { z } from 'zod';
import type { Backend, Chunk, CompletionRequest, ModelSettings } from '../backend.js';
import { type Connection, connect } from '../connection.js';
import { ParallelArrays, TOP_LOGPROBS, TokenList } from '../logprobs.js';
import { ModelError } from '../model.js';
import { explain, Refusal, reasonIn, refusal, wrongKindOfServer } from '../server-errors.js';
import { prepareOpenAi } from './prepare.js';
import { eventData } from './server-sent-events.js';

/** The limit in OpenAI's own API, which some servers keep to. */
const FEW_LOGPROBS = 5;

const Choice = z.object({
  delta: z.object({ content: z.string().nullish() }).nullish(),
  text: z.string().nullish(),
  logprobs: z
    .union([ParallelArrays, z.object({ content: TokenList.nullish() }).transform(({ content }) => content)])
    .nullish(),
  finish_reason: z.string().nullish(),
});

const OpenAiChunk = z
  .object({
    choices: z.array(Choice).default([]),
    usage: z.object({ prompt_tokens: z.number().optional(), completion_tokens: z.number().optional() }).nullish(),
  })
  .transform(
    ({ choices: [choice], usage }): Chunk => ({
      text: choice?.delta?.content ?? choice?.text ?? '',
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

  async function* complete(request: CompletionRequest, signal: AbortSignal): AsyncGenerator<Chunk> {
    const body = { prompt: request.prompt, max_tokens: request.maxTokens, temperature: 0, seed: 1, logprobs };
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

    chat({ messages, format, maxTokens, temperature, seed }, signal) {
      const response_format = { type: 'json_schema', json_schema: { name: 'answer', schema: format } };
      return stream(
        '/chat/completions',
        { messages, response_format, max_tokens: maxTokens, temperature, seed },
        signal,
      );
    },

    complete,
  };
}
