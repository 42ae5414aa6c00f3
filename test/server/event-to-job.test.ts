import { expect, it } from 'vitest';
import { writeMarker } from '../../src/notes/markers.js';
import { eventToJob } from '../../src/server/event-to-job.js';
import { parseEvent } from '../../src/server/events.js';
import { BOT_ID, commandJob, mergeRequestEvent, noteEvent, reviewJob } from './payloads.js';

const parse = (payload) => parseEvent(Buffer.from(JSON.stringify(payload)));
const change = (previous, current) => ({ previous, current });
const update = (changes, attributes = {}) =>
  mergeRequestEvent({ action: 'update', ...attributes }, { updated_at: change('then', 'now'), ...changes });
const bot = { id: BOT_ID, username: 'bot' };
const finding = writeMarker('finding', {});
const emoji = (name, note) => ({ ...noteEvent(''), object_kind: 'emoji', object_attributes: { name }, note: { note } });
const pipeline = (attributes, mergeRequest = null) => ({
  object_kind: 'pipeline',
  object_attributes: { ref: 'fix', ...attributes },
  merge_request: mergeRequest,
  project: { id: 7 },
});
const marked = `/review\n${writeMarker('summary', {})}`;

it.each([
  ['opening', mergeRequestEvent()],
  ['an event with no action or changes', { ...mergeRequestEvent({ action: undefined }), changes: undefined }],
  ['an event with no project', { ...mergeRequestEvent({ target_project_id: 7 }), project: undefined }],
  ['reopening', mergeRequestEvent({ action: 'reopen' })],
  ['a push', update({ title: change('a', 'b') }, { oldrev: 'abc123' })],
  ['leaving draft', update({ draft: change(true, false) })],
  ['leaving draft, shown only in the title', update({ title: change('Draft: Fix', 'Fix') })],
  ['a new target branch', update({ target_branch: change('main', 'stable') })],
  ['a new merge status', update({ merge_status: change('can_be_merged', 'unchecked') })],
  ['an update with no visible cause', update({})],
  ['a label removed', update({ labels: change([{ title: 'wip' }], []) })],
  ['the bot added as reviewer', update({ reviewers: change([], [bot]) })],
])('reviews on %s', (_name, payload) => {
  expect(eventToJob(parse(payload), bot).job).toEqual(reviewJob);
});

it.each(['merge', 'close'])('has the threads counted on %s', (action) => {
  expect(eventToJob(parse(mergeRequestEvent({ action })), bot).job).toEqual(reviewJob);
});

it.each([
  ['a new comment', noteEvent('/review')],
  ['a comment with no action', noteEvent('/review full', { action: undefined })],
  ["a person who shares the bot's token", noteEvent('/review', { author_id: BOT_ID })],
  ['a mention', noteEvent('Is this safe, @Bot?')],
  ['a reply in a thread', noteEvent('Why?', { type: 'DiffNote' })],
  ['an internal comment', { ...noteEvent('/help', { internal: true }), event_type: 'confidential_note' }],
  ['a person who pasted a marker', noteEvent(marked)],
])('takes a command from %s', (_name, payload) => {
  expect(eventToJob(parse(payload), bot).job).toEqual(commandJob);
});

it.each([
  ['approving', mergeRequestEvent({ action: 'approved' }), /approving/],
  ['a new title', update({ title: change('Drafting tools', 'Tools') }), /edit/],
  ['a new title on a draft', update({ title: change('Draft: a', 'Draft: b') }), /edit/],
  ['becoming a draft', update({ draft: change(false, true) }), /edit/],
  ['new labels', update({ labels: change([], [{ title: 'bug' }]) }, { oldrev: null }), /edit/],
  ['a reviewer added beside the bot', update({ reviewers: change([bot], [bot, { id: 5 }]) }), /edit/],
  ['the bot removed as reviewer', update({ reviewers: change([bot], []) }), /edit/],
  ['a change in an unknown shape', update({ reviewers: 'changed' }), /edit/],
  ['a plain comment', noteEvent('Looks right'), /no command/],
  ['a mention of someone else', noteEvent('@bot2 look'), /no command/],
  ['an emoji that is no thumb', emoji('eyes', finding), /no thumb/],
  ['a thumb on another comment', emoji('thumbsdown', 'Hello'), /no thumb/],
  ['an emoji event in an unknown shape', { object_kind: 'emoji', note: 5 }, /no thumb/],
  ['an edited comment', noteEvent('/review', { action: 'update' }), /editing/],
  ['a system note', noteEvent('/review', { system: true }), /GitLab itself/],
  ["the bot's own note", noteEvent(marked, { author_id: BOT_ID }), /bot's own/],
  ['a comment elsewhere', { ...noteEvent('/review'), merge_request: undefined }, /not on a merge request/],
  ['a job event', { object_kind: 'build' }, /only merge request, comment/],
  ['a pipeline event in an unknown shape', { object_kind: 'pipeline', project: 5 }, /no merge request's own/],
  ["a tag's pipeline", pipeline({ tag: true }), /no merge request's own/],
  ['a child pipeline', pipeline({ source: 'parent_pipeline' }), /no merge request's own/],
  ["a fork's pipeline", pipeline({}, { iid: 3, target_project_id: 8 }), /fork/],
  ['a system hook about a project', { event_name: 'project_create' }, /only merge request, comment/],
])('ignores %s', (_name, payload, reason) => {
  expect(eventToJob(parse(payload), bot)).toEqual({ reason: expect.stringMatching(reason) });
});

it("reviews for any added reviewer while the bot's id is unknown", () => {
  expect(eventToJob(parse(update({ reviewers: change([], [{ id: 5 }]) })), undefined).job).toEqual(reviewJob);
  expect(eventToJob(parse(update({ reviewers: change([{ id: 5 }], []) })), undefined).job).toBeUndefined();
});

it.each([[change([bot], [{ ...bot, re_requested: true }])], [[[bot], [{ ...bot, re_requested: true }]]]])(
  'takes a re-request as it does /review: %j',
  (reviewers) => {
    expect(eventToJob(parse(update({ reviewers })), bot).job).toEqual({ ...reviewJob, mode: 'requested' });
  },
);

it('reads any mention while the bot is unknown', () => {
  expect(eventToJob(parse(noteEvent('@someone why?')), undefined).job).toEqual(commandJob);
});

it.each(['thumbsdown', 'thumbsup_tone3'])('has the feedback read after %s on a finding', (name) => {
  expect(eventToJob(parse(emoji(name, finding)), bot).job).toEqual({
    version: 1,
    kind: 'feedback',
    projectId: 7,
    iid: 3,
  });
});
