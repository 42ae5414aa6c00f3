import { fillSentence } from '../../code/quotes.js';
import type { Claim } from '../finder.js';
import { expressionWith, fill } from './expressions.js';
import type { Match } from './match.js';
import type { Matcher, Rule } from './rule.js';

const MAX_QUOTE_LENGTH = 200;

export function toClaim(rule: Rule, { fix }: Matcher, match: Match, line: number): Claim {
  const word = (template: string): string =>
    fillSentence(template, (text) => fill(text, (name) => quotable(match.lookup(name))));
  const replacement = fix === undefined ? undefined : replacementFor(fix, match, line);
  return {
    line,
    kind: rule.id,
    severity: rule.severity,
    title: rule.title,
    explanation: word(rule.explanation),
    advice: word(rule.advice),
    ...(replacement && { replacement }),
  };
}

function quotable(code: string | undefined): string | undefined {
  const quote = code?.trim();
  return quote && quote.length > MAX_QUOTE_LENGTH ? `${quote.slice(0, MAX_QUOTE_LENGTH).toWellFormed()}…` : quote;
}

function replacementFor(fix: NonNullable<Matcher['fix']>, match: Match, line: number): Claim['replacement'] {
  const { code, start, end, text } = match.node;
  const original = code.original.slice(start, end);
  // Captures have their comments blanked, so rebuilding the node from them would lose those.
  if (typeof fix === 'string' && original !== text) return undefined;
  const repaired =
    typeof fix === 'string'
      ? fill(fix, match.lookup)
      : original.replace(expressionWith(fix.find, match.lookup), () => fill(fix.put, match.lookup));
  if (repaired === original) return undefined;

  const [first, last] = [code.lineAt(start), code.lineAt(end - 1)];
  const before = code.file.lines.slice(first - 1, last);
  const [head, tail] = [code.startOfLine(first), code.startOfLine(last + 1) - 1];
  const after = (code.original.slice(head, start) + repaired + code.original.slice(end, tail)).split('\n');
  const skipped = line - first;
  if (skipped < 0 || line > last || before.slice(0, skipped).some((kept, index) => kept !== after[index]))
    return undefined;
  while (Math.min(before.length, after.length) > skipped + 1 && before.at(-1) === after.at(-1)) {
    before.pop();
    after.pop();
  }
  return { lines: after.slice(skipped), extraLines: before.length - skipped - 1 };
}
