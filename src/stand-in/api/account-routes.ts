import { z } from 'zod';
import type { AccessToken } from '../instance.js';
import { forbidden, notFound, Refusal } from '../refusal.js';
import { type Call, flag, type Reply, type Route } from './call.js';
import { paged } from './paging.js';

const VERSION = '19.2.4';
const YEAR_MS = 365 * 24 * 3_600_000;

export function accountRoutes(): Route[] {
  return [
    ['get', '/personal_access_tokens/self', ({ token }) => ({ body: tokenJson(token) })],
    ['get', '/version', () => ({ body: { version: VERSION, revision: 'stand-in' } })],
    ['get', '/users', listUsers],
    ['post', '/users', createUser],
    ['post', '/users/:user/personal_access_tokens', createToken],
    ['put', '/application/settings', changeSettings],
  ];
}

function tokenJson({ scopes, expiresAt }: AccessToken): object {
  return { active: true, revoked: false, scopes, expires_at: expiresAt ?? null };
}

function listUsers(call: Call): Reply {
  const { username } = call.parameters(z.object({ username: z.string().optional() }));
  const found = call.instance.users.filter((user) => user.username === (username ?? user.username));
  return paged(call, found, (user) => call.instance.describeUser(user));
}

function createUser(call: Call): Reply {
  const { instance, user } = call;
  if (!user.isAdmin) throw forbidden();
  const { username, password } = call.parameters(
    z.object({ email: z.email(), username: z.string(), name: z.string(), password: z.string().min(8) }),
  );
  if (['gitlab', 'devops', username].some((word) => password.toLowerCase().includes(word))) {
    throw new Refusal(400, { message: 'Password must not contain commonly used combinations of words and letters' });
  }
  if (instance.users.some((other) => other.username === username)) {
    throw new Refusal(409, { message: 'Username has already been taken' });
  }
  return { status: 201, body: instance.describeUser(instance.addUser(username)) };
}

function createToken(call: Call): Reply {
  if (!call.user.isAdmin) throw forbidden();
  const owner = call.instance.users.find(({ id }) => id === call.id('user'));
  if (!owner) throw notFound('User');
  const withinAYear = z.iso.date().refine((day) => Date.parse(day) - Date.now() <= YEAR_MS);
  const { scopes, expires_at: expiresAt } = call.parameters(
    z.object({ name: z.string(), scopes: z.array(z.string()).min(1), expires_at: withinAYear.optional() }),
  );
  const token = call.instance.addToken(owner, { scopes, expiresAt });
  return { status: 201, body: { ...tokenJson(token), token: token.value } };
}

function changeSettings(call: Call): Reply {
  const { instance, user } = call;
  if (!user.isAdmin) throw forbidden();
  const setting = 'allow_local_requests_from_web_hooks_and_services';
  instance.allowsLocalHooks = call.parameters(z.object({ [setting]: flag }))[setting];
  return { body: { [setting]: instance.allowsLocalHooks } };
}
