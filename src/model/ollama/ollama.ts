import { z } from 'zod';
import type { Backend, Chunk, ModelSettings } from '../backend.js';
import { type Connection, connect } from '../connection.js';
import { TOP_LOGPROBS, TokenList } from '../logprobs.js';
import { explain } from '../server-errors.js';
import { thinkValue } from '../thinking.js';
import { messagesOf, ollamaClient } from './client.js';
import { prepareOllama } from './prepare.js';

const OllamaChunk = z
  .object({
    message: z.object({ content: z.string().optional(), thinking: z.string().optional() }).optional(),
    response: z.string().optional(),
    logprobs: TokenList.nullish(),
    done: z.boolean().optional(),
    done_reason: z.string().optional(),
    prompt_eval_count: z.number().optional(),
    eval_count: z.number().optional(),
  })
  .transform(
    (line): Chunk => ({
      text: line.message?.content ?? line.response ?? '',
      thinking: line.message?.thinking,
      tokens: line.logprobs ?? [],
      finish: line.done ? line.done_reason : undefined,
      counts: line.done ? { promptTokens: line.prompt_eval_count, outputTokens: line.eval_count } : undefined,
    }),
  );

/** People often give the address of one of its two APIs. */
function ollamaRoot(url: string): string {
  return url.replace(/\/(api|v1)$/, '');
}

export function connectToOllama({ url, network }: Pick<ModelSettings, 'url' | 'network'>): Connection {
  const server = { url: ollamaRoot(url), network };
  return connect(server, {
    title: 'Ollama',
    urlSetting: 'OLLAMA_HOST',
    modelSetting: 'OLLAMA_MODEL',
    credentialAdvice:
      'Check the user and password in OLLAMA_HOST. Behind a proxy, Ollama also refuses a Host header that is not local.',
  });
}

export function ollamaBackend(settings: ModelSettings, onProgress: (message: string) => void): Backend {
  const connection = connectToOllama(settings);

  // Left on, `truncate` and `shift` drop the start of a long prompt in silence.
  // A change of `shift` or `num_ctx` reloads the model, so every request shares them.
  const shared = { model: settings.name, stream: true, truncate: false, shift: false, keep_alive: '30m' } as const;
  // Code repeats itself and quotes must be exact, so repetition is not penalised.
  const sharedOptions = { repeat_penalty: 1 };

  async function* chunksOf(start: () => Promise<AsyncIterable<unknown>>): AsyncGenerator<Chunk> {
    try {
      for await (const message of messagesOf(connection, await start())) yield OllamaChunk.parse(message);
    } catch (error) {
      throw explain(connection.label, error);
    }
  }

  return {
    async prepare(signal, renewDeadline) {
      try {
        return await prepareOllama(connection, ollamaClient(connection, signal), settings, {
          onProgress,
          renewDeadline,
        });
      } catch (error) {
        throw explain(connection.label, error);
      }
    },

    chat: ({ messages, format, contextTokens, maxTokens, thinks, effort, temperature, seed }, signal) =>
      chunksOf(() =>
        ollamaClient(connection, signal).chat({
          ...shared,
          messages,
          format,
          think: thinkValue(thinks, effort),
          options: { ...sharedOptions, num_ctx: contextTokens, num_predict: maxTokens, temperature, seed },
        }),
      ),

    complete: ({ prompt, contextTokens, maxTokens }, signal) =>
      chunksOf(() =>
        ollamaClient(connection, signal).generate({
          ...shared,
          prompt,
          raw: true,
          logprobs: true,
          top_logprobs: TOP_LOGPROBS,
          // The runner holds back a token that may begin one of the model's own stop strings, and its odds are lost.
          options: {
            ...sharedOptions,
            num_ctx: contextTokens,
            num_predict: maxTokens,
            temperature: 0,
            seed: 1,
            stop: [],
          },
        }),
      ),
  };
}
