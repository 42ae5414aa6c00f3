import { createHash } from 'node:crypto';

/** Each stream has a name, so that what one draws does not depend on how often the others have drawn. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  stream(name: string): Random {
    return new Random(`${this.seed}/${name}`);
  }

  between(min: number, max: number): number {
    const digest = createHash('sha256')
      .update(`${this.seed}#${this.draws++}`)
      .digest();
    return min + (digest.readUInt32BE() / 2 ** 32) * (max - min);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[Math.floor(this.between(0, items.length))];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.between(0, 1) }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }

  /** Deals all the items before any comes again, so that even a short run meets each. */
  *deck<T>(items: readonly T[]): Generator<T, never> {
    for (;;) yield* this.shuffled(items);
  }
}
