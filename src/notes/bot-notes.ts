import { ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Note } from '../gitlab/schemas.js';
import { hasMarker, readMarker } from './markers.js';
import { type SummaryState, summaryStateSchema } from './summary.js';
import { type ThreadMarker, threadMarkerSchema } from './thread.js';

export interface Thread {
  note: Note;
  marker: ThreadMarker;
}

/** What the bot has written on a merge request. GitLab is the only record of it. */
export interface BotNotes {
  summary: Note | undefined;
  state: SummaryState;
  threads: Thread[];
}

export async function readBotNotes(api: MergeRequestApi, botId: number): Promise<BotNotes> {
  const openers = (await api.discussions()).flatMap(({ notes: [note] }) => (note?.author.id === botId ? [note] : []));
  const summary = openers.find(({ body }) => hasMarker(body, 'summary'));
  return {
    summary,
    state: (summary && readMarker(summary.body, 'summary', summaryStateSchema)) ?? {},
    threads: openers.flatMap((note) => {
      const marker = readMarker(note.body, 'finding', threadMarkerSchema);
      return marker ? [{ note, marker }] : [];
    }),
  };
}

/** Edits the summary in place, or creates it where there is none or someone has deleted it. */
export async function ensureSummary(api: MergeRequestApi, summary: Note | undefined, body: string): Promise<Note> {
  if (summary?.body === body) return summary;
  return (summary && (await ifFound(api.editNote(summary.id, body)))) ?? api.createNote(body);
}
