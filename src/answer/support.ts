import { squeeze, wordsIn } from '../code/syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../code/syntax/terms.js';
import type { Citation } from './question.js';

/** A shorter quote, such as `}`, proves nothing. */
const MIN_QUOTE_LENGTH = 8;
/** With no quote to go by, this much of what a reply adds to the question must stand in the evidence. */
const MIN_SHOWN_SHARE = 0.5;
const MAX_CITATIONS = 2;
const NUMBER = /(?<![\w.])\d+(?:[.,_]\d+)*/g;

/**
 * The lines that hold what a reply adds to the question, from among those that the model quotes if it can. A bare yes or
 * no adds nothing, and so has none: a small model's verdict is no better than a guess.
 */
export function citationsFor(
  reply: string,
  question: string,
  quoted: readonly Citation[],
  shown: readonly Citation[],
): Citation[] {
  const asked = tokensOf(question);
  const added = new Set([...tokensOf(reply)].filter((token) => !asked.has(token)));
  const lines = shown.map((citation) => ({ citation, shared: sharedTerms(added, tokensOf(citation.line.text)) }));
  const linesWith = new Map(
    [...added].map((token) => [token, lines.filter(({ shared }) => shared.includes(token)).length]),
  );
  const bearing = lines
    .map(({ citation, shared }) => ({
      citation,
      score: shared.reduce((sum, token) => sum + 1 / (linesWith.get(token) ?? 1), 0),
    }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const proving = bearing.filter(({ citation }) => quoted.includes(citation)).slice(0, MAX_CITATIONS);
  const isShown = [...linesWith.values()].filter(Boolean).length >= added.size * MIN_SHOWN_SHARE;
  // A score of 1 is a word that no other line holds.
  const found = bearing.slice(0, 1).filter(({ score }) => isShown && score >= 1);
  return (proving.length > 0 ? proving : found).map(({ citation }) => citation);
}

/** Whether a text holds a name or a number that the model was never shown. */
export function invents(text: string, prompt: string): boolean {
  const words = new Set(wordsIn(prompt.toLowerCase()));
  // Outside backticks, a word such as JavaScript is prose.
  const isCode = (name: string): boolean =>
    /\p{Ll}\p{Lu}|_/u.test(name) && (!/^\p{Lu}\p{Ll}/u.test(name) || text.includes(`\`${name}`));
  const numbers = new Set([...numbersIn(prompt), ...(prompt.match(/\d+/g) ?? [])]);
  return (
    codeNamesIn(text).some((name) => isCode(name) && !words.has(name.toLowerCase())) ||
    numbersIn(text).some((number) => !numbers.has(number))
  );
}

/** A small model miscounts lines, so it quotes them, and they are found here. It may quote part of one, or run several together. */
export function linesQuoted(quote: string, shown: readonly Citation[]): Citation[] {
  const wanted = plainForm(quote);
  return shown.filter(({ line }) => {
    const text = plainForm(line.text);
    return Math.min(text.length, wanted.length) >= MIN_QUOTE_LENGTH && (text.includes(wanted) || wanted.includes(text));
  });
}

function tokensOf(text: string): Set<string> {
  return new Set([...termsOf(text), ...numbersIn(text)]);
}

function numbersIn(text: string): string[] {
  return (text.match(NUMBER) ?? []).map((number) => number.replace(/[,_]/g, ''));
}

function plainForm(text: string): string {
  return squeeze(text.replaceAll('(removed)', ''))
    .replace(/["`]/g, "'")
    .replace(/[;,.]$/, '');
}
