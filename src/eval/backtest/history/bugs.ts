import pLimit from 'p-limit';
import { type Blamed, blameEdits } from './blame.js';
import type { Commit } from './commits.js';
import { readEdits } from './edits.js';
import { faultyLines, mainAuthor, repairsIn } from './signals.js';

export interface Bug {
  origin: Commit;
  fix: Commit;
  lines: Blamed[];
}

export interface Traced {
  bugs: Bug[];
  /** Every commit that wrote a line which a fix changed. */
  suspects: string[];
  /** Fixes whose files the repository lacks. */
  unread: number;
}

const BLAMES_AT_ONCE = 4;

/** Follows each fix back to the commit that brought its bug in. `known` holds the commits that may be blamed. */
export async function traceFixes(
  folder: string,
  fixes: readonly Commit[],
  known: ReadonlyMap<string, Commit>,
): Promise<Traced> {
  const fixEdits = await readEdits(folder, fixes);
  const traces = await pLimit(BLAMES_AT_ONCE).map(fixes, async (fix) => {
    const repairs = repairsIn(fixEdits.get(fix.hash) ?? []);
    const blamed = fixEdits.has(fix.hash) ? await blameEdits(folder, fix, repairs) : undefined;
    return { fix, repairs, blamed, origin: known.get(mainAuthor(blamed ?? []) ?? '') };
  });
  const originEdits = await readEdits(folder, [...new Set(traces.flatMap(({ origin }) => origin ?? []))]);
  const bugs = traces.flatMap(({ fix, repairs, blamed = [], origin }): Bug[] => {
    const edits = origin && originEdits.get(origin.hash);
    if (!origin || !edits) return [];
    const own = blamed.filter(({ commit }) => commit === origin.hash);
    const lines = faultyLines({ fix, repairs, origin: edits, lines: own });
    return lines.length > 0 ? [{ origin, fix, lines }] : [];
  });
  const suspects = traces.flatMap(({ blamed = [] }) => blamed.flatMap(({ commit }) => commit ?? []));
  const unread = traces.filter(({ blamed, origin }) => !blamed || (origin && !originEdits.has(origin.hash))).length;
  return { bugs, suspects, unread };
}
