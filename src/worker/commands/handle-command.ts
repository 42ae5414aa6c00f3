import { messageOf } from '../../config/logger.js';
import { GitLabError } from '../../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import { ModelError } from '../../model/model.js';
import { prose } from '../../notes/markdown.js';
import { replyBody } from '../../notes/replies.js';
import { type Request, requestsIn } from '../../notes/requests.js';
import type { CommandJob } from '../../queue/jobs.js';
import type { Bot } from '../bot.js';
import type { CommandContext } from './context.js';
import { perform } from './perform.js';
import { isSettled, markSettled, OVER_LIMIT, TAKEN } from './receipts.js';

const HOUR_MS = 3_600_000;

/** The text, the author and the role all come from GitLab's API: a hook's body proves none of them. */
export async function handleCommand(
  bot: Bot,
  { projectId, iid, noteId }: CommandJob,
  signal: AbortSignal,
): Promise<string> {
  const api = bot.gitlab.mergeRequest(projectId, iid);
  const [self, discussions] = await Promise.all([bot.gitlab.self(), api.discussions()]);
  const [request] = requestsIn(discussions, self, ({ id }) => id === noteId);
  if (!request) return 'Ignored: the comment is gone, or is not meant for the bot.';
  if (await isSettled(bot, api, request, discussions)) return 'Ignored: the command was answered before.';

  const reply: CommandContext['reply'] = async (blocks, marks) => {
    signal.throwIfAborted();
    await post(api, request, replyBody(blocks, { ...marks, noteId }));
  };
  const result = await carryOut({ ...request, bot, self, address: { projectId, iid }, api, signal, reply });
  await markSettled(bot, noteId);
  return result;
}

async function carryOut(context: CommandContext): Promise<string> {
  const { bot, api, note, command, signal, reply } = context;
  if ((await api.accessLevel(note.author.id)) < bot.commandLevel)
    return "Ignored: its author's role is below COMMAND_ROLE.";
  const number = await numberInHour(context);
  if (number > bot.commandsPerHour) {
    await api.addEmoji(note.id, OVER_LIMIT);
    // Said once, or a flood of commands would be a flood of replies.
    if (number === bot.commandsPerHour + 1)
      await reply([`That command was not run: each person gets ${bot.commandsPerHour} an hour. Try again later.`]);
    return 'Ignored: over COMMANDS_PER_HOUR.';
  }
  // `/review` gets no reply, so its receipt has to prove that the review is queued.
  const isReceiptProof = command.name === 'review';
  if (!isReceiptProof) await api.addEmoji(note.id, TAKEN);
  let result = `Carried out /${command.name}.`;
  try {
    await perform(context);
  } catch (error) {
    // The other commands also fail with the queue, which will be back.
    const needsOnlyModel = command.name === 'ask' || command.name === 'describe';
    if (signal.aborted || (error instanceof GitLabError ? error.isTransient : !needsOnlyModel)) throw error;
    const isFitToShow = error instanceof ModelError || error instanceof GitLabError;
    await reply([
      `That did not work. ${isFitToShow ? prose(error.message) : "The bot's log has the cause."}`,
      'Comment again to retry.',
    ]);
    result = `Could not carry out /${command.name}: ${messageOf(error)}`;
  }
  if (isReceiptProof) await api.addEmoji(note.id, TAKEN);
  return result;
}

/** Among its author's commands. A job that runs again keeps its number. */
async function numberInHour({ bot: { queue }, note }: CommandContext): Promise<number> {
  const key = `v1:command-number:${note.id}`;
  const known = await queue.records.get(key);
  if (known !== undefined) return Number(known);
  const number = await queue.records.increment(`v1:commands:${note.author.id}`, HOUR_MS);
  await queue.records.setIfAbsent(key, String(number), HOUR_MS);
  return number;
}

/** A reply turns a lone comment into an open thread, which can block the merge. Only a question is worth that. */
async function post(api: MergeRequestApi, { command, note, discussion }: Request, body: string): Promise<void> {
  // A reply to an internal note is internal too, and a note of its own would not be.
  const staysInThread = command.name === 'ask' || !discussion.individual_note || note.internal || note.confidential;
  await (staysInThread ? api.reply(discussion.id, body) : api.createNote(body));
}
