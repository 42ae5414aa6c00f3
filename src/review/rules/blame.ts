import type { Claim } from '../finders/finder.js';
import type { SourceFile } from '../source-file.js';
import { isCode } from './change-scopes.js';
import type { Previous } from './previous.js';

/** The first and last line of a function. */
export interface Span {
  first: number;
  last: number;
}

/** Drops each claim below critical whose line had the same defect before it was edited or moved. */
export function withoutInherited(claims: Claim[], old: Claim[], file: SourceFile, previous: Previous): Claim[] {
  const unspent = new Set(old.filter(({ line }) => previous.file.added.has(line)));
  const isCopy = (was: Claim, claim: Claim): boolean =>
    previous.file.lines[was.line - 1]?.trim() === file.lines[claim.line - 1]?.trim();
  const isEdit = (was: Claim, claim: Claim): boolean =>
    previous.placeOf(was.line).line === startOfEdit(file, claim.line);
  const isLikeEdit = (was: Claim, claim: Claim): boolean => was.explanation === claim.explanation && isEdit(was, claim);
  // One old defect excuses one new one, and the closest likeness is served first.
  return [isCopy, isLikeEdit, isEdit].reduce(
    (left, isSame) =>
      left.filter((claim) => {
        const twin = [...unspent].find((was) => was.kind === claim.kind && isSame(was, claim));
        return claim.severity === 'critical' || !twin || !unspent.delete(twin);
      }),
    claims,
  );
}

/** Moves a claim on an unchanged line to the removed line that exposed it; nothing if the defect is not new. */
export function blameRemoval(claim: Claim, span: Span, old: Claim[], file: SourceFile, previous: Previous): Claim[] {
  const isInside = (line: number): boolean => line >= span.first && line <= span.last + 1;
  if (old.some(({ kind, line }) => kind === claim.kind && isInside(previous.placeOf(line).line))) return [];
  const rewritten = new Set([...file.added].map((line) => file.lines[line - 1]?.trim()));
  const quoted = `${claim.explanation.match(/`[^`]*`/g)?.join(' ')} ${file.lines[claim.line - 1]}`;
  const words = new Set(quoted.match(/\w+/g));
  const [culprit] = [...file.removed]
    .filter(([line]) => isInside(line))
    .flatMap(([line, removed]) => removed.map(({ text }, removedIndex) => ({ line, removedIndex, text })))
    .filter(({ text }) => isCode(text) && !rewritten.has(text.trim()))
    .map((each) => ({ ...each, shared: new Set(each.text.match(/\w+/g)?.filter((word) => words.has(word))).size }))
    .sort((a, b) => b.shared - a.shared || Math.abs(a.line - claim.line) - Math.abs(b.line - claim.line));
  if (!culprit) return [];
  const { replacement: _, ...rest } = claim;
  const explanation = `After this change, line ${claim.line} goes wrong. ${claim.explanation}`;
  return [{ ...rest, line: culprit.line, removedIndex: culprit.removedIndex, explanation }];
}

function startOfEdit({ added }: SourceFile, line: number): number {
  let first = line;
  while (added.has(first - 1)) first--;
  return first;
}
