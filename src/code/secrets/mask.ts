import type { Span } from './hit.js';

export const MASK = '[secret]';

/** Text to look for, within one line, and the span of it to hide. */
export interface Piece extends Span {
  text: string;
}

const HEAD_LENGTH = 4;

/** One pass over a text, however many pieces there are. */
export function maskOf(pieces: readonly Piece[]): (text: string) => string {
  if (pieces.length === 0) return (text) => text;
  const byText = new Map(pieces.map((piece) => [piece.text, piece]));
  const lengthsByHead = new Map<string, Set<number>>();
  for (const text of byText.keys()) {
    const head = text.slice(0, HEAD_LENGTH);
    lengthsByHead.set(head, (lengthsByHead.get(head) ?? new Set<number>()).add(text.length));
  }

  return (text) => {
    const spans: Span[] = [];
    for (let at = 0; at + HEAD_LENGTH <= text.length; at++) {
      const lengths = lengthsByHead.get(text.slice(at, at + HEAD_LENGTH));
      if (!lengths) continue;
      for (const length of lengths) {
        const piece = at + length <= text.length && byText.get(text.slice(at, at + length));
        if (piece) spans.push({ start: at + piece.start, end: at + piece.end });
      }
    }
    let masked = '';
    let done = 0;
    for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
      if (start >= done) masked += text.slice(done, start) + MASK;
      done = Math.max(done, end);
    }
    return masked + text.slice(done);
  };
}
