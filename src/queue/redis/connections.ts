import { isIP } from 'node:net';
import { type Callback, Redis, type RedisOptions } from 'ioredis';
import { messageOf } from '../../config/logger.js';
import { isDenied } from './redis-errors.js';

const OPTIONAL_COMMANDS = ['hello', 'client', 'info'];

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

export interface Listeners {
  /** An error of the connection itself. */
  onError(error: unknown): void;
  /** A command that the queue needs has failed. Its caller hears of it too. */
  onRejection(error: unknown): void;
}

/** Node sends no server name unless told to, and a host that serves several needs it. An address may not be sent as one. */
export function tlsOptionsFor(url: string): Pick<RedisOptions, 'tls'> {
  const { protocol, hostname } = new URL(url);
  if (protocol !== 'rediss:') return {};
  return { tls: hostname.startsWith('[') || isIP(hostname) ? {} : { servername: hostname.replace(/\.$/, '') } };
}

export function connectionsTo(url: string, { onError, onRejection }: Listeners): Connections {
  const opened: Redis[] = [];
  let isClosed = false;

  function open(options: ConnectionOptions): Redis {
    const retryStrategy = (tries: number): number => Math.min(tries * 100, 1_000);
    const connection = new Redis(url, { retryStrategy, disconnectTimeout: 200, ...tlsOptionsFor(url), ...options });
    connection.on('error', onError);
    opened.push(connection);
    manageWithoutInfo(connection);
    const sendCommand = connection.sendCommand.bind(connection);
    connection.sendCommand = (command, stream) => {
      if (!OPTIONAL_COMMANDS.includes(command.name)) command.promise.catch(onRejection);
      return sendCommand(command, stream);
    };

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

/** `-@dangerous` takes INFO away, and BullMQ cannot start without a version from it. ACLs came with Redis 6. */
function manageWithoutInfo(connection: Redis): void {
  const info = connection.info.bind(connection);
  async function infoOrGuess(callback?: Callback<string>): Promise<string> {
    const reply = info().catch((error: unknown) => {
      if (isDenied(error)) return `redis_version:${/^NOPERM/.test(messageOf(error)) ? '6.2' : '5.0'}.0`;
      throw error;
    });
    if (callback) reply.then((text) => callback(null, text), callback);
    return reply;
  }
  Object.assign(connection, { info: infoOrGuess });
}
