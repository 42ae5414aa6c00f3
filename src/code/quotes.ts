import { squeeze } from './syntax/lexemes.js';
import type { ListedLine } from './units/unit.js';

const SIGNS: Record<ListedLine['kind'], string> = { added: '+', removed: '-', unchanged: ' ' };

export function listingOf(lines: readonly ListedLine[]): string {
  return lines.map(({ kind, text }) => SIGNS[kind] + text).join('\n');
}

export function withoutSigns(quote: string): string {
  return quote.replace(/^\+(?!\+)/gm, '').trim();
}

/** A small model miscounts lines, so it quotes one. These are the added lines that the quote's first line fits best. */
export function quotedLines(lines: readonly ListedLine[], quote: string): ListedLine[] {
  const wanted = squeeze(withoutSigns(quote).split('\n')[0] ?? '');
  const holding = lines.filter(({ kind, text }) => kind === 'added' && wanted !== '' && squeeze(text).includes(wanted));
  const exact = holding.filter(({ text }) => squeeze(text) === wanted);
  return exact.length > 0 ? exact : holding;
}

export function longerFence(text: string, atLeast: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(atLeast, longest + 1));
}

/** Code inside a finding's text, exactly as it is. */
export function inlineCode(code: string): string {
  const fence = longerFence(code, 1);
  // Markdown takes one space off each end where both have one.
  const padding = code.includes('`') || (code.startsWith(' ') && code.endsWith(' ') && /[^ ]/.test(code)) ? ' ' : '';
  return fence + padding + (code || ' ') + padding + fence;
}

const MAX_OPENING_LENGTH = 60;

/** The first words of a rule, for a title. */
export function opening(text: string): string {
  const flat = text
    .trim()
    .replace(/\s*\n\s*/g, ' ')
    .replace(/\.$/, '');
  if (flat.length <= MAX_OPENING_LENGTH) return flat;
  const cut = flat.slice(0, MAX_OPENING_LENGTH).replace(/ \S*$/, '').toWellFormed();
  // A code span that is left open would show its backtick.
  return `${cut.split('`').length % 2 === 0 ? cut.slice(0, cut.lastIndexOf('`')).trimEnd() : cut}…`;
}

/** Fills in a sentence that has code spans, so that each still holds all of its code, whatever backticks that has. */
export function fillSentence(template: string, fill: (text: string) => string): string {
  return template.replace(/`([^`]+)`|[^`]+/g, (whole, span?: string) =>
    span === undefined ? fill(whole) : inlineCode(fill(span)),
  );
}
