import { z } from 'zod';
import { mergeRequestPayload } from '../hook-payloads.js';
import { ACCESS, type Group } from '../instance.js';
import type { Project } from '../project.js';
import { notFound, Refusal } from '../refusal.js';
import type { Hook } from '../webhooks.js';
import { type Call, flag, PROJECT, type Reply, type Route } from './call.js';
import { findGroup, GROUP } from './group-routes.js';
import { paged } from './paging.js';

type Owner = Project | Group;

const hookSchema = z.object({
  url: z.string(),
  name: z.string().optional(),
  token: z.string().optional(),
  signing_token: z.string().optional(),
  push_events: flag.optional(),
  merge_requests_events: flag.optional(),
  note_events: flag.optional(),
  confidential_note_events: flag.optional(),
  emoji_events: flag.optional(),
  pipeline_events: flag.optional(),
});
const DEFAULT_EVENTS = {
  push_events: true,
  merge_requests_events: false,
  note_events: false,
  confidential_note_events: false,
  emoji_events: false,
  pipeline_events: false,
};
const BOT_EVENTS = {
  push_events: false,
  merge_requests_events: true,
  note_events: true,
  confidential_note_events: true,
  emoji_events: true,
  pipeline_events: true,
};
const LOCAL_HOST = /^(localhost|127\..*|10\..*|192\.168\..*|[^.]+)$/;

export function hookRoutes(): Route[] {
  return [...routesUnder(PROJECT, (call) => call.project(ACCESS.maintainer)), ...routesUnder(GROUP, groupWithHooks)];
}

function routesUnder(base: string, ownerOf: (call: Call) => Owner): Route[] {
  return [
    ['get', `${base}/hooks`, (call) => paged(call, ownerOf(call).hooks, hookJson)],
    ['post', `${base}/hooks`, (call) => createHook(call, ownerOf(call))],
    ['put', `${base}/hooks/:hook`, (call) => ({ body: hookJson(write(call, findHook(call, ownerOf(call)))) })],
    ['post', `${base}/hooks/:hook/test/:trigger`, (call) => testHook(call, ownerOf(call))],
  ];
}

function groupWithHooks(call: Call): Group {
  if (call.instance.edition === 'community') throw new Refusal(404, { error: '404 Not Found' });
  return findGroup(call, ACCESS.owner);
}

function findHook(call: Call, { hooks }: Owner): Hook {
  const hook = hooks.find(({ id }) => id === call.id('hook'));
  if (!hook) throw notFound();
  return hook;
}

function hookJson({ id, url, name, token, signingToken, events, status = 'executable' }: Hook): object {
  return {
    id,
    url,
    name: name ?? null,
    ...DEFAULT_EVENTS,
    ...(events ?? BOT_EVENTS),
    alert_status: status,
    token_present: Boolean(token),
    signing_token_present: Boolean(signingToken),
  };
}

function createHook(call: Call, { hooks }: Owner): Reply {
  const hook = write(call, { id: call.instance.nextId(), url: '', events: DEFAULT_EVENTS });
  hooks.push(hook);
  return { status: 201, body: hookJson(hook) };
}

function write(call: Call, hook: Hook): Hook {
  const { url, name = hook.name, token, signing_token: signingToken, ...events } = call.parameters(hookSchema);
  const host = URL.parse(url)?.hostname;
  if (!host || (LOCAL_HOST.test(host) && !call.instance.allowsLocalHooks)) {
    throw new Refusal(422, { error: 'Invalid url given' });
  }
  return Object.assign(hook, {
    url,
    name,
    // A new URL wipes the secret.
    token: token ?? (url === hook.url ? hook.token : undefined),
    signingToken: signingToken ?? hook.signingToken,
    events: { ...DEFAULT_EVENTS, ...hook.events, ...events },
  });
}

/** Unlike other deliveries, a test is sent while the caller waits. */
async function testHook(call: Call, owner: Owner): Promise<Reply> {
  const hook = findHook(call, owner);
  const [project] = 'repository' in owner ? [owner] : call.projectsIn(owner);
  if (!project) throw new Refusal(422, { message: 'Ensure the group has a project with commits.' });
  const { webhooks } = call.instance;
  const newest = project.mergeRequests.at(-1);
  if (call.segment('trigger') === 'push_events') {
    webhooks.send(webhooks.message(hook, 'Push Hook', { object_kind: 'push', project_id: project.id }));
  } else if (call.segment('trigger') === 'merge_requests_events') {
    if (!newest) throw new Refusal(422, { message: 'Ensure the project has merge requests.' });
    webhooks.send(webhooks.message(hook, 'Merge Request Hook', mergeRequestPayload(newest, { action: 'open' })));
  } else {
    throw new Refusal(400, { error: 'trigger does not have a valid value' });
  }
  await webhooks.delivered();
  const { status = 0, body = '' } = webhooks.deliveries.findLast((delivery) => delivery.hook === hook) ?? {};
  if (status < 200 || status > 299) throw new Refusal(422, { message: body });
  hook.status = 'executable';
  return { status: 201, body: { message: '201 Created' } };
}
