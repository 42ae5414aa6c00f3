import { Redis, type RedisOptions } from 'ioredis';

export type ConnectionOptions = Pick<
  RedisOptions,
  'enableOfflineQueue' | 'maxRetriesPerRequest' | 'commandTimeout' | 'socketTimeout' | 'connectionName'
>;

export interface Connections {
  /** Connects, and reconnects for as long as it takes. */
  open(options: ConnectionOptions): Redis;
  /** Ends every connection for good, including the copies that BullMQ made. */
  closeAll(): void;
}

export function connectionsTo(url: string, onError: (error: unknown) => void): Connections {
  const opened: Redis[] = [];
  let isClosed = false;

  function open(options: ConnectionOptions): Redis {
    const retryStrategy = (tries: number): number => Math.min(tries * 100, 1_000);
    const connection = new Redis(url, { retryStrategy, disconnectTimeout: 200, ...options });
    connection.on('error', onError);
    opened.push(connection);

    // A worker copies its connection and resets the copy when Redis is silent. A reset that overlaps
    // the shutdown would connect again afterwards, and keep the process alive.
    const connect = connection.connect.bind(connection);
    return Object.assign(connection, {
      duplicate: (overrides?: ConnectionOptions): Redis => open({ ...options, ...overrides }),
      connect: (): Promise<void> => (isClosed ? Promise.reject(new Error('Connection is closed.')) : connect()),
    });
  }

  function closeAll(): void {
    isClosed = true;
    for (const connection of opened) connection.disconnect();
  }

  return { open, closeAll };
}
