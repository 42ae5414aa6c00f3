/** The `data:` payloads of an event stream, up to `[DONE]`. Model servers put each one on a single line. */
export async function* eventData(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  for await (const line of linesOf(body)) {
    // Older llama.cpp servers send a failure in an `error:` field, without the usual wrapper.
    if (line.startsWith('error:')) yield `{"error":${line.slice('error:'.length)}}`;
    if (!line.startsWith('data:')) continue;
    const data = line.slice('data:'.length).trim();
    if (data === '[DONE]') return;
    if (data) yield data;
  }
}

/** An unfinished last line is part of a message that never arrived, and is dropped. */
async function* linesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = '';
  for await (const bytes of body) {
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}
