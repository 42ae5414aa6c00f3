import { messageOf } from '../../config/logger.js';

/** A server that does not know a command repeats its arguments, and those of a login hold the password. */
export function redisMessageOf(error: unknown): string {
  return messageOf(error).replace(/,? with args beginning with.*/s, '');
}

export function isLoginRefused(error: unknown): boolean {
  return /^(WRONGPASS|NOAUTH)/.test(messageOf(error));
}
