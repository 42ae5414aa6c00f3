import { splitLines } from '../diff/hunks.js';
import { inPieces } from './excerpts.js';
import type { Excerpt, JobLog, Origin } from './question.js';

const MAX_ERRORS = 3;
const LAST_LINES = 400;
const LINES_PER_EXCERPT = 8;
const MAX_LINE_LENGTH = 300;

/** The errors that code picked out, and the log's end. */
export function excerptsOfLog({ job, errors, lines }: JobLog): { errors: Excerpt[]; rest: Excerpt[] } {
  const origin: Origin = { kind: 'log', job: job.name, url: job.web_url };
  const cut = (texts: readonly string[]): Excerpt[] =>
    inPieces(
      origin,
      texts.map((text, index) => ({ number: index + 1, text: text.slice(0, MAX_LINE_LENGTH), kind: 'unchanged' })),
      LINES_PER_EXCERPT,
    );
  const told = errors
    .slice(0, MAX_ERRORS)
    .flatMap(({ message, places: [place] }) => splitLines(place ? `${place.path}:${place.line}: ${message}` : message));
  return { errors: cut(told), rest: cut(lines.slice(-LAST_LINES)) };
}
