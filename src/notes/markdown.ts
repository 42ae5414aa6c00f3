// GitLab runs a line such as "/merge" with the bot's rights, notifies every "@name" and loads every image.
// So all text that is not our own enters a note through this file.

import { inlineCode, longerFence } from '../code/quotes.js';

const INVISIBLE = /(?:(?![\t\n])[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069])+/gu;
/** A code span ends at the next run of as many backticks as opened it. */
const PIECE = /(?<!`)(`+)(?!`)(.*?[^`])\1(?!`)|[^\s`]+|\s+|`+/gs;
/** What GitLab turns into a mention, a reference or a link. */
const REFERENCE = /@|[#!%&~$^*]["\w]|:\/\/|www\.|\b[0-9a-f]{7,}\b|\[\w+:/i;
const QUICK_ACTION = /^\/(?=\w)/gm;

function visible(text: string): string {
  return text.toWellFormed().replaceAll('\r\n', '\n').replace(INVISIBLE, ' ');
}

function flatCode(text: string): string {
  return inlineCode(text.replace(/\n[ \t\n]*/g, ' '));
}

/** A code span, inside which GitLab acts on nothing. */
export function code(text: string): string {
  return flatCode(visible(text).trim());
}

function codeBlock(text: string): string {
  const fence = longerFence(text, 3);
  const block = `${fence}\n${text}\n${fence}`;
  // Markdown takes a fence's indentation off its lines, and `noteBody` leaves an indented slash alone.
  return text.search(QUICK_ACTION) < 0 ? block : block.replace(/^/gm, ' ');
}

/** Untrusted text as one line of prose. Its code spans are kept; all other markup is made plain. */
export function prose(text: string): string {
  let result = '';
  for (const [piece, , span] of visible(text).trim().matchAll(PIECE)) {
    if (span !== undefined || REFERENCE.test(piece)) {
      // Two spans that touch would read as one fence.
      result += (result.endsWith('`') ? ' ' : '') + flatCode(span === undefined ? piece : unpadded(span));
    } else {
      result += piece
        .replace(/[\\[\]*~|!#$&{]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;')
        .replaceAll('`', '&#96;')
        .replace(/[\t\n]+/g, ' ');
    }
  }
  return result.replace(/^[/+=-]/, '\\$&');
}

/** Like `prose`, but code of several lines keeps them, in a block. */
export function passage(text: string): string {
  const whole = visible(text);
  const blocks: string[] = [];
  let start = 0;
  // The full stop of a sentence that ends in a block would stand alone.
  const wordsUpTo = (end?: number): string =>
    prose(whole.slice(start, end).replace(start > 0 ? /^[.,](?=\s|$)/ : '', ''));
  for (const { 0: piece, 2: span, index } of whole.matchAll(PIECE)) {
    if (!span?.includes('\n')) continue;
    blocks.push(wordsUpTo(index), codeBlock(unpadded(span)));
    start = index + piece.length;
  }
  // A fence has to start its line, whatever is put before the passage.
  return [...blocks, wordsUpTo()].filter((block, index) => block !== '' || index === 0).join('\n\n');
}

function unpadded(span: string): string {
  return span.startsWith(' ') && span.endsWith(' ') && /[^ ]/.test(span) ? span.slice(1, -1) : span;
}

const MAX_SUGGESTION_LINES = 100;

/** A one-click fix for a line and the `extraLines` after it. Undefined for code that `noteBody` would have to alter. */
export function suggestion(lines: readonly string[], extraLines: number): string | undefined {
  const content = lines.map((line) => `${line}\n`).join('');
  if (extraLines > MAX_SUGGESTION_LINES || content.search(QUICK_ACTION) >= 0 || /[\r\0]/.test(content))
    return undefined;
  const fence = longerFence(content, 3);
  return `${fence}suggestion:-0+${extraLines}\n${content}${fence}`;
}

export function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[\s()<>\\`]/g, (char) => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`)})`;
}

/** Of cells that are safe already. A bar would end its cell even inside a code span, and the rest would be live text. */
export function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replace(/\|/g, '¦')).join(' | ')} |`)
    .join('\n');
}

/** Joins the blocks of a note. As a last guard, no line of it can be a quick action, whatever surrounds it. */
export function noteBody(blocks: readonly (string | undefined | false)[]): string {
  return blocks.filter(Boolean).join('\n\n').replaceAll('\r', '').replace(QUICK_ACTION, '\\/');
}
