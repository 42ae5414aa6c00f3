export interface BenchFlags {
  cli: string;
  seconds: number;
  reviews?: number;
  files: number;
}

export interface Target {
  what: string;
  value: number;
  unit: string;
  bound: 'at least' | 'at most';
  limit: number;
}

/** Prints what it measures as it goes, and gives the figures that have a target. */
export type Part = (flags: BenchFlags) => Promise<Target[]>;

export function isMet({ value, bound, limit }: Target): boolean {
  return bound === 'at least' ? value >= limit : value <= limit;
}
