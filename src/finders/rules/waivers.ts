import { namesIn, WAIVER } from '../waivers.js';
import type { Code } from './code.js';
import { expression } from './expressions.js';
import type { Rule } from './rule.js';

/** Whether a comment on the line, or alone above it, shows that someone has already weighed this very defect. */
export function isWaived(code: Code, line: number, rule: Rule): boolean {
  return [line, line - 1].some((number) => {
    const [start, end] = [code.startOfLine(number), code.startOfLine(number + 1)];
    const found = number > 0 ? WAIVER.exec(code.original.slice(start, end)) : null;
    const withoutComments = code.text.slice(start, end);
    if (!found || withoutComments[found.index] !== ' ') return false;
    if (number < line && withoutComments.trim() !== '') return false;
    // The author of a change must not be able to hide its worst defects from the review.
    if (rule.severity === 'critical' && code.file.added.has(number)) return false;
    const names = namesIn(found);
    if (names === undefined) return true;
    return expression(`(?<![\\w-])(?:all|${rule.id}|${rule.lints ?? '(?!)'})(?![\\w-])`).test(names);
  });
}
