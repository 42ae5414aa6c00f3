import type { SourceFile } from '../../../code/source-file.js';
import { wordPattern } from '../../../code/words.js';
import { type Anchor, evidenceFor, isOn, onRemoved } from '../../anchors.js';
import type { PlacedClaim } from '../../finder.js';
import { isSafeToApply } from '../../replacement.js';
import type { Problem } from './problem.js';
import { wordingOf } from './wording.js';

type Changed = ReadonlyMap<string, SourceFile>;

/** Whether a changed line can be named as its cause. */
export function isTouched(problem: Problem, changed: Changed): boolean {
  return anchorOf(problem, changed) !== undefined;
}

/** One for each cause, with its other places as evidence. */
export function claimsOf(problems: readonly Problem[], changed: Changed): PlacedClaim[] {
  const causes = new Map<string, Problem[]>();
  for (const problem of problems) {
    const key = [problem.kind, problem.cause ?? problem.name, problem.home?.path ?? problem.path].join();
    causes.set(key, [...(causes.get(key) ?? []), problem]);
  }
  return [...causes.values()].flatMap((all): PlacedClaim[] => {
    // An untouched use that broke shows that the declaration is what changed.
    const problem = all.find(({ path, line }) => !changed.get(path)?.added.has(line)) ?? all[0];
    const anchor = problem && anchorOf(problem, changed);
    if (!problem || !anchor) return [];
    const isAtUse = isOn(anchor, problem);
    const evidence = evidenceFor(anchor, [...all, ...(problem.home && isAtUse ? [problem.home] : [])]);
    const replacement = isAtUse && all.length === 1 ? fixOf(problem, anchor.file) : undefined;
    return [{ ...anchor, kind: problem.kind, ...wordingOf(problem, isAtUse), replacement, evidence }];
  });
}

function anchorOf(problem: Problem, changed: Changed): Anchor | undefined {
  const { kind, path, line, home } = problem;
  const user = changed.get(path);
  if (user?.added.has(line)) return { file: user, line };
  const file = home && changed.get(home.path);
  if (!file || ['missing-export', 'missing-member'].includes(kind)) return removalOf(problem, changed);
  const isWithin = (at: number): boolean => at >= home.line && at <= home.end;
  const added = [...file.added].find(isWithin);
  if (added) return { file, line: added };
  const cut = [...file.removed.keys()].find(isWithin);
  return cut && kind === 'call-mismatch' ? { file, line: cut, removedIndex: 0 } : removalOf(problem, changed);
}

/** The removed line that declared the name. */
export function removalOf({ kind, name, path, home }: Problem, changed: Changed): Anchor | undefined {
  const file = changed.get(home?.path ?? path);
  if (!file) return undefined;
  const word = wordPattern(name).source;
  const declaring = [
    `\\b(exports?|import|const|let|var|function|class)\\b[^=(]*${word}`,
    `^\\s*(\\w+ )*(this\\.)?['"]?${word}['"]?\\s*([(:,]|=[^=]|$)`,
    `(\\bexports\\b|\\bmap[A-Z]\\w+\\(|v-for|v-slot|\\s#\\w+=).*${word}|${word}.*(=>|\\)\\s*\\{)`,
    ...(kind === 'missing-export' ? ['^export \\*'] : []),
  ].map((pattern) => new RegExp(pattern));
  return declaring.flatMap((pattern) => onRemoved(file, ({ text }) => pattern.test(text.slice(0, 500))) ?? [])[0];
}

/** A guess at the spelling is only advice, unless no more than the case of a letter differs. */
function fixOf({ kind, name, meant, line, column }: Problem, file: SourceFile): PlacedClaim['replacement'] {
  const text = file.lines[line - 1] ?? '';
  const isSure = meant === `this.${name}` || meant?.toLowerCase() === name.toLowerCase();
  if (!isSure || kind === 'missing-export' || !text.startsWith(name, column)) return undefined;
  const replacement = { lines: [text.slice(0, column) + meant + text.slice(column + name.length)], extraLines: 0 };
  return isSafeToApply(file, { line, replacement }) ? replacement : undefined;
}
