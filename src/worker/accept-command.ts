import { parseCommand } from '../notes/commands.js';
import { noteBody } from '../notes/markdown.js';
import { hasMarker, writeMarker } from '../notes/markers.js';
import type { CommandJob } from '../queue/jobs.js';
import type { Bot } from './bot.js';

const DEVELOPER = 30;
const HOUR_MS = 3_600_000;
const TAKEN = 'eyes';
const OVER_LIMIT = 'hourglass';
export const RECEIPTS: readonly string[] = [TAKEN, OVER_LIMIT];

/** The text, the author and the role all come from GitLab's API: a hook's body proves none of them. */
export async function acceptCommand(
  { gitlab, queue, commandsPerHour }: Bot,
  { projectId, iid, noteId }: CommandJob,
): Promise<string> {
  const api = gitlab.mergeRequest(projectId, iid);
  const [self, note] = await Promise.all([gitlab.self(), api.note(noteId)]);
  if (!note) return 'Ignored: the comment is gone.';
  const command = note.author.id === self.id && hasMarker(note.body) ? undefined : parseCommand(note.body);
  if (!command) return 'Ignored: the comment holds no command.';
  if ((await api.accessLevel(note.author.id)) < DEVELOPER) return 'Ignored: commands need the Developer role.';
  if (await api.hasEmoji(noteId, RECEIPTS, self.id)) return 'Ignored: the command was answered before.';

  const used = await queue.records.increment(`v1:commands:${note.author.id}`, HOUR_MS);
  if (used > commandsPerHour) {
    await api.addEmoji(noteId, OVER_LIMIT);
    // Said once, or a flood of commands would be a flood of replies.
    const text = `That command was not run: each person gets ${commandsPerHour} an hour. Try again later.`;
    if (used === commandsPerHour + 1) await api.createNote(noteBody([text, writeMarker('reply', { noteId })]));
    return 'Ignored: over COMMANDS_PER_HOUR.';
  }
  await queue.add({ version: 1, kind: 'review', projectId, iid, mode: command.full ? 'full' : 'requested' });
  await api.addEmoji(noteId, TAKEN);
  return 'Command accepted.';
}
