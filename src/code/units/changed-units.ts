import type { SourceFile } from '../source-file.js';
import type { Span } from '../syntax/outline.js';
import { halve, linesOf, type Unit, unitOf } from './unit.js';

const MAX_UNIT_LINES = 80;
const CONTEXT_LINES = 3;

/** The outermost function around a line that is short enough to take whole, else the lines next to it. */
export function spanAround(file: SourceFile, line: number): Span {
  const around = file.outline.functions.find(
    ({ start, end }) => start <= line && line <= end && start < end && end - start < MAX_UNIT_LINES,
  );
  return around ?? { start: Math.max(1, line - CONTEXT_LINES), end: Math.min(file.lines.length, line + CONTEXT_LINES) };
}

/** Every changed line that is not blank is in exactly one unit. */
export function changedUnits(file: SourceFile): Unit[] {
  const changed = [...new Set([...file.added, ...file.removed.keys()])].map((line) =>
    Math.min(line, file.lines.length),
  );
  const spans: (Span & { isFunction: boolean })[] = [];
  for (const line of changed.filter((number) => number > 0).sort((a, b) => a - b)) {
    const last = spans.at(-1);
    if (last?.isFunction && line <= last.end) continue;
    const around = spanAround(file, line);
    const isFunction = 'name' in around;
    if (last && !last.isFunction && !isFunction && around.start <= last.end) {
      last.end = around.end;
      continue;
    }
    // A function keeps its lines, and the context of a neighbouring block gives way.
    if (last && isFunction && !last.isFunction) last.end = Math.min(last.end, around.start - 1);
    spans.push({ start: Math.max(around.start, (last?.end ?? 0) + 1), end: around.end, isFunction });
  }
  const fit = (unit: Unit): Unit[] => (unit.end - unit.start < MAX_UNIT_LINES ? [unit] : halve(unit).flatMap(fit));
  return spans
    .filter(({ start, end }) => start <= end)
    .flatMap((span) => fit(unitOf(file, span)))
    .filter((unit) => linesOf(unit).some(({ kind, text }) => kind !== 'unchanged' && text.trim() !== ''));
}
