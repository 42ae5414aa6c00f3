import { shortHash } from '../code/short-hash.js';
import type { Finder, Piece, Place, PlacedClaim } from '../finders/finder.js';
import type { Memory } from './memory.js';

export interface Task {
  finder: Finder;
  piece: Piece;
}

/** The pieces of all finders on the same lines. One server gets them in a row, so that it reads the code once. */
export interface Batch {
  key: string;
  places: readonly Place[];
  tasks: Task[];
}

export type NamedClaim = PlacedClaim & { finder: string };
type Remembered = Memory['units'][string];

export function batchesOf(tasks: readonly Task[]): Batch[] {
  const byPlace = new Map<Place | undefined, Task[]>();
  for (const task of tasks.toSorted((a, b) => (a.piece.turn ?? 0) - (b.piece.turn ?? 0))) {
    const [place] = task.piece.places;
    byPlace.set(place, [...(byPlace.get(place) ?? []), task]);
  }
  return [...byPlace.values()].map((together) => {
    const keys = [...new Set(together.map(({ piece }) => piece.key))];
    return {
      key: (keys.length === 1 && keys[0]) || shortHash(keys),
      places: [...new Set(together.flatMap(({ piece }) => piece.places))],
      tasks: together,
    };
  });
}

/** With lines that count from the nearest place, so that they hold when the code moves. */
export function toMemory({ places }: Batch, claims: readonly NamedClaim[]): Remembered {
  return claims.map(({ file, ...claim }) => {
    const distances = places.map(({ start, end, file: other }) =>
      other === file ? Math.max(start - claim.line, claim.line - end, 0) : Number.POSITIVE_INFINITY,
    );
    const place = distances.indexOf(Math.min(...distances));
    return { ...claim, line: claim.line - (places[place]?.start ?? 0), ...(place > 0 && { place }) };
  });
}

export function fromMemory({ places }: Batch, remembered: Remembered): NamedClaim[] {
  return remembered.flatMap(({ place: index = 0, ...claim }) => {
    const place = places[index];
    return place ? { ...claim, file: place.file, line: claim.line + place.start } : [];
  });
}
