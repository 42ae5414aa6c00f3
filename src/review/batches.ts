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

/** The batch as it goes to the model, and the batches that its answer settles: itself, and those that it takes along. */
export function joined(batch: Batch, waiting: readonly Batch[]): { work: Batch; members: Batch[] } {
  const [task, other] = batch.tasks;
  const piece = other ? undefined : task?.piece.join?.(new Set(waiting.flatMap(({ places }) => places)));
  if (!task || !piece) return { work: batch, members: [batch] };
  return {
    work: { key: batch.key, places: piece.places, tasks: [{ finder: task.finder, piece }] },
    members: waiting.filter(({ places }) => places.some((place) => piece.places.includes(place))),
  };
}

/** Those that belong to one of the batches that were answered together. */
export function claimsIn(member: Batch, { places }: Batch, claims: readonly NamedClaim[]): NamedClaim[] {
  return claims.filter((claim) => member.places.some((place) => place === places[nearest(places, claim)]));
}

function nearest(places: readonly Place[], { file, line }: Pick<PlacedClaim, 'file' | 'line'>): number {
  const distances = places.map(({ start, end, file: other }) =>
    other === file ? Math.max(start - line, line - end, 0) : Number.POSITIVE_INFINITY,
  );
  return distances.indexOf(Math.min(...distances));
}

/** With lines that count from the nearest place, so that they hold when the code moves. */
export function toMemory({ places }: Batch, claims: readonly NamedClaim[]): Remembered {
  return claims.map(({ file, ...claim }) => {
    const place = nearest(places, { file, line: claim.line });
    return { ...claim, line: claim.line - (places[place]?.start ?? 0), ...(place > 0 && { place }) };
  });
}

/** Undefined where one of the claims no longer holds as it was made. */
export async function refreshed(batch: Batch, remembered: Remembered): Promise<Remembered | undefined> {
  const recall = batch.tasks[0]?.piece.recall;
  if (!recall) return remembered;
  const claims: NamedClaim[] = [];
  for (const claim of fromMemory(batch, remembered)) {
    const now = await recall(claim);
    if (now) claims.push({ ...now, finder: claim.finder });
  }
  return claims.length === remembered.length ? toMemory(batch, claims) : undefined;
}

export function fromMemory({ places }: Batch, remembered: Remembered): NamedClaim[] {
  return remembered.flatMap(({ place: index = 0, ...claim }) => {
    const place = places[index];
    return place ? { ...claim, file: place.file, line: claim.line + place.start } : [];
  });
}
