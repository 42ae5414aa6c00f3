import { messageOf } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';

/** An answer of Redis that no retry changes. */
export class RedisRefusal extends UsageError {}

/** A server that does not know a command repeats its arguments, and those of a login hold the password. */
export function redisMessageOf(error: unknown): string {
  return messageOf(error).replace(/,? with args beginning with.*/s, '');
}

/** By an ACL, or by `rename-command`. Inside a script, each version of Redis words it differently. */
export function isDenied(error: unknown): boolean {
  return /^NOPERM|^ERR unknown command|ACL failure|user executing the script|Unknown Redis command/.test(
    messageOf(error),
  );
}

/** Undefined for an error that may pass. */
export function refusalIn(error: unknown): RedisRefusal | undefined {
  if (error instanceof RedisRefusal) return error;
  const advice = adviceFor(redisMessageOf(error));
  return advice === undefined ? undefined : new RedisRefusal(advice);
}

function adviceFor(message: string): string | undefined {
  if (/^(WRONGPASS|NOAUTH|ERR invalid password)/.test(message)) {
    return 'Redis refused the login. Check the user name and password in REDIS_URL, and that the user is `on`.';
  }
  if (/^NOPERM.*'select'/.test(message))
    return 'REDIS_URL names a database, so its user needs permission for: +select.';
  if (/^ERR DB index/.test(message)) return 'Redis has no database of the number at the end of REDIS_URL.';
  if (/^(MOVED|CROSSSLOT|CLUSTERDOWN)|in cluster mode/.test(message)) {
    return 'REDIS_URL points at a Redis Cluster, which the queue cannot use. Give it a single Redis.';
  }
  if (/^DENIED/.test(message)) return 'Redis is in protected mode. Give it a password, and put that in REDIS_URL.';
  if (/^Redis version needs/.test(message)) return `${message}. Upgrade the server in REDIS_URL.`;
  return undefined;
}
