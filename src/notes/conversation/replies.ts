import { z } from 'zod';
import type { Discussion, Note } from '../../gitlab/schemas.js';
import { noteBody } from '../markdown.js';
import { readMarker, writeMarker } from '../markers.js';

const replyMarkerSchema = z.object({
  /** The comment that it answers. */
  noteId: z.number(),
  /** True after `/pause`, false after `/resume`. */
  paused: z.boolean().optional(),
  ignored: z.boolean().optional(),
});
export type ReplyMarker = z.infer<typeof replyMarkerSchema>;

export function replyBody(blocks: Parameters<typeof noteBody>[0], marker: ReplyMarker): string {
  return noteBody([...blocks, writeMarker('reply', marker)]);
}

export function replyMarkerOf({ author, body }: Note, botId: number): ReplyMarker | undefined {
  return author.id === botId ? readMarker(body, 'reply', replyMarkerSchema) : undefined;
}

/** In the order of the comments that they answer, since jobs may run in any. */
export function repliesIn(discussions: readonly Discussion[], botId: number): ReplyMarker[] {
  return discussions
    .flatMap(({ notes }) => notes.flatMap((note) => replyMarkerOf(note, botId) ?? []))
    .sort((a, b) => a.noteId - b.noteId);
}
