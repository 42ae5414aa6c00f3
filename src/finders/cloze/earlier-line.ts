import type { SourceFile } from '../../code/source-file.js';
import { codeOf } from '../../code/syntax/lexemes.js';

const MIN_SIMILARITY = 0.5;

/** The removed line that an added line is an edit of, if there is one. */
export function earlierVersionOf(file: SourceFile, line: number): string | undefined {
  if (!file.added.has(line)) return undefined;
  let first = line;
  while (file.added.has(first - 1) && !file.removed.has(first)) first -= 1;
  const now = file.lines[line - 1] ?? '';
  const scored = (file.removed.get(first) ?? []).map(({ text }) => ({ text, score: similarity(now, text) }));
  return scored.filter(({ score }) => score >= MIN_SIMILARITY).sort((a, b) => b.score - a.score)[0]?.text;
}

function similarity(a: string, b: string): number {
  const [first, second] = [new Set(codeOf(a).map(({ text }) => text)), new Set(codeOf(b).map(({ text }) => text))];
  return [...first].filter((text) => second.has(text)).length / Math.max(first.size, second.size, 1);
}

/** The column up to which a line is as it was before the edit. */
export function unchangedUpTo(line: string, earlier: string): number {
  const [now, before] = [codeOf(line), codeOf(earlier)];
  const edited = now.findIndex(({ text }, index) => text !== before[index]?.text);
  return (edited < 0 ? now.at(-1) : now[edited - 1])?.end ?? 0;
}
