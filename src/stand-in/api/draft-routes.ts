import { z } from 'zod';
import { positionSchema } from '../positions.js';
import { type Call, flag, MERGE_REQUEST, type Reply, type Route } from './call.js';

const DRAFTS = `${MERGE_REQUEST}/draft_notes`;

const draftSchema = z.object({
  note: z.string(),
  position: positionSchema.optional(),
  in_reply_to_discussion_id: z.string().optional(),
  resolve_discussion: flag.optional(),
});

export function draftRoutes(): Route[] {
  return [
    ['get', DRAFTS, (call) => ({ body: call.mergeRequest().drafts.of(call.user) })],
    ['post', DRAFTS, createDraft],
    ['get', `${MERGE_REQUEST}/reviewers`, listReviewers],
    ['post', `${DRAFTS}/bulk_publish`, publishAll],
    ['put', `${DRAFTS}/:draft/publish`, publishOne],
    ['delete', `${DRAFTS}/:draft`, deleteDraft],
  ];
}

function listReviewers(call: Call): Reply {
  const mr = call.mergeRequest();
  return {
    body: mr.reviewers.map((user) => ({ user: call.instance.describeUser(user), state: mr.reviewerState(user) })),
  };
}

function createDraft(call: Call): Reply {
  return { status: 201, body: call.mergeRequest().drafts.create(call.user, call.parameters(draftSchema)) };
}

function publishAll(call: Call): Reply {
  const { reviewer_state: state } = call.parameters(
    z.object({ reviewer_state: z.enum(['reviewed', 'requested_changes']).optional() }),
  );
  const { drafts, reviewers, reviewerStates } = call.mergeRequest();
  drafts.publish(call.user, drafts.of(call.user), 'review');
  if (state && reviewers.includes(call.user)) reviewerStates.set(call.user.id, state);
  return { status: 204 };
}

function publishOne(call: Call): Reply {
  const { drafts } = call.mergeRequest();
  drafts.publish(call.user, [drafts.find(call.user, call.id('draft'))], 'note');
  return { status: 204 };
}

function deleteDraft(call: Call): Reply {
  const { drafts } = call.mergeRequest();
  drafts.remove(drafts.find(call.user, call.id('draft')));
  return { status: 204 };
}
