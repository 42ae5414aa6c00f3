import type { Code } from './code.js';
import { expression } from './expressions.js';
import type { Rule } from './rule.js';

const WAIVER =
  /\b(?:nosec|nosemgrep|NOSONAR|nolint|noqa(?=:)|eslint-disable(?:-next)?(?:-line)?|biome-ignore|rubocop:disable|phpcs:ignore)\b(.*)/;
// What follows the names is a reason, in prose.
const REASON = /\s(--?|\/\/|#)\s.*|\*\/.*/;
const LINT_NAME = /^:\w|^:?\s*(\S*\w[-/.]\w|[A-Z]+\d+\b|\w+\s*(,|$))/;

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
    const names = (found[1] ?? '').replace(REASON, '');
    if (!LINT_NAME.test(names)) return true;
    return expression(`(?<![\\w-])(?:all|${rule.id}|${rule.lints ?? '(?!)'})(?![\\w-])`).test(names);
  });
}
