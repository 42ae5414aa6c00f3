import type { Usage } from '../model/model.js';
import { tokensOf, totalUsage } from '../model/usage.js';
import { type Defect, isPointer, type LabelledCase } from './cases.js';
import type { CaseResult, Thread } from './journal.js';

/** `hits` of `total`, with the 95% Wilson interval of that share. */
export interface Share {
  hits: number;
  total: number;
  low: number;
  high: number;
}

export interface Score {
  caught: Share;
  precision: Share;
  cleanSilent: Share;
  pairsRight: Share;
  tokens: number;
  seconds: number;
}

export interface Judged {
  labelled: LabelledCase;
  result: CaseResult;
  falseAlarms: Thread[];
  /** One entry for each defect, also where a defect has several places. */
  missed: Defect[];
  defects: number;
}

const Z_95 = 1.96;

export function shareOf(hits: number, total: number): Share {
  if (total === 0) return { hits, total, low: 0, high: 1 };
  const z2 = Z_95 ** 2;
  const centre = (hits + z2 / 2) / (total + z2);
  const spread = (Z_95 * Math.sqrt((hits * (total - hits)) / total + z2 / 4)) / (total + z2);
  return { hits, total, low: Math.max(0, centre - spread), high: Math.min(1, centre + spread) };
}

export function isNear({ path, line }: Pick<Thread, 'path' | 'line'>, defect: Omit<Defect, 'what'>): boolean {
  return path === defect.path && line >= defect.start - 1 && line <= defect.end + 1;
}

export function judge(labelled: LabelledCase, result: CaseResult): Judged {
  const defects = new Map<string, Defect[]>();
  for (const [index, defect] of labelled.defects.entries()) {
    // A pointer's places without words are those of one bug.
    const key = defect.what || (isPointer(labelled) ? '' : String(index));
    defects.set(key, [...(defects.get(key) ?? []), defect]);
  }
  const isCaught = (places: Defect[]): boolean =>
    places.some((place) => result.threads.some((thread) => isNear(thread, place)));
  return {
    labelled,
    result,
    falseAlarms: result.threads.filter((thread) => !labelled.defects.some((defect) => isNear(thread, defect))),
    missed: [...defects.values()].flatMap((places) => (isCaught(places) ? [] : places.slice(0, 1))),
    defects: defects.size,
  };
}

export function scoreOf(cases: readonly Judged[]): Score {
  const sum = (amount: (judged: Judged) => number): number =>
    cases.reduce((total, judged) => total + amount(judged), 0);
  const isRight = ({ defects, missed, result }: Judged): boolean =>
    defects > 0 ? missed.length === 0 : result.complete && result.threads.length === 0;
  const clean = cases.filter(({ defects }) => defects === 0);
  const pairs = cases.flatMap((buggy) => {
    const twin =
      buggy.defects > 0 && buggy.labelled.pair
        ? clean.find(({ labelled }) => labelled.pair === buggy.labelled.pair)
        : undefined;
    return twin ? [isRight(buggy) && isRight(twin)] : [];
  });
  const usage: Usage = totalUsage(cases.flatMap(({ result }) => Object.values(result.usage)));
  return {
    caught: shareOf(
      sum(({ defects, missed }) => defects - missed.length),
      sum(({ defects }) => defects),
    ),
    precision: shareOf(
      sum(({ result, falseAlarms }) => result.threads.length - falseAlarms.length),
      sum(({ result }) => result.threads.length),
    ),
    cleanSilent: shareOf(clean.filter(isRight).length, clean.length),
    pairsRight: shareOf(pairs.filter(Boolean).length, pairs.length),
    tokens: tokensOf(usage),
    seconds: usage.seconds,
  };
}

/** The case as one finder alone would have reviewed it. */
export function byFinder({ labelled, result }: Judged, finder: string): Judged {
  const usage = Object.fromEntries(Object.entries(result.usage).filter(([name]) => name === finder));
  return judge(labelled, {
    ...result,
    usage,
    threads: result.threads.filter(({ finders }) => finders.includes(finder)),
  });
}
