import type { OpenFile } from '../../code/lookup/files.js';
import { listingOf } from '../../code/quotes.js';
import type { SourceFile } from '../../code/source-file.js';
import type { Span } from '../../code/syntax/outline.js';
import { linesOf, textOf, type Unit, unitOf } from '../../code/units/unit.js';
import { estimateTokens } from '../../model/tokens.js';
import type { Subject } from '../finder.js';

/** A file of the change is shown with its signs. */
export type Shown = SourceFile | OpenFile;

const NAMES_PER_FILE = 6;

export function spanText(file: Shown, span: Span): string {
  const [start, end] = [Math.max(1, span.start), Math.min(file.lines.length, span.end)];
  const isChanged = 'diff' in file;
  const body = isChanged ? listingOf(linesOf(unitOf(file, { start, end }))) : textOf(file, start, end).trimEnd();
  return `@@ lines ${start}-${end}${isChanged && file.partial ? ' (lines that cannot be had are blank)' : ` of ${file.lines.length}`}\n${body}`;
}

/** By file, and in the file's order. */
export function unitsText(units: readonly Unit[]): string {
  return [...new Set(units.map(({ file }) => file))]
    .map((file) => {
      const { status, oldPath } = file.diff;
      const origin = status === 'added' ? ['(new)'] : oldPath === file.path ? [] : [`(renamed from ${oldPath})`];
      const own = units.filter((unit) => unit.file === file).sort((a, b) => a.start - b.start);
      return [`File: ${file.path}`, ...origin, ...own.map((unit) => spanText(file, unit))].join('\n');
    })
    .join('\n\n');
}

/** What else the change touches, so that the model does not take it for missing. */
export function outlineText(
  { change }: Subject,
  hidden: readonly Unit[],
  shown: readonly Unit[],
  room: number,
): string {
  const entries = change.files.flatMap(({ path, oldPath, status, hunks }) => {
    const own = hidden.filter(({ file }) => file.path === path);
    if (own.length > 0) return `- ${path}${status === 'added' ? ' (new)' : ''}: ${namesOf(own).join(', ')}`;
    if (shown.some(({ file }) => file.path === path)) return [];
    const isMoved = oldPath !== path && hunks.length === 0;
    return `- ${path}: ${isMoved ? `renamed from ${oldPath}` : status}`;
  });
  const kept = within(entries, room);
  const more = entries.length > kept.length ? [`- and ${entries.length - kept.length} more files`] : [];
  return entries.length > 0 ? ['The rest of the change, not shown here:', ...kept, ...more].join('\n') : '';
}

function namesOf(units: readonly Unit[]): string[] {
  const names = units.flatMap(({ file, start, end }) => {
    const declared = file.outline.functions.filter((each) => each.name && each.start >= start && each.start <= end);
    return declared.length > 0 ? declared.map((each) => `${each.name} at ${each.start}`) : `lines ${start}-${end}`;
  });
  return names.length > NAMES_PER_FILE ? [...names.slice(0, NAMES_PER_FILE), '…'] : names;
}

/** The first of the texts, as many as fit so many tokens. */
export function within(texts: readonly string[], room: number): string[] {
  let left = room;
  return texts.filter((text) => {
    left -= estimateTokens(text) + 1;
    return left >= 0;
  });
}

export function paragraphs(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}
