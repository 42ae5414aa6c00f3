import type { Use } from '../lookup/uses.js';
import type { SourceFile } from '../source-file.js';
import { isTestPath } from '../syntax/languages.js';
import { codeOf, squeeze } from '../syntax/lexemes.js';
import type { Declared } from '../syntax/outline.js';
import { lastLine } from '../syntax/parse.js';
import { spanAround } from './changed-units.js';
import { type ChangedContract, range, type Unit } from './unit.js';

export const MAX_CALLS_PER_FUNCTION = 5;
/** A result is usually put to use right after the call. */
const LINES_AFTER_CALL = 2;

export function changedContracts(file: SourceFile): ChangedContract[] {
  return file.outline.functions
    .filter((declared) => declared.name && (signatureChanged(file, declared) || resultChanged(file, declared)))
    .map((declared) => ({ file, declared }));
}

function signatureChanged(file: SourceFile, { name, start, parameters }: Declared): boolean {
  const header = range(start, parameters ? lastLine(parameters) : start);
  const added = header.filter((line) => file.added.has(line));
  const removed = header
    .flatMap((line) => file.removed.get(line) ?? [])
    .map(({ text }) => text)
    .join('');
  const existed = added.length < header.length ? added.length > 0 : removed.includes(name);
  return existed && squeeze(removed) !== squeeze(added.map((line) => file.lines[line - 1]).join(''));
}

function resultChanged(file: SourceFile, { start, end }: Declared): boolean {
  if (file.added.has(start)) return false;
  const body = range(start + 1, end);
  const before = shapesReturnedBy(body.flatMap((line) => file.removed.get(line) ?? []).map(({ text }) => text));
  const after = shapesReturnedBy(body.filter((line) => file.added.has(line)).map((line) => file.lines[line - 1] ?? ''));
  return before !== '' && after !== '' && before !== after;
}

/** Coarse on purpose: an object with its keys, a list, a tuple, nothing, or some other value. */
function shapesReturnedBy(lines: readonly string[]): string {
  const values = lines.flatMap((line) => /\breturn\b\s*(.*)/.exec(line)?.[1] ?? []);
  const shapes = values.map((value) => {
    if (value.startsWith('{')) return `{${value.match(/(?<=[{,]\s*["']?)\w+/g)?.sort()}`;
    if (/^(null|None|nil|undefined)?;?$/.test(value)) return 'nothing';
    return value.startsWith('[') ? 'list' : `${value.replace(/\(.*\)/, '').split(',').length} values`;
  });
  return [...new Set(shapes)].sort().join();
}

/** The calls that the change left as they were. Without `uses`, they are told by the name alone. */
export function callerUnits(contract: ChangedContract, files: readonly SourceFile[], uses?: readonly Use[]): Unit[] {
  const { file: home, declared } = contract;
  const { name } = declared;
  const units: Unit[] = [];
  for (const file of files) {
    const hasItsOwn = file !== home && file.outline.definitions.some((definition) => definition.name === name);
    if (hasItsOwn || !file.syntax || isTestPath(file.path)) continue;
    for (const [index, text] of file.lines.entries()) {
      const line = index + 1;
      if (!text.includes(name) || file.added.has(line) || file.outline.inert.has(line) || !calls(text, name)) continue;
      const use = uses?.find((each) => each.path === file.path && each.line === line);
      if (uses && !use) continue;
      const { start, end } = spanAround(file, line);
      const focus = range(line, Math.min(line + LINES_AFTER_CALL, end)).filter((number) => !file.added.has(number));
      units.push({ file, start, end, focus, definitions: [], contract, isProven: use?.isProven });
      if (units.length === MAX_CALLS_PER_FUNCTION) return units;
    }
  }
  return units;
}

function calls(line: string, name: string): boolean {
  return codeOf(line).some(({ text }, index, all) => text === name && all[index + 1]?.text === '(');
}
