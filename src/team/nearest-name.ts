import { closest, distance } from 'fastest-levenshtein';

/** The name that was likely meant, if any is near. */
export function nearestName(written: string, known: readonly string[]): string | undefined {
  const nearest = closest(written, known);
  return distance(written, nearest) <= Math.max(2, nearest.length / 3)
    ? nearest
    : known.find((name) => name.includes(written) || written.includes(name));
}
