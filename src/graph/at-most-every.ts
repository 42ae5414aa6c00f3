/** Gives a test that passes the first time, and then once in each interval. */
export function atMostEvery(intervalMs: number): () => boolean {
  let passedAt = Number.NEGATIVE_INFINITY;
  return () => {
    if (performance.now() - passedAt < intervalMs) return false;
    passedAt = performance.now();
    return true;
  };
}
