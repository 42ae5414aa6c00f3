import { editAround } from '../causes.js';
import type { Slip, Suspect } from './slip.js';

const PAIRS = ['{}', '()', '[]'];

/** New syntax leaves brackets in pairs. The tokens and the changed lines' bare text must agree that these are not. */
export function unpairedBracket({ file, language, tokens, oldTokens }: Suspect): Slip | undefined {
  // To the shell, a bracket can be plain text, and each `case` pattern ends in one.
  if (language === 'bash') return undefined;
  for (const [open = '', close = ''] of PAIRS) {
    const surplusOf = (texts: readonly string[]): number => {
      const all = texts.join('');
      return all.split(open).length - all.split(close).length;
    };
    const surplus = surplusOf(tokens.map(({ text }) => text));
    if (surplus === 0 || surplusOf(oldTokens.map(({ text }) => text)) !== 0) continue;
    const textsOf = (lines: readonly number[]): string[] => lines.map((line) => file.lines[line - 1] ?? '');
    const starts = new Set([...file.removed.keys(), ...[...file.added].filter((line) => !file.added.has(line - 1))]);
    const edits = [...starts].map((line) => {
      const added = file.added.has(line) ? editAround(file, line) : [];
      const removed = (file.removed.get(line) ?? []).map(({ text }) => text);
      return { line, added, removed, net: surplusOf(textsOf(added)) - surplusOf(removed) };
    });
    if (edits.reduce((sum, { net }) => sum + net, 0) !== surplus) continue;
    const edit = edits.find(({ net }) => net * surplus > 0);
    if (!edit) continue;
    const what = surplus > 0 ? `A \`${open}\` is never closed.` : `A \`${close}\` closes nothing.`;
    const index = unpairedIn(textsOf(edit.added), (text) => surplusOf([text]), surplus);
    if (index >= 0) return { line: edit.line + index, what };
    const removedIndex = edit.removed.findLastIndex((text) => surplusOf([text]) * surplus < 0);
    if (removedIndex < 0)
      return { line: edit.line + textsOf(edit.added).findIndex((text) => surplusOf([text]) * surplus > 0), what };
    const isRewritten = edit.added.length >= edit.removed.length;
    return isRewritten ? { line: edit.line + removedIndex, what } : { line: edit.line, removedIndex, what };
  }
  return undefined;
}

/** The line whose bracket has no partner at its own indentation, or -1. */
function unpairedIn(lines: readonly string[], surplusOf: (text: string) => number, surplus: number): number {
  const depthOf = (text: string): number => text.search(/\S/);
  const ordered = surplus > 0 ? lines : lines.toReversed();
  const index = ordered.findIndex((text, at) => {
    if (surplusOf(text) * surplus <= 0) return false;
    let left = surplusOf(text);
    for (const later of ordered.slice(at + 1)) {
      if (!later.trim()) continue;
      if (depthOf(later) < depthOf(text)) return true;
      left += surplusOf(later);
      if (left * surplus <= 0) return false;
      if (depthOf(later) === depthOf(text)) return !/^\s*[)\]}]|[([{]\s*$/.test(later);
    }
    return true;
  });
  return index < 0 || surplus > 0 ? index : lines.length - 1 - index;
}
