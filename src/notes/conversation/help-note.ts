import { code, table } from '../markdown.js';

export function helpBlocks(botName: string): string[] {
  return [
    table(
      ['Comment', 'Effect'],
      [
        ['`/review`', 'Reviews the merge request now, also if it is a draft, skipped or paused'],
        ['`/review full`', 'The same, but forgets what the model said before'],
        [
          '`/ask <question>`',
          `Answers from the code. So does a mention of ${code(`@${botName}`)}, or a reply in one of its threads`,
        ],
        ['`/describe`', 'Posts a short description of the change, and a table of its files'],
        ['`/ignore [reason]`', "In a finding's thread, dismisses it"],
        ['`/pause`, `/resume`', 'Holds automatic reviews of this merge request, and lets them go on'],
        ['`/help`', 'Shows this list'],
      ],
    ),
    'A command starts its line. 👍 or 👎 on a finding teaches the bot what this project wants to hear.',
  ];
}
