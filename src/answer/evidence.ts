import { textOfExcerpt } from './excerpts.js';
import { type Citation, type Excerpt, nameOf, type Origin } from './question.js';

/** With the thread and the answer, this fits the smallest context that the settings allow. */
const MAX_BYTES = 5500;

/** What the model is shown. It only grows at its end, so that the server's prompt cache serves every step. */
export class Evidence {
  private readonly excerpts: Excerpt[] = [];

  get origins(): Origin[] {
    return [...new Map(this.excerpts.map(({ origin }) => [nameOf(origin), origin])).values()];
  }

  get lines(): Citation[] {
    return this.excerpts.flatMap(({ origin, lines }) => lines.map((line) => ({ origin, line })));
  }

  get text(): string {
    return this.excerpts.map(blockOf).join('');
  }

  /** Takes those that are new and fit within that share of the room, and tells how many. */
  add(excerpts: readonly Excerpt[], share: number = 1): number {
    const before = this.excerpts.length;
    for (const excerpt of excerpts) {
      const fits = Buffer.byteLength(this.text + blockOf(excerpt)) <= MAX_BYTES * share;
      if (fits && !this.has(excerpt)) this.excerpts.push(excerpt);
    }
    return this.excerpts.length - before;
  }

  has(excerpt: Excerpt): boolean {
    return this.excerpts.includes(excerpt);
  }
}

function blockOf(excerpt: Excerpt): string {
  return `--- ${nameOf(excerpt.origin)}\n${textOfExcerpt(excerpt)}\n\n`;
}
