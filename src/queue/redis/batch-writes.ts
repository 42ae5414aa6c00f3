import type { Redis } from 'ioredis';

/**
 * Sends the commands of one turn of the event loop in one write. Under a flood of hooks, a write for each is the
 * receiver's largest cost. Unlike a pipeline, this leaves every command its own answer and timeout.
 */
export function batchWrites(client: Redis): void {
  const sendCommand = client.sendCommand.bind(client);
  client.sendCommand = (...parameters) => {
    const { stream } = client;
    if (client.status === 'ready' && !stream.writableCorked) {
      stream.cork();
      setImmediate(() => stream.uncork());
    }
    return sendCommand(...parameters);
  };
}
