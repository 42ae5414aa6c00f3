import { describeChange } from '../../answer/describe.js';
import { takeSnapshot } from '../../gitlab/snapshot.js';
import { changeOf, teamOf } from '../../graph/merge-request-change.js';
import { ensureSummary, readBotNotes, threadOf } from '../../notes/bot-notes.js';
import type { Command } from '../../notes/conversation/commands.js';
import { descriptionBlocks } from '../../notes/conversation/description-note.js';
import { helpBlocks } from '../../notes/conversation/help-note.js';
import { withoutFinding } from '../../notes/dismiss-in-summary.js';
import { prose } from '../../notes/markdown.js';
import { canBeMuted } from '../../review/withhold.js';
import { DISMISSALS_TO_MUTE } from '../../store/lessons.js';
import { ask } from './ask.js';
import type { CommandContext, Result } from './context.js';

export async function perform(context: CommandContext, command: Command): Promise<Result> {
  switch (command.name) {
    case 'review':
      return review(context, command.full);
    case 'ask':
      return { blocks: await ask(context, command.question) };
    case 'describe':
      return describe(context);
    case 'ignore':
      return ignore(context);
    case 'pause':
      return {
        blocks: ['Automatic reviews of this merge request are paused until `/resume`. `/review` still works.'],
        marks: { paused: true },
      };
    case 'resume':
      return {
        blocks: ['Automatic reviews of this merge request are on.'],
        marks: { paused: false },
        followUp: { version: 1, kind: 'review', ...context.address, mode: 'automatic' },
      };
    case 'help':
      return { blocks: helpBlocks(context.self.username) };
  }
}

async function review({ bot, api, address }: CommandContext, isFull: boolean): Promise<Result> {
  const { state } = await api.show();
  if (state !== 'opened') return { blocks: [`The merge request is ${prose(state)}, so it is not reviewed.`] };
  await bot.queue.add({ version: 1, kind: 'review', ...address, mode: isFull ? 'full' : 'requested' });
  return { blocks: [] };
}

async function describe({ bot: { reviewer, logger, mirrors }, api, signal }: CommandContext): Promise<Result> {
  const snapshot = await takeSnapshot(api, await api.show(), signal);
  const change = await changeOf(api, snapshot, (detail) => logger.info({ detail }, 'Describing'), { mirrors, signal });
  const team = await teamOf(api, snapshot.mergeRequest, reviewer);
  const description = await describeChange(change, team, reviewer.model, signal);
  return { blocks: descriptionBlocks(description, snapshot.refs.head_sha, reviewer.model.name) };
}

async function ignore({ self, api, address, discussion }: CommandContext): Promise<Result> {
  const thread = threadOf(discussion, self.id);
  if (!thread)
    return { blocks: ['`/ignore` dismisses one finding. Write it as a reply in the thread of that finding.'] };
  await api.resolve(thread.id);
  const { summary } = await readBotNotes(api, self.id);
  if (summary) await ensureSummary(api, summary, withoutFinding(summary.body, thread.note.id));
  const outlook = canBeMuted(thread.marker)
    ? `A kind of finding that is dismissed ${DISMISSALS_TO_MUTE} times and never accepted is muted in this project.`
    : 'Secrets are never muted. If this one is real, it is still in the history and has to be revoked.';
  return {
    blocks: [`Dismissed. ${outlook}`],
    marks: { ignored: true },
    followUp: { version: 1, kind: 'feedback', ...address },
  };
}
