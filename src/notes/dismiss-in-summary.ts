import { count } from '../config/count.js';
import { dismissedNotice, STILL_OPEN } from './summary.js';

const DISMISSED = /^Not listed: (\d+) findings? whose thread a person resolved\.$/;

/** The summary without one finding. Its text is edited, since the review that it tells of is not kept. */
export function withoutFinding(summary: string, noteId: number): string {
  const item = new RegExp(`^- \\*\\*\\w+\\*\\* \\[.*\\]\\(\\S*#note_${noteId}\\): `);
  const blocks = summary.split('\n\n');
  const at = blocks.findIndex((block) => block.split('\n').some((line) => item.test(line)));
  if (at < 0) return summary;
  blocks[at] = (blocks[at] ?? '')
    .split('\n')
    .filter((line) => !item.test(line))
    .join('\n');
  if (blocks[at - 1] !== STILL_OPEN) blocks[0] = oneFewer(blocks[0] ?? '');
  else if (blocks[at] === '') blocks[at - 1] = '';

  const noticeAt = blocks.findIndex((block) => DISMISSED.test(block));
  const notice = dismissedNotice(Number(DISMISSED.exec(blocks[noticeAt] ?? '')?.[1] ?? 0) + 1);
  // The last two blocks are the small print and the marker.
  if (noticeAt < 0) blocks.splice(-2, 0, notice);
  else blocks[noticeAt] = notice;
  return blocks.filter(Boolean).join('\n\n');
}

function oneFewer(heading: string): string {
  return heading
    .replace(/, with 1 finding so far/, '')
    .replace(/(\d+) findings?/, (_, amount) => (amount === '1' ? 'No new findings' : count(amount - 1, 'finding')));
}
