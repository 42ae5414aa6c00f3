import type { SourceFile } from '../../code/source-file.js';
import type { Claim } from '../finder.js';
import { consequenceOf, editAround, sharedWords, wordsOf } from './causes.js';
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
    previous.placeOf(was.line).line === editAround(file, claim.line)[0];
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

/** The claims on unchanged lines that the file did not have before, there or on a line that has gone. */
export function newlyExposed(claims: Claim[], old: Claim[], file: SourceFile, previous: Previous): Claim[] {
  const areTogether = (a: number, b: number): boolean => {
    const owner = file.outline.functions.findLast(({ start, end }) => start <= b && b <= end);
    return !owner || (owner.start <= a && a <= owner.end + 1);
  };
  const isAt = (was: Claim, { kind, line }: Claim): boolean =>
    was.kind === kind && !previous.file.added.has(was.line) && previous.placeOf(was.line).line === line;
  // A defect is not new because the line that stands for it is another one than before.
  const moved = old.filter((was) => !claims.some((claim) => isAt(was, claim)));
  const isSame = (was: Claim, { kind, line }: Claim): boolean =>
    was.kind === kind && areTogether(previous.placeOf(was.line).line, line);
  return claims
    .filter((claim) => !file.added.has(claim.line) && !old.some((was) => isAt(was, claim)))
    .filter((claim) => !moved.some((was) => isSame(was, claim)));
}

/** Moves a new claim on an unchanged line to the removed line that exposed it. */
export function blameRemoval(claim: Claim, span: Span, file: SourceFile): Claim[] {
  const isInside = (line: number): boolean => line >= span.first && line <= span.last + 1;
  const rewritten = new Set([...file.added].map((line) => file.lines[line - 1]?.trim()));
  const words = wordsOf(claim, file);
  const [culprit] = [...file.removed]
    .filter(([line]) => isInside(line))
    .flatMap(([line, removed]) => removed.map(({ text }, removedIndex) => ({ line, removedIndex, text })))
    .filter(({ text }) => isCode(text) && !rewritten.has(text.trim()))
    .map((each) => ({ ...each, shared: sharedWords(each.text, words) }))
    .sort((a, b) => b.shared - a.shared || Math.abs(a.line - claim.line) - Math.abs(b.line - claim.line));
  return culprit ? [{ ...consequenceOf(claim), line: culprit.line, removedIndex: culprit.removedIndex }] : [];
}
