import type { Description, FileRow } from '../../answer/describe.js';
import { count } from '../../config/count.js';
import { code, prose, table } from '../markdown.js';

const MAX_FUNCTIONS = 4;

export function descriptionBlocks(
  { text, problem, rows, unlisted }: Description,
  commit: string,
  model: string,
): (string | false)[] {
  return [
    '**What this merge request changes**',
    text === undefined ? `There is only the table. ${prose(problem ?? '')}` : prose(text),
    rows.length > 0 && table(['File', 'Change', 'Lines', 'Functions'], rows.map(cellsOf)),
    unlisted > 0 && `And ${count(unlisted, 'more file')}.`,
    `Commit ${code(commit.slice(0, 8))}.${text === undefined ? '' : ` The table comes from the diff. The text is by ${code(model)}, which can be wrong.`}`,
  ];
}

function cellsOf({ path, oldPath, status, added, removed, functions, unread }: FileRow): string[] {
  const more = functions.length > MAX_FUNCTIONS ? [`${functions.length - MAX_FUNCTIONS} more`] : [];
  return [
    code(path),
    oldPath === path ? status : `renamed from ${code(oldPath)}`,
    unread && added + removed === 0 ? '' : `+${added} −${removed}`,
    unread && unread !== status
      ? `not read: ${prose(unread)}`
      : [...functions.slice(0, MAX_FUNCTIONS).map(code), ...more].join(', '),
  ];
}
