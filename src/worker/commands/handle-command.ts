import { messageOf } from '../../config/logger.js';
import { GitLabError } from '../../gitlab/gitlab-error.js';
import { ModelError } from '../../model/model.js';
import type { Command } from '../../notes/conversation/commands.js';
import { replyBody } from '../../notes/conversation/replies.js';
import { asksOnlyForReview, requestsIn } from '../../notes/conversation/requests.js';
import { readDiscussions } from '../../notes/discussions.js';
import { prose } from '../../notes/markdown.js';
import type { CommandJob } from '../../queue/jobs.js';
import type { Bot } from '../bot.js';
import type { CommandContext, Result } from './context.js';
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
  const self = await bot.gitlab.self();
  const discussions = await readDiscussions(api, self.id);
  const [request] = requestsIn(discussions, self, ({ id }) => id === noteId);
  if (!request) return 'Ignored: the comment is gone, or is not meant for the bot.';
  if (await isSettled(bot, api, request, discussions)) return 'Ignored: the command was answered before.';

  const result = await carryOut({ ...request, bot, self, address: { projectId, iid }, api, signal });
  await markSettled(bot, noteId);
  return result;
}

async function carryOut(context: CommandContext): Promise<string> {
  const { bot, api, note, commands } = context;
  if ((await api.accessLevel(note.author.id)) < bot.commandLevel)
    return "Ignored: its author's role is below COMMAND_ROLE.";
  const number = await numberInHour(context);
  if (number > bot.commandsPerHour) {
    await api.addEmoji(note.id, OVER_LIMIT);
    // Said once, or a flood of commands would be a flood of replies.
    const text = `That command was not run: each person gets ${bot.commandsPerHour} an hour. Try again later.`;
    if (number === bot.commandsPerHour + 1) await reply(context, [{ blocks: [text] }]);
    return 'Ignored: over COMMANDS_PER_HOUR.';
  }
  // With no reply to come, the receipt has to prove that the review is queued.
  const isReceiptProof = asksOnlyForReview(context);
  if (!isReceiptProof) await api.addEmoji(note.id, TAKEN);
  const results: Result[] = [];
  for (const command of commands) results.push(await performOrExplain(context, command));
  await reply(context, results);
  for (const { followUp } of results) if (followUp) await bot.queue.add(followUp);
  if (isReceiptProof) await api.addEmoji(note.id, TAKEN);
  return `Answered ${commands.map(({ name }) => `/${name}`).join(', ')}.`;
}

async function performOrExplain(context: CommandContext, command: Command): Promise<Result> {
  try {
    return await perform(context, command);
  } catch (error) {
    // `/review` also fails with the queue, which will be back.
    if (context.signal.aborted || (error instanceof GitLabError ? error.isTransient : command.name === 'review'))
      throw error;
    context.bot.logger.warn({ detail: `/${command.name}`, reason: messageOf(error) }, 'A command failed');
    const isFitToShow = error instanceof ModelError || error instanceof GitLabError;
    return {
      blocks: [
        `That did not work. ${isFitToShow ? prose(error.message) : "The bot's log has the cause."}`,
        'Comment again to retry.',
      ],
    };
  }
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

async function reply(
  { api, commands, note, discussion, signal }: CommandContext,
  results: readonly Result[],
): Promise<void> {
  const blocks = results.flatMap((result) => result.blocks);
  if (blocks.length === 0) return;
  const body = replyBody(blocks, Object.assign({ noteId: note.id }, ...results.map(({ marks }) => marks)));
  // A reply turns a lone comment into an open thread, which can block the merge. Only a question is worth that, or an
  // internal note, to which a note of its own would answer in public.
  const isQuestion = commands.some(({ name }) => name === 'ask');
  const staysInThread = isQuestion || !discussion.individual_note || note.internal || note.confidential;
  signal.throwIfAborted();
  await (staysInThread ? api.reply(discussion.id, body) : api.createNote(body));
}
