import type { Span } from '../../code/syntax/outline.js';
import { textOf, type Unit } from '../../code/units/unit.js';
import type { Gap } from '../../model/model.js';

export type Surroundings = Pick<Gap, 'path' | 'prefix' | 'suffix' | 'related'>;

const MIN_LINES_ABOVE = 20;
const MAX_LINES_ABOVE = 45;
/** Starting on a multiple of this lets neighbouring units share a prompt's start, which the server has cached. */
const START_STEP = 10;
const MAX_LINE_LENGTH = 300;

/** What the model sees around hidden lines: the title, the definitions in use, the code above and `linesBelow` below. */
export function surroundingsOf(unit: Unit, title: string, hidden: Span, linesBelow: number): Surroundings {
  const { file } = unit;
  const firstChecked = unit.focus[0] ?? hidden.start;
  const wanted = Math.max(Math.min(unit.start - 5, firstChecked - MIN_LINES_ABOVE), firstChecked - MAX_LINES_ABOVE, 1);
  const top = wanted - ((wanted - 1) % START_STEP);
  const related = title ? [{ path: 'COMMIT_EDITMSG', text: title }] : [];
  for (const { path, line, text } of unit.definitions) {
    if (path === file.path && line >= top && line < firstChecked) continue;
    const section = related.find((other) => other.path === path);
    if (section) section.text += `\n${text}`;
    else related.push({ path, text });
  }
  return {
    path: file.path,
    related,
    prefix: shortened(textOf(file, top, hidden.start - 1)),
    suffix: shortened(textOf(file, hidden.end + 1, hidden.end + linesBelow)),
  };
}

/** Context only: a very long line is data, and a file known by its hunks alone has long runs of blank lines. */
export function shortened(text: string): string {
  return text.replace(new RegExp(`^(.{${MAX_LINE_LENGTH}}).+$`, 'gm'), '$1').replace(/\n{4,}/g, '\n\n\n');
}
