import { tokensOf, totalUsage } from '../../model/usage.js';
import { pathsByReason } from '../../review/verdict.js';
import { isNear, type Share, shareOf } from '../score.js';
import { blamedCode, type Commit, clipped, describeCommit, type Excerpt, fixCode } from './excerpts.js';
import type { HistoryCase } from './history/list-cases.js';
import type { Replay } from './replay.js';
import { type Rate, threadsPer100 } from './threads-per-100.js';

export type Outcome = 'caught' | 'missed' | 'incomplete';

export interface Comment {
  path: string;
  line: number;
  title: string;
  explanation: string;
  code: string;
  finders: string[];
  /** Within a line of those that the fix changed. */
  onBug: boolean;
}

export interface Said {
  model: string | null;
  threads: Comment[];
  /** What should have been reviewed and was not, and why. */
  gaps: string[];
}

export interface Bug extends Commit {
  defects: HistoryCase['defects'];
  code: Excerpt[];
  fix: Commit & { code: Excerpt[] };
  reviews: (Said & { outcome: Outcome })[];
}

export interface Ordinary extends Commit {
  reviews: Said[];
}

export interface Run {
  /** Null for the finders that need no model. */
  model: string | null;
  finders: string[];
  caught: Share;
  /** Over the ordinary commits whose review was complete, as one that failed would look quiet. */
  threadsPer100: Rate | null;
  seconds: number;
  reviewed: number;
  /** The commits that a failed model never reached count too. */
  incomplete: number;
  notices: string[];
}

interface Summary {
  runs: Run[];
  bugs: Bug[];
  /** `commits` has those with a thread or an incomplete review. */
  ordinary: { total: number; commits: Ordinary[] };
}

/** What `backtest --format json` prints. */
export interface Backtest extends Summary {
  version: 1;
  nitless: string;
  project: string;
  head: string;
  labels: 'mechanical';
  notices: string[];
}

export async function summarise(
  folder: string,
  cases: readonly HistoryCase[],
  replays: readonly Replay[],
): Promise<Summary> {
  // A model that never answered is named once, in its run, and not again on every commit.
  const started = replays.filter(({ records }) => records.size > 0);
  const bugs: Bug[] = [];
  const commits: Ordinary[] = [];
  for (const one of cases) {
    const { commit, fix, defects } = one;
    const reviews = started.map((replay) => saidOf(replay, one));
    if (fix) {
      bugs.push({
        ...(await describeCommit(folder, commit)),
        defects,
        code: await blamedCode(folder, one),
        fix: { ...(await describeCommit(folder, fix)), code: await fixCode(folder, fix, defects) },
        reviews: reviews.map((said) => ({ ...said, outcome: outcomeOf(said) })),
      });
    } else if (reviews.some(({ threads, gaps }) => threads.length + gaps.length > 0)) {
      commits.push({ ...(await describeCommit(folder, commit)), reviews });
    }
  }
  const runs = replays.map((replay) => runOf(replay, cases));
  return { runs, bugs, ordinary: { total: cases.length - bugs.length, commits } };
}

function saidOf({ model, records }: Replay, one: HistoryCase): Said {
  const review = records.get(one.commit)?.review;
  if (!review) return { model, threads: [], gaps: ['the whole commit, as the model had failed.'] };
  const threads = review.threads.map((thread): Comment => {
    const { path, line, title, explanation = '', code = '', finders } = thread;
    const onBug = one.defects.some((defect) => isNear(thread, defect));
    return { path, line, title, explanation, code: clipped(code), finders, onBug };
  });
  const unread = pathsByReason((review.unread ?? []).map((file) => ({ ...file, intended: false })));
  return { model, threads, gaps: unread.map(([reason, paths]) => `${clipped(paths.join(', '))}. ${reason}`) };
}

function outcomeOf({ threads, gaps }: Said): Outcome {
  if (threads.some(({ onBug }) => onBug)) return 'caught';
  return gaps.length > 0 ? 'incomplete' : 'missed';
}

function runOf(replay: Replay, cases: readonly HistoryCase[]): Run {
  const { model, notices } = replay;
  const records = [...replay.records.values()];
  const bugs = cases.filter(({ fix }) => fix).map((one) => saidOf(replay, one));
  const ordinary = cases.filter(({ fix }) => !fix).map((one) => saidOf(replay, one));
  const isIdle =
    model !== null &&
    records.length > 0 &&
    records.every(({ review }) => tokensOf(totalUsage(Object.values(review.usage))) === 0);
  return {
    model,
    finders: [...new Set(records.flatMap(({ review }) => review.finders))],
    caught: shareOf(bugs.filter((said) => outcomeOf(said) === 'caught').length, bugs.length),
    threadsPer100: threadsPer100(ordinary.filter(({ gaps }) => gaps.length === 0).map(({ threads }) => threads.length)),
    seconds: records.reduce((sum, { seconds = 0 }) => sum + seconds, 0),
    reviewed: records.length,
    incomplete: [...bugs, ...ordinary].filter(({ gaps }) => gaps.length > 0).length,
    notices: isIdle ? [...notices, 'No finder used this model. `nitless doctor` checks what it can do.'] : notices,
  };
}
