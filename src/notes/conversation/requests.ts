import type { Discussion, Note, User } from '../../gitlab/schemas.js';
import { hasMarker } from '../markers.js';
import { type Command, mentionsIn, parseCommands, spokenText } from './commands.js';
import { replyMarkerOf } from './replies.js';

/** A comment that wants something of the bot. */
export interface Request {
  commands: Command[];
  note: Note;
  discussion: Discussion;
}

const ACKNOWLEDGMENT =
  /^\W*(thanks?|thx|ty|done|fixed|addressed|resolved|changed|updated|removed|ok(ay)?|ack|agreed?|right|true|yes|yep|indeed|oops|lgtm|got it|makes sense|(good|nice|great) (catch|point|find)|(i'll|i will|will) (fix|do|change)|you(['’]| a)re right)\b/i;
const OBJECTION =
  /\b(intended|intentional(ly)?|deliberate(ly)?|on purpose|by design|false (positive|alarm)|not an? (bug|issue|problem)|disagree)\b/i;
const MAX_ACKNOWLEDGMENT_LENGTH = 120;

export function requestsIn(discussions: readonly Discussion[], bot: User, among: (note: Note) => boolean): Request[] {
  return discussions.flatMap((discussion) =>
    discussion.notes.filter(among).flatMap((note) => {
      const commands = note.system || isBotsNote(note, bot.id) ? [] : commandsIn(note, discussion, bot);
      return commands.length > 0 ? [{ commands, note, discussion }] : [];
    }),
  );
}

/** Its result is the summary, so unlike the others it gets no reply. */
export function asksOnlyForReview({ commands }: Request): boolean {
  return commands.every(({ name }) => name === 'review');
}

/** The author alone does not tell: someone who runs the bot with their own token is that user too. */
export function isBotsNote({ author, body }: Note, botId: number): boolean {
  return author.id === botId && hasMarker(body);
}

export function isObjection(text: string): boolean {
  return !text.includes('?') && OBJECTION.test(spokenText(text));
}

/** What was said in the thread before the comment. */
export function notesBefore({ note, discussion }: Pick<Request, 'note' | 'discussion'>): Note[] {
  return discussion.notes.slice(0, discussion.notes.indexOf(note)).filter(({ system }) => !system);
}

function commandsIn(note: Note, discussion: Discussion, bot: User): Command[] {
  const commands = parseCommands(note.body, bot.username);
  if (commands.length > 0) return commands;
  // Another nitless in the thread would answer back for ever.
  const isForBot = !hasMarker(note.body) && followsBot(note, discussion, bot.id) && wantsAnswer(note.body);
  return isForBot ? [{ name: 'ask', question: note.body.trim() }] : [];
}

/** Whether the bot spoke last, to this person or to all, and nobody else has joined in or been called since. */
function followsBot(note: Note, discussion: Discussion, botId: number): boolean {
  const earlier = notesBefore({ note, discussion }).filter(({ body }) => !hasMarker(body, 'fixed'));
  const index = earlier.findLastIndex((each) => isBotsNote(each, botId));
  const last = earlier[index];
  if (!last) return false;
  const answered = earlier.find(({ id }) => id === replyMarkerOf(last, botId)?.noteId);
  const since = earlier.slice(index + 1);
  const isAlone = [...since, answered ?? note].every(({ author }) => author.id === note.author.id);
  return isAlone && since.every(({ body }) => mentionsIn(body).length === 0);
}

function wantsAnswer(body: string): boolean {
  const text = spokenText(body).replace(/:[\w+-]+:/g, '');
  // A line that starts with a slash is a command for GitLab or for another bot.
  if (mentionsIn(body).length > 0 || /^\/\w/.test(text)) return false;
  if (text.includes('?')) return true;
  return /\p{L}/u.test(text) && !(text.length <= MAX_ACKNOWLEDGMENT_LENGTH && ACKNOWLEDGMENT.test(text));
}
