import { z } from 'zod';
import { Refusal } from './refusal.js';

// Only what decides the job is declared, and only the ids are demanded: payloads differ between GitLab versions.
const id = z.int().positive();

/** One entry of `changes`. GitLab's documentation also draws it as a pair. An unknown shape reads as no change. */
function changeOf<Value extends z.ZodType>(value: Value) {
  const fromPair = (entry: unknown): unknown =>
    Array.isArray(entry) ? { previous: entry[0], current: entry[1] } : entry;
  return z
    .preprocess(fromPair, z.object({ previous: value.nullish(), current: value }))
    .optional()
    .catch(undefined);
}

const changesSchema = z.looseObject({
  title: changeOf(z.string()),
  draft: changeOf(z.boolean()),
  labels: changeOf(z.array(z.object({ title: z.string() }))),
  reviewers: changeOf(z.array(z.object({ id, re_requested: z.boolean().nullish() }))),
});

const mergeRequestEvent = z.object({
  object_kind: z.literal('merge_request'),
  object_attributes: z.object({
    iid: id,
    target_project_id: id.optional(),
    action: z.string().nullish(),
    oldrev: z.string().nullish(),
  }),
  project: z.object({ id: id.optional() }).optional(),
  changes: changesSchema.nullish(),
});

const noteEvent = z.object({
  object_kind: z.literal('note'),
  object_attributes: z.object({
    id,
    note: z.string(),
    author_id: id.nullish(),
    action: z.string().nullish(),
    system: z.boolean().nullish(),
    /** Null for a comment that is in no thread. */
    type: z.string().nullish().catch(undefined),
  }),
  merge_request: z.object({ iid: id, target_project_id: id.optional() }).nullish(),
  project: z.object({ id: id.optional() }).optional(),
  user: z.object({ id: id.optional() }).nullish(),
});

// Only a hint that there is something to read, so no shape of it is refused.
const emojiEvent = z.object({
  object_kind: z.literal('emoji'),
  object_attributes: z.object({ name: z.string() }).optional().catch(undefined),
  note: z.object({ note: z.string() }).optional().catch(undefined),
  merge_request: z.object({ iid: id, target_project_id: id.optional() }).optional().catch(undefined),
  project: z.object({ id: id.optional() }).optional().catch(undefined),
});

// A hint too. Earlier versions answered 200 to any, and GitLab disables a hook that gets errors.
const pipelineEvent = z.object({
  object_kind: z.literal('pipeline'),
  object_attributes: z
    .object({ ref: z.string().min(1).max(1024), tag: z.boolean().nullish(), source: z.string().nullish() })
    .optional()
    .catch(undefined),
  merge_request: z.object({ iid: id, target_project_id: id.optional() }).optional().catch(undefined),
  project: z.object({ id }).optional().catch(undefined),
});

const eventSchema = z.discriminatedUnion('object_kind', [mergeRequestEvent, noteEvent, emojiEvent, pipelineEvent]);
/** System hooks about users and projects have an `event_name` and no `object_kind`. */
const anyEvent = z.union([z.object({ object_kind: z.string() }), z.object({ event_name: z.string() })]);

export type Changes = z.infer<typeof changesSchema>;
export type MergeRequestEvent = z.infer<typeof mergeRequestEvent>;
export type NoteEvent = z.infer<typeof noteEvent>;
export type EmojiEvent = z.infer<typeof emojiEvent>;
export type PipelineEvent = z.infer<typeof pipelineEvent>;
export type GitLabEvent = z.infer<typeof eventSchema> | { object_kind: 'other' };

export function parseEvent(body: Buffer): GitLabEvent {
  const payload = parseJson(body);
  const envelope = anyEvent.safeParse(payload).data;
  if (!envelope) throw new Refusal(400, 'The body is not a GitLab event: it has no object_kind.');
  if (!('object_kind' in envelope) || !['merge_request', 'note', 'emoji', 'pipeline'].includes(envelope.object_kind)) {
    return { object_kind: 'other' };
  }
  const event = eventSchema.safeParse(payload);
  if (event.success) return event.data;
  const fields = event.error.issues.map((issue) => issue.path.join('.'));
  throw new Refusal(400, `The event has missing or invalid fields: ${fields.join(', ')}.`);
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    // The parser's own message quotes the body.
    throw new Refusal(400, 'The body is not valid JSON.');
  }
}
