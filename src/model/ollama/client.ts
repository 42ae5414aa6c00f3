import { Ollama } from 'ollama';
import type { Connection } from '../connection.js';
import { explain, refusal } from '../server-errors.js';

/**
 * The library has no signal for a single call, so each request gets a client of its own.
 * Our `fetch` also throws on an error status before the library can print about it on stdout.
 */
export function ollamaClient(connection: Connection, signal: AbortSignal): Ollama {
  return new Ollama({
    host: connection.baseUrl,
    fetch: async (url, init) => {
      try {
        return await connection.send(url, { ...init, signal });
      } catch (error) {
        throw explain(connection.label, error);
      }
    },
  });
}

/** The messages of a stream. One that stops without its final message just ends, as it does when the model loops. */
export async function* messagesOf(connection: Connection, stream: AsyncIterable<unknown>): AsyncGenerator<unknown> {
  try {
    yield* stream;
  } catch (error) {
    // The library throws a plain Error both for a missing final message and for an error line from the server.
    if (!(error instanceof Error) || error.name !== 'Error') throw explain(connection.label, error);
    if (!error.message.startsWith('Did not receive done')) throw refusal(connection.label, undefined, error.message);
  }
}
