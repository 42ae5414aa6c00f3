import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { GitLab } from '../src/gitlab/gitlab.js';
import { hasStatus } from '../src/gitlab/gitlab-error.js';
import type { Api } from '../src/gitlab/merge-request-api.js';
import { parseReply } from '../src/gitlab/parse-reply.js';
import { type User, userSchema } from '../src/gitlab/schemas.js';

const TOKEN_LIFE_MS = 300 * 24 * 3_600_000;

export interface Account extends User {
  token: string;
}

export interface WantedAccount {
  username: string;
  /** Left out for a user that nobody signs in as. */
  password?: string;
  /** From an earlier run, or empty. Kept if it still works. */
  token: string;
}

export async function ensureAccount(root: Api, url: string, wanted: WantedAccount): Promise<Account> {
  const user = await ensureUser(root, wanted);
  if (await isAccepted(url, wanted.token)) return { ...user, token: wanted.token };
  const expiresAt = new Date(Date.now() + TOKEN_LIFE_MS).toISOString().slice(0, 10);
  const created = await root.PersonalAccessTokens.create(user.id, 'sandbox', ['api'], { expiresAt });
  return { ...user, ...parseReply(z.object({ token: z.string() }), created) };
}

export async function isAccepted(url: string, token: string): Promise<boolean> {
  if (token === '') return false;
  try {
    await new GitLab({ url, token }).self();
    return true;
  } catch (error) {
    if (hasStatus(error, 401)) return false;
    throw error;
  }
}

async function ensureUser(
  root: Api,
  { username, password = randomBytes(16).toString('hex') }: WantedAccount,
): Promise<User> {
  const [existing] = parseReply(z.array(userSchema), await root.Users.all({ username }));
  if (existing) return existing;
  const details = { username, name: username, email: `${username}@example.com`, password, skipConfirmation: true };
  return parseReply(userSchema, await root.Users.create(details));
}
