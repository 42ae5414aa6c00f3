const Z_95 = 1.96;

export interface Rate {
  rate: number;
  low: number;
  high: number;
  threads: number;
  commits: number;
}

/**
 * From the number of threads on each commit, with the 95% score interval of a Poisson rate. Threads come in clumps,
 * and five on one commit say less than five on five, so the count is scaled by the size of a clump.
 */
export function threadsPer100(counts: readonly number[]): Rate | null {
  if (counts.length === 0) return null;
  const threads = counts.reduce((sum, amount) => sum + amount, 0);
  const clump = threads === 0 ? 1 : counts.reduce((sum, amount) => sum + amount ** 2, 0) / threads;
  const centre = threads / clump + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt(threads / clump + Z_95 ** 2 / 4);
  const per100 = (amount: number): number => (100 * amount) / counts.length;
  return {
    rate: per100(threads),
    low: threads === 0 ? 0 : per100(clump * (centre - spread)),
    high: per100(clump * (centre + spread)),
    threads,
    commits: counts.length,
  };
}
