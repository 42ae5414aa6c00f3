import type { SourceFile } from '../code/source-file.js';
import type { Claim } from './finding.js';

/** Its one group is what follows the keyword. */
export const WAIVER =
  /\b(?:nosec|nosemgrep|NOSONAR|nolint|noqa(?=:)|eslint-disable(?:-next)?(?:-line)?|biome-ignore|rubocop:disable|phpcs:ignore)\b(.*)/;
// What follows the names is a reason, in prose.
const REASON = /\s(--?|\/\/|#)\s.*|\*\/.*|-->.*/;
const LINT_NAME = /^:\w|^:?\s*(\S*\w[-/.]\w|[A-Z]+\d+\b|\w+\s*(,|$))/;
const OPENS_COMMENT = /(?:^|\s)(?:\/\/|\{?\/\*|#|--|<!--)[^'"`]*$/;
const ONLY_COMMENT = /^\s*(?:\/\/|\{?\/\*|#|--|<!--)/;

/** The lints that a waiver names, as written. Undefined for one that names none, and so covers all. */
export function namesIn(waiver: RegExpExecArray): string | undefined {
  const names = (waiver[1] ?? '').replace(REASON, '');
  return LINT_NAME.test(names) ? names : undefined;
}

/** For a file in any language, parsed or not: whether a comment on the line, or alone above it, waives the claim. */
export function isWaivedIn({ lines, added }: SourceFile, { line, removedIndex, kind, severity }: Claim): boolean {
  if (removedIndex !== undefined) return false;
  return [line, line - 1].some((number) => {
    const text = lines[number - 1] ?? '';
    const found = WAIVER.exec(text);
    if (!found || !OPENS_COMMENT.test(text.slice(0, found.index))) return false;
    if ((number < line && !ONLY_COMMENT.test(text)) || (severity === 'critical' && added.has(number))) return false;
    const names = namesIn(found)?.match(/[\w-]+/g);
    return !names || names.includes('all') || names.includes(kind);
  });
}
