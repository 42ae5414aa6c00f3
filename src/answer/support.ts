import { squeeze, wordsIn } from '../review/syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../review/syntax/terms.js';
import type { Citation } from './question.js';

/** A shorter quote, such as `}`, proves nothing. */
const MIN_QUOTE_LENGTH = 8;
const MIN_SUPPORT = 1;

/**
 * The lines that bear a reply out: the one that the model quotes, and the one that holds most of what the reply adds to
 * the question. None for a reply that names code which the model was never shown.
 */
export function citationsFor(
  reply: string,
  quote: string,
  question: string,
  shown: readonly Citation[],
  prompt: string,
): Citation[] {
  if (inventsCode(reply, prompt)) return [];

  const [asked, said] = [tokensOf(question), tokensOf(reply)];
  const lines = shown.map((citation) => ({ citation, shared: sharedTerms(said, tokensOf(citation.line.text)) }));
  const rarity = new Map(
    [...said].map((token) => [token, 1 / lines.filter(({ shared }) => shared.includes(token)).length]),
  );
  const scored = lines.map(({ citation, shared }) => ({
    citation,
    score: shared.reduce((sum, token) => sum + (rarity.get(token) ?? 0) * (asked.has(token) ? 0.5 : 1), 0),
  }));
  const quoted = locate(quote, shown);
  const [best] = scored.toSorted((a, b) => b.score - a.score);
  return scored
    .filter((line) => (line.citation === quoted && line.score > 0) || (line === best && line.score >= MIN_SUPPORT))
    .sort((a, b) => b.score - a.score)
    .map(({ citation }) => citation);
}

export function inventsCode(text: string, prompt: string): boolean {
  const known = new Set(wordsIn(prompt.toLowerCase()));
  return codeNamesIn(text).some((name) => /\p{Ll}\p{Lu}|_/u.test(name) && !known.has(name.toLowerCase()));
}

function tokensOf(text: string): Set<string> {
  return new Set([...termsOf(text), ...(text.match(/\d+/g) ?? [])]);
}

/** A small model miscounts lines, so it quotes one, and the place is found here. */
function locate(quote: string, shown: readonly Citation[]): Citation | undefined {
  const wanted = quote
    .split('\n')
    .map(plainForm)
    .find(({ length }) => length >= MIN_QUOTE_LENGTH);
  if (!wanted) return undefined;
  const holding = shown.filter(({ line }) => plainForm(line.text).includes(wanted));
  return holding.find(({ line }) => plainForm(line.text) === wanted) ?? holding[0];
}

function plainForm(text: string): string {
  return squeeze(text.replace(/^\s*\(removed\)/, ''))
    .replace(/["`]/g, "'")
    .replace(/[;,.]$/, '');
}
