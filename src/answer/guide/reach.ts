import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { arityOf } from '../../code/lookup/bindings.js';
import type { Lookups } from '../../code/lookup/lookups.js';
import type { Sought } from '../../code/lookup/sure-uses.js';
import { isComponent, isTestPath } from '../../code/syntax/languages.js';
import { wordPattern } from '../../code/words.js';
import type { Subject } from '../../finders/finder.js';
import type { Guide, Spot } from '../../review/guide.js';
import { type Definition, type Edit, signatureOf } from './edits.js';

/** A definition that the change edits, with all its uses. */
export interface Reach {
  edit: Edit;
  name: string;
  line: number;
  uses: Required<Spot>[];
}

export const MAX_LOOKED_UP = 60;

/** The files take turns, so that a large one cannot use up the look-ups. */
export async function reachesOf(edits: readonly Edit[], lookups: Lookups, signal?: AbortSignal): Promise<Reach[]> {
  const wanted = edits
    .flatMap((edit) => soughtIn(edit).map((each, turn) => ({ ...each, edit, turn })))
    .sort((a, b) => a.turn - b.turn);
  const reaches: Reach[] = [];
  for (const { sought, edit, name, line } of wanted.slice(0, MAX_LOOKED_UP)) {
    signal?.throwIfAborted();
    await setImmediate();
    const uses = (await lookups.sureUsesOf(sought)).map((use) => ({ path: use.path, line: use.line }));
    reaches.push({ edit, name, line, uses });
  }
  return reaches;
}

function soughtIn(edit: Edit): { name: string; line: number; sought: Sought }[] {
  const { path, diff } = edit.file;
  if (isComponent(path)) {
    const sought = { path, name: 'default', start: 1, end: 1 };
    return diff.status === 'modified' && !isTestPath(path) ? [{ name: posix.parse(path).name, line: 1, sought }] : [];
  }
  return edit.changed.flatMap(({ now }) => {
    const { name, label, holder, start, end } = now;
    // Go runs these itself, and a package may have many.
    if (path.endsWith('.go') && label === 'init') return [];
    const arity = (each: Definition): number | undefined => arityOf(signatureOf(each) ?? '');
    const overloads = edit.all.filter(
      (other) => other !== now && other.label === label && other.parameters && now.parameters,
    );
    if (overloads.some((other) => arity(other) === arity(now) || signatureOf(other)?.includes('...'))) return [];
    const call = overloads.length > 0 ? { arity: arity(now) } : undefined;
    const isConstructor = holder && label.startsWith('new ');
    const sought = isConstructor
      ? { path, name: holder.name, start: holder.start, end: holder.end, call: call ?? {} }
      : { path, name, start, end, holder, call, isFunction: now.parameters !== undefined };
    return [{ name: label, line: start, sought }];
  });
}

function dependentsOf(reaches: readonly Reach[]): number {
  const others = reaches.flatMap(({ edit, uses }) => uses.filter(({ path }) => path !== edit.file.path));
  return new Set(others.map(({ path }) => path).filter((path) => !isTestPath(path))).size;
}

export function startOf(edits: readonly Edit[], reaches: readonly Reach[]): Guide['start'] {
  const sizeOf = ({ file }: Edit): number => file.added.size + [...file.removed.values()].flat().length;
  return edits
    .filter(({ file, isFormatting }) => file.syntax && !isFormatting && !isTestPath(file.path) && file.lines.length > 0)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .map((edit) => {
      const own = reaches.filter((reach) => reach.edit === edit);
      const weightOf = ({ label }: Definition): number => dependentsOf(own.filter(({ name }) => name === label));
      const outermost = edit.added.filter(({ holder }) => !edit.added.some(({ name }) => name === holder?.name));
      const named = [...edit.changed.map(({ now }) => now), ...outermost.filter(isWorthNaming)].sort(
        (a, b) => weightOf(b) - weightOf(a) || Number(!a.parameters) - Number(!b.parameters),
      );
      const names = [...new Set(named.map(({ label }) => label))];
      return { path: edit.file.path, line: named[0]?.start, names, dependents: dependentsOf(own) };
    })
    .filter(({ names, dependents }) => names.length + dependents > 0)
    .sort((a, b) => b.dependents - a.dependents);
}

/** Not an import by `require`, a field or a plain constant. */
function isWorthNaming({ parameters, start, end, essence }: Definition): boolean {
  return parameters !== undefined || (end > start && !essence.includes('require('));
}

/** A use is outside the change if neither its line nor the function around it was edited. */
export function untouchedUses(reaches: readonly Reach[], { files }: Subject, edits: readonly Edit[]): Guide['reaches'] {
  const isTouched = ({ path, line }: Required<Spot>): boolean => {
    const edit = edits.find(({ file }) => file.path === path);
    return (
      files.some((file) => file.path === path && file.added.has(line)) ||
      (edit?.changed.some(({ now }) => now.parameters && now.start <= line && line <= now.end) ?? false)
    );
  };
  return reaches
    .map((reach) => ({ ...reach, uses: reach.uses.filter((use) => !isTouched(use)) }))
    .filter(({ uses }) => uses.length > 0)
    .sort((a, b) => dependentsOf([b]) - dependentsOf([a]))
    .map(({ edit: { file }, name, line, uses }) => {
      const orderOf = ({ path }: Spot): number => (isTestPath(path) ? 2 : Number(path === file.path));
      return { name, path: file.path, line, uses: uses.toSorted((a, b) => orderOf(a) - orderOf(b)) };
    });
}

/** Tests that use what changed. Nothing is said of a file that any changed test may be about. */
export function untouchedTests(reaches: readonly Reach[], { files, change }: Subject): Guide['untouchedTests'] {
  const touched = change.files.map(({ path }) => path).filter(isTestPath);
  const texts = files.filter(({ path }) => isTestPath(path)).map(({ lines }) => lines.join('\n'));
  return [...new Set(reaches.map(({ edit }) => edit))].flatMap((edit) => {
    const { path } = edit.file;
    const own = reaches.filter((reach) => reach.edit === edit);
    const stem = posix.parse(path).name;
    const isNamedAfter = (test: string): boolean => posix.basename(test).toLowerCase().includes(stem.toLowerCase());
    const tests = [...new Set(own.flatMap(({ uses }) => uses.map((use) => use.path)))]
      .filter((user) => isTestPath(posix.basename(user)) || user.includes('__tests__/'))
      .sort((a, b) => Number(isNamedAfter(b)) - Number(isNamedAfter(a)));
    const words = [stem, ...own.map(({ name }) => name.split('.').at(-1) ?? name)].map(wordPattern);
    const mayBeTested =
      touched.some((test) => tests.includes(test) || isNamedAfter(test)) ||
      texts.some((text) => words.some((word) => word.test(text)));
    return tests.length > 0 && !mayBeTested ? [{ path, tests }] : [];
  });
}
