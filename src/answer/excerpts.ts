import type { SourceFile } from '../code/source-file.js';
import type { Span } from '../code/syntax/outline.js';
import { sharedTerms, termsOf } from '../code/syntax/terms.js';
import { range } from '../code/units/unit.js';
import { splitLines } from '../diff/hunks.js';
import { type Excerpt, type ExcerptLine, nameOf, type Origin } from './question.js';

const MAX_LINES = 30;
const MAX_LINE_LENGTH = 200;
const MAX_PROSE_LENGTH = 600;
const CHANGED_WEIGHT = 2;
const COMMENT_LINE = /^\s*(\/\/|\/?\*|#|@)/;

/** Cuts a file into its functions, each with the comment above it, and the stretches between them. */
export function excerptsOfFile(file: SourceFile): Excerpt[] {
  const spans: Span[] = [];
  let next = 1;
  for (const { start, end } of file.outline.functions.toSorted((a, b) => a.start - b.start)) {
    if (start < next || start === end) continue;
    let first = start;
    while (first > next && COMMENT_LINE.test(file.lines[first - 2] ?? '')) first -= 1;
    spans.push({ start: next, end: first - 1 }, { start: first, end });
    next = end + 1;
  }
  spans.push({ start: next, end: file.lines.length + 1 });
  const origin: Origin = { kind: 'file', path: file.path, oldPath: file.diff.oldPath };
  return spans.flatMap(({ start, end }) => {
    const lines = range(start, end).flatMap((number): ExcerptLine[] => [
      ...(file.removed.get(number) ?? []).map(
        ({ oldLine, text }): ExcerptLine => ({ number: oldLine, text, kind: 'removed' }),
      ),
      { number, text: file.lines[number - 1] ?? '', kind: file.added.has(number) ? 'added' : 'unchanged' },
    ]);
    return inPieces(
      origin,
      lines.map((line) => ({ ...line, text: line.text.slice(0, MAX_LINE_LENGTH) })),
      MAX_LINES,
    );
  });
}

/** A sentence to a line, so that one can be quoted. */
export function excerptsOfProse(origin: Origin, text: string): Excerpt[] {
  const sentences = splitLines(text).flatMap((line) => line.split(/(?<=[.!?])\s+/));
  return inPieces(
    origin,
    sentences.map((sentence, index) => ({
      number: index + 1,
      text: sentence.slice(0, MAX_PROSE_LENGTH),
      kind: 'unchanged',
    })),
    8,
  );
}

export function inPieces(origin: Origin, all: readonly ExcerptLine[], size: number): Excerpt[] {
  const lines = all.filter(({ text }) => text.trim() !== '');
  return range(0, Math.ceil(lines.length / size) - 1).map((index) => ({
    origin,
    lines: lines.slice(index * size, (index + 1) * size),
  }));
}

export function textOfExcerpt({ lines }: Excerpt): string {
  return lines.map(({ kind, text }) => (kind === 'removed' ? `(removed) ${text.trim()}` : text)).join('\n');
}

export function lineIn({ lines }: Excerpt, wanted: number | undefined): ExcerptLine | undefined {
  return lines.find(({ number, kind }) => kind !== 'removed' && number === wanted);
}

export function isChanged({ lines }: Excerpt): boolean {
  return lines.some(({ kind }) => kind !== 'unchanged');
}

/** The closest first. A word that few of the excerpts hold counts for more, and so does being part of the change. */
export function byCloseness(
  excerpts: readonly Excerpt[],
  wanted: ReadonlySet<string>,
): { excerpt: Excerpt; score: number }[] {
  const shared = excerpts.map((excerpt) =>
    sharedTerms(wanted, termsOf(`${nameOf(excerpt.origin)} ${textOfExcerpt(excerpt)}`)),
  );
  const weights = new Map(
    [...wanted].map((term) => [
      term,
      Math.log(1 + excerpts.length / (1 + shared.filter((terms) => terms.includes(term)).length)),
    ]),
  );
  return excerpts
    .map((excerpt, index) => ({
      excerpt,
      score: (shared[index] ?? []).reduce(
        (sum, term) => sum + (weights.get(term) ?? 0),
        isChanged(excerpt) ? CHANGED_WEIGHT : 0,
      ),
    }))
    .sort((a, b) => b.score - a.score);
}
