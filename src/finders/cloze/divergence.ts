import type { PredictedToken } from '../../model/model.js';

/** Where the model's text leaves the real one. */
export interface Divergence {
  /** The first character that differs, counted from where the model began. */
  offset: number;
  /** How much likelier the model finds its own text there, in nats. A lower bound if the real text is off its list. */
  margin: number;
}

export function textOfTokens(tokens: readonly PredictedToken[]): string {
  return tokens.map(({ text }) => text).join('');
}

export function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  return length;
}

/** Undefined while the tokens agree with `real`, or merely run past its end. */
export function findDivergence(tokens: readonly PredictedToken[], real: string): Divergence | undefined {
  const own = textOfTokens(tokens);
  const offset = sharedLength(own, real);
  if (offset === own.length || offset === real.length) return undefined;

  // The real text may have forked a token earlier: " <" agrees with " <=", which is a token of its own.
  let start = 0;
  let ownLogprob = 0;
  let realLogprob = Number.NEGATIVE_INFINITY;
  for (const token of tokens) {
    const end = start + token.text.length;
    const diverges = end > offset;
    for (const { text, logprob } of token.alternatives) {
      const reach = start + text.length;
      const fits = real.startsWith(text, start) || text.startsWith(real.slice(start));
      if (fits && (diverges ? reach >= offset : reach > offset))
        realLogprob = Math.max(realLogprob, ownLogprob + logprob);
    }
    if (diverges) {
      const offTheList = ownLogprob + (token.alternatives.at(-1)?.logprob ?? token.logprob);
      return { offset, margin: ownLogprob + token.logprob - (Number.isFinite(realLogprob) ? realLogprob : offTheList) };
    }
    ownLogprob += token.logprob;
    start = end;
  }
  return undefined;
}

// How tokenizers of this kind split text before they merge it. A prompt that ends elsewhere skews the next token's odds.
const PIECE = /[^\n\p{L}\p{N}]?\p{L}+|\p{N}| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+/gu;

/** The places in a line at which a prompt may end. */
export function boundariesOf(line: string): number[] {
  return [...[...line.matchAll(PIECE)].map(({ index }) => index), line.length];
}
