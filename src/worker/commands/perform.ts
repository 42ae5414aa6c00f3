import { describeChange } from '../../answer/describe.js';
import { takeSnapshot } from '../../gitlab/snapshot.js';
import { changeOf, teamOf } from '../../graph/merge-request-change.js';
import { threadOf } from '../../notes/bot-notes.js';
import { descriptionBlocks } from '../../notes/description-note.js';
import { helpBlocks } from '../../notes/help-note.js';
import { prose } from '../../notes/markdown.js';
import { canBeMuted } from '../../review/team/withhold.js';
import { DISMISSALS_TO_MUTE } from '../../store/lessons.js';
import { ask } from './ask.js';
import type { CommandContext } from './context.js';

export function perform(context: CommandContext): Promise<void> {
  const { command, self, reply } = context;
  switch (command.name) {
    case 'review':
      return review(context, command.full);
    case 'ask':
      return ask(context, command.question);
    case 'describe':
      return describe(context);
    case 'ignore':
      return ignore(context);
    case 'pause':
      return reply(['Automatic reviews of this merge request are paused until `/resume`. `/review` still works.'], {
        paused: true,
      });
    case 'resume':
      return resume(context);
    case 'help':
      return reply(helpBlocks(self.username));
  }
}

async function review({ bot, api, address, reply }: CommandContext, isFull: boolean): Promise<void> {
  const { state } = await api.show();
  if (state !== 'opened') return reply([`The merge request is ${prose(state)}, so it is not reviewed.`]);
  await bot.queue.add({ version: 1, kind: 'review', ...address, mode: isFull ? 'full' : 'requested' });
}

async function describe({ bot: { reviewer, logger }, api, signal, reply }: CommandContext): Promise<void> {
  const snapshot = await takeSnapshot(api, await api.show(), signal);
  const change = await changeOf(api, snapshot, (detail) => logger.info({ detail }, 'Describing'));
  const description = await describeChange(change, await teamOf(api, snapshot.mergeRequest), reviewer.model, signal);
  await reply(descriptionBlocks(description, snapshot.refs.head_sha, reviewer.model.name));
}

async function ignore({ bot, self, api, address, discussion, reply }: CommandContext): Promise<void> {
  const thread = threadOf(discussion, self.id);
  if (!thread) return reply(['`/ignore` dismisses one finding. Write it as a reply in the thread of that finding.']);
  await api.resolve(thread.id);
  const outlook = canBeMuted(thread.marker)
    ? `A kind of finding that is dismissed ${DISMISSALS_TO_MUTE} times and never accepted is muted in this project.`
    : 'Secrets are never muted. If this one is real, it is still in the history and has to be revoked.';
  await reply([`Dismissed. ${outlook}`], { ignored: true });
  await bot.queue.add({ version: 1, kind: 'feedback', ...address });
}

async function resume({ bot, address, reply }: CommandContext): Promise<void> {
  // First, since the review looks for this reply.
  await reply(['Automatic reviews of this merge request are on.'], { paused: false });
  await bot.queue.add({ version: 1, kind: 'review', ...address, mode: 'automatic' });
}
