import { wordPattern } from '../../../code/words.js';
import type { Problem } from './problem.js';

const LINTS: Partial<Record<Problem['kind'], RegExp>> = {
  'undefined-name': /no-undef|noUndeclaredVariables/,
  'missing-export': /import(-x)?\/(named|default|namespace)/,
  'missing-member': /no-undef-properties/,
  'used-before-definition': /no-use-before-define/,
  'constant-reassigned': /no-(const|import)-assign/,
  'duplicate-declaration': /no-redeclare|no-dupe-class-members/,
  'duplicate-key': /no-dupe-keys/,
};

/** By a comment that the compiler or a linter would obey. */
export function isWaived({ kind, name, line }: Problem, text: string): boolean {
  const lines = text.split('\n');
  const near = lines.slice(Math.max(0, line - 2), line).join('\n');
  if (/@(ts|vue)-(ignore|expect-error)/.test(near) || /@ts-nocheck/.test(text)) return true;
  const globals = text.match(/(\/\*|\/\/)\s*globals?\s[^*]*/g) ?? [];
  if (kind === 'undefined-name' && globals.some((list) => wordPattern(name).test(list))) return true;
  const above = lines.slice(0, line).join('\n');
  const blocks = above.slice(above.lastIndexOf('eslint-enable') + 1).match(/eslint-disable(?!-)[^*>]*/g) ?? [];
  return [...blocks, ...(near.match(/(eslint-disable-|biome-ignore).*/g) ?? [])].some(
    (waiver) => /^eslint-disable\s*(--|$)/.test(waiver) || LINTS[kind]?.test(waiver),
  );
}
