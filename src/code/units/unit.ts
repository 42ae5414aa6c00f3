import type { DiffLine } from '../../diff/hunks.js';
import type { SourceFile } from '../source-file.js';
import { isProgram } from '../syntax/languages.js';
import type { Declared, Span } from '../syntax/outline.js';
import { withoutData } from './data.js';

/** The text of a function, type or constant that a unit uses. */
export interface Definition {
  path: string;
  name: string;
  line: number;
  text: string;
}

/** A function that was there before, and whose parameters or returned shape the change alters. */
export interface ChangedContract {
  file: SourceFile;
  declared: Declared;
}

/** What a finder takes at once: a changed function or block of the new file, or a call of a changed function. */
export interface Unit extends Span {
  file: SourceFile;
  /** The lines to check: the added ones, or the call and what follows it. */
  focus: number[];
  definitions: Definition[];
  /** For a call that did not change itself, the function whose signature or result did. */
  contract?: ChangedContract;
  /** Its imports lead the call to that very function. */
  isProven?: boolean;
}

export type ListedLine = Pick<DiffLine, 'kind' | 'text' | 'newLine'>;

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start + 1) }, (_, offset) => start + offset);
}

export function unitOf(file: SourceFile, { start, end }: Span): Unit {
  return { file, start, end, focus: range(start, end).filter((line) => file.added.has(line)), definitions: [] };
}

export function textOf({ path, lines }: Pick<SourceFile, 'path' | 'lines'>, start: number, end: number): string {
  return lines
    .slice(Math.max(start, 1) - 1, end)
    .map((line) => `${withoutData(line, isProgram(path))}\n`)
    .join('');
}

/** The unit's lines in order, with the removed ones where they stood, and long data cut short. */
export function linesOf({ file, start, end }: Unit): ListedLine[] {
  const removedAbove = (newLine: number): ListedLine[] =>
    (file.removed.get(newLine) ?? []).map(({ text }) => ({ kind: 'removed', text, newLine }));
  const listed = range(start, end).flatMap((newLine): ListedLine[] => [
    ...removedAbove(newLine),
    { kind: file.added.has(newLine) ? 'added' : 'unchanged', text: file.lines[newLine - 1] ?? '', newLine },
  ]);
  const isCode = isProgram(file.path);
  const all = end >= file.lines.length ? [...listed, ...removedAbove(end + 1)] : listed;
  return all.map((line) => ({ ...line, text: withoutData(line.text, isCode) }));
}

/** Those halves that hold something to check; none when the unit is a single line. */
export function halve(unit: Unit): Unit[] {
  if (unit.start >= unit.end) return [];
  const middle = Math.floor((unit.start + unit.end) / 2);
  return [
    { ...unit, end: middle, focus: unit.focus.filter((line) => line <= middle) },
    { ...unit, start: middle + 1, focus: unit.focus.filter((line) => line > middle) },
  ].filter((half) => half.focus.length > 0 || linesOf(half).some(({ kind }) => kind === 'removed'));
}
