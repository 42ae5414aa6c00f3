import { z } from 'zod';
import { positionSchema } from '../positions.js';
import { notFound, Refusal } from '../refusal.js';
import type { Written } from '../threads.js';
import { type Call, flag, MERGE_REQUEST, type Reply, type Route } from './call.js';
import { paged } from './paging.js';

const NOTES = `${MERGE_REQUEST}/notes`;
const DISCUSSIONS = `${MERGE_REQUEST}/discussions`;

const withBody = z.object({ body: z.string() });

export function noteRoutes(): Route[] {
  return [
    ['get', NOTES, listNotes],
    ['post', NOTES, createNote],
    ['get', `${NOTES}/:note`, (call) => ({ body: call.mergeRequest().threads.find(call.id('note')).note })],
    ['put', `${NOTES}/:note`, editNote],
    ['delete', `${NOTES}/:note`, deleteNote],
    ['get', `${NOTES}/:note/award_emoji`, listEmoji],
    ['post', `${NOTES}/:note/award_emoji`, awardEmoji],
    ['get', DISCUSSIONS, (call) => paged(call, call.mergeRequest().discussions)],
    ['post', DISCUSSIONS, createDiscussion],
    ['get', `${DISCUSSIONS}/:discussion`, showDiscussion],
    ['put', `${DISCUSSIONS}/:discussion`, resolveDiscussion],
    ['post', `${DISCUSSIONS}/:discussion/notes`, reply],
    ['put', `${DISCUSSIONS}/:discussion/notes/:note`, changeNoteInDiscussion],
    ['delete', `${DISCUSSIONS}/:discussion/notes/:note`, deleteNote],
  ];
}

function listNotes(call: Call): Reply {
  const notes = call.mergeRequest().discussions.flatMap((discussion) => discussion.notes);
  const { sort } = call.parameters(z.object({ sort: z.enum(['asc', 'desc']).default('desc') }));
  notes.sort((one, other) => one.id - other.id);
  return paged(call, sort === 'asc' ? notes : notes.reverse());
}

function createNote(call: Call): Reply {
  const { threads } = call.mergeRequest();
  const { body, internal } = call.parameters(withBody.extend({ internal: flag.optional() }));
  return answerWrite(threads.post(call.user, body, { internal }), 201, 'note');
}

function editNote(call: Call): Reply {
  const { threads } = call.mergeRequest();
  return answerWrite(threads.edit(call.user, call.id('note'), call.parameters(withBody).body), 200, 'note');
}

function deleteNote(call: Call): Reply {
  const { threads } = call.mergeRequest();
  threads.remove(threads.findEditable(call.user, call.id('note')).note.id);
  return { status: 204 };
}

function listEmoji(call: Call): Reply {
  const { threads, emoji } = call.mergeRequest();
  const { note } = threads.find(call.id('note'));
  const awards = emoji.filter((award) => award.awardable_id === note.id);
  return paged(call, awards);
}

function awardEmoji(call: Call): Reply {
  const { name } = call.parameters(z.object({ name: z.string().min(1) }));
  return { status: 201, body: call.mergeRequest().react(call.user, call.id('note'), name) };
}

function createDiscussion(call: Call): Reply {
  const { threads } = call.mergeRequest();
  const { body, position } = call.parameters(withBody.extend({ position: positionSchema.optional() }));
  return answerWrite(threads.post(call.user, body, { thread: true, position }), 201, 'discussion');
}

function showDiscussion(call: Call): Reply {
  return { body: call.mergeRequest().threads.discussion(call.segment('discussion')) };
}

function resolveDiscussion(call: Call): Reply {
  const mr = call.mergeRequest();
  mr.resolve(call.user, call.segment('discussion'), call.parameters(z.object({ resolved: flag })).resolved);
  return showDiscussion(call);
}

function reply(call: Call): Reply {
  const { threads } = call.mergeRequest();
  const discussionId = call.segment('discussion');
  return answerWrite(threads.post(call.user, call.parameters(withBody).body, { discussionId }), 201, 'note');
}

function changeNoteInDiscussion(call: Call): Reply {
  const { threads } = call.mergeRequest();
  const note = threads.discussion(call.segment('discussion')).notes.find(({ id }) => id === call.id('note'));
  if (!note) throw notFound('Note');
  const { body, resolved } = call.parameters(withBody.extend({ resolved: flag }).partial());
  if ((body === undefined) === (resolved === undefined)) {
    throw new Refusal(400, { error: 'body, resolved: exactly one parameter must be provided' });
  }
  if (resolved === undefined) return editNote(call);
  threads.resolve(call.user, [note], resolved);
  return { body: note };
}

function answerWrite(written: Written, status: number, part: 'note' | 'discussion'): Reply {
  if ('note' in written) return { status, body: written[part] };
  return { status: 202, body: { commands_changes: {}, summary: written.commands.map(({ name }) => `Ran /${name}.`) } };
}
