import type { SourceFile } from '../../code/source-file.js';
import { isTestPath } from '../../code/syntax/languages.js';
import { range } from '../../code/units/unit.js';
import type { Claim } from '../finder.js';
import { blameRemoval, newlyExposed, type Span, withoutInherited } from './blame.js';
import { catalogueFor } from './catalogue.js';
import { blameAddition } from './causes.js';
import { Code } from './code.js';
import { isLeftOut } from './preprocessor.js';
import { previousOf } from './previous.js';
import type { Rule } from './rule.js';
import { Search } from './search.js';
import { isWaived } from './waivers.js';

const everywhere = (): boolean => true;

/** The defects that the change brings into the file, by the rules written for its language. */
export function applyRules(file: SourceFile, rules: readonly Rule[]): Claim[] {
  const active = isTestPath(file.path) ? rules.filter(({ inTests }) => inTests) : rules;
  const ofNewCode = active.filter(({ removed }) => !removed);
  const search = active.length > 0 ? searchOf(file, ofNewCode) : undefined;
  if (!search || !file.syntax) return [];
  // An added line can break any other, so the whole file is searched and compared with what it was.
  const claims = ofNewCode.flatMap((rule) =>
    search
      .claimsOf(rule, everywhere)
      .filter(({ line }) => !isWaived(search.code, line, rule) && !isLeftOut(file, line)),
  );
  const written = claims.filter(({ line }) => file.added.has(line));
  if (file.removed.size === 0 && written.length === claims.length) return written.sort(byLine);

  const previous = previousOf(file, file.syntax.language);
  const fired = ofNewCode.filter(({ id }) => claims.some(({ kind }) => kind === id));
  const ofRemovals = active.filter(({ removed }) => removed);
  const past = searchOf(previous.file, [...fired, ...ofRemovals]);
  const old = fired.flatMap((rule) => past?.claimsOf(rule, everywhere) ?? []);
  const removals = ofRemovals
    .flatMap((rule) => past?.claimsOf(rule) ?? [])
    .map((claim) => ({ ...claim, ...previous.placeOf(claim.line) }));
  const shrunk = functionsThatLostLines(search);
  const exposed = newlyExposed(claims, old, file, previous).flatMap((claim) => {
    const rule = fired.find(({ id }) => id === claim.kind);
    if (!rule) return [];
    const holdsIn = (trial: SourceFile): boolean =>
      searchOf(trial, [rule])
        ?.claimsOf(rule, everywhere)
        .some(({ line }) => line === claim.line) ?? false;
    const caused = blameAddition(claim, file, holdsIn);
    if (caused.length > 0) return caused.filter(({ line }) => !isWaived(search.code, line, rule));
    const span = shrunk.get(claim.line);
    return span ? blameRemoval(claim, span, file) : [];
  });
  // A removal that a rule has traced to its consequence needs no second thread.
  const untraced = removals.filter(({ line }) => !exposed.some((claim) => claim.line === line));
  return [...withoutInherited(written, old, file, previous), ...exposed, ...untraced].sort(byLine);
}

function searchOf(file: SourceFile, rules: readonly Rule[]): Search | undefined {
  if (!file.syntax) return undefined;
  const { dialect } = catalogueFor(file.syntax.language);
  const { calls, writes, functions, comments, blocks, literals } = dialect.kinds;
  const kinds = rules.flatMap(({ match }) => match.flatMap(({ kind }) => kind ?? []));
  const wanted = [calls, writes, functions, blocks, literals, kinds].flat();
  return new Search(new Code(file, file.syntax.root, wanted, comments), dialect);
}

/** For each line of such a function, the innermost one around it. */
function functionsThatLostLines(search: Search): Map<number, Span> {
  const spans = new Map<number, Span>();
  const { removed } = search.code.file;
  for (const span of removed.size > 0 ? search.functionSpans() : []) {
    const lines = range(span.first, span.last);
    // In an indented language, the last lines of a function are removed above the line after it.
    if (![...lines, span.last + 1].some((line) => removed.has(line))) continue;
    for (const line of lines) if (!spans.has(line)) spans.set(line, span);
  }
  return spans;
}

function byLine(a: Claim, b: Claim): number {
  return a.line - b.line;
}
