import { notFound } from '../refusal.js';
import type { Call, Reply, Route } from './call.js';

export function userRoutes(): Route[] {
  return [['get', '/users/:user', showUser]];
}

/** The author of a note comes without `bot`. */
function showUser(call: Call): Reply {
  const user = call.instance.users.find(({ id }) => id === call.id('user'));
  if (!user) throw notFound('User');
  return { body: { ...call.instance.describeUser(user), bot: user.isBot } };
}
