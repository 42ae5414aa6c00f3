import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { shortHash } from '../../code/short-hash.js';
import { messageOf } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';
import { ModelError } from '../../model/model.js';
import type { Change } from '../../repository/change.js';
import type { Reviewer } from '../../review/review.js';
import type { LabelledCase, Pointer } from '../cases.js';
import { type CaseRecord, readJournal, recordSchema } from '../journal.js';
import { changeOfPointer } from '../pointer-change.js';
import { runCases } from '../run-cases.js';
import { nameOf, short, span } from './format.js';
import type { HistoryCase } from './history/list-cases.js';

const JOURNAL_VERSION = 1;

export interface Contender {
  /** Null for the finders that need no model. */
  model: string | null;
  reviewer: Reviewer;
}

export interface Replay {
  model: string | null;
  /** By commit. A model that failed has only some. */
  records: Map<string, CaseRecord>;
  notices: string[];
}

export interface ReplayOptions {
  /** The folder of the journals. They outlast the run, so that another format or model costs no second review. */
  journals: string;
  /** All besides the model that a review depends on. */
  key: unknown;
  onProgress: (message: string) => void;
}

/** Named by its commit alone, since a commit's label changes as the history grows and its review does not. */
function pointerOf({ commit, parent }: HistoryCase): Pointer {
  return { id: commit, commit, parent, kind: 'other', quick: false, defects: [] };
}

/** A model that fails ends its own replay only, so that what the others found is still reported. */
export async function replay(
  folder: string,
  cases: readonly HistoryCase[],
  contender: Contender,
  { journals, key, onProgress }: ReplayOptions,
): Promise<Replay> {
  const { model, reviewer } = contender;
  const say = (message: string): void => onProgress(`${nameOf(contender)}: ${message}`);
  const notices: string[] = [];
  let journal: string | undefined;
  await mkdir(journals, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new UsageError(`Cannot keep the reviews: ${messageOf(error)}. Set XDG_CACHE_HOME to a folder you can write.`);
  });
  try {
    const info = model === null ? undefined : await reviewer.model.prepare();
    for (const finder of reviewer.finders) {
      const reason = info && finder.unfitFor?.(info);
      if (reason) notices.push(`The ${finder.name} finder was off. ${reason}`);
    }
    journal = join(journals, `${shortHash([key, model, info?.digest])}.v${JOURNAL_VERSION}.jsonl`);
    const kept = (await recordsOf(journal, cases)).size;
    if (kept > 0) say(`resuming, ${kept} of ${cases.length} reviews are kept in ${journal}`);
    const announce = progressOf(kept, cases.length, say);
    const changeOf = ({ id }: LabelledCase): Promise<Change> => {
      announce(id);
      return changeOfPointer(folder, { commit: id, parent: cases.find(({ commit }) => commit === id)?.parent });
    };
    const quiet = { jobs: 1, baseline: false, keepJournal: true, onProgress: () => undefined };
    await runCases(cases.map(pointerOf), { ...quiet, reviewer, changeOf, journal });
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    say(error.message);
    notices.unshift(`Stopped early; the same command resumes. ${error.message}`);
  }
  return { model, records: journal ? await recordsOf(journal, cases) : new Map(), notices };
}

async function recordsOf(journal: string, cases: readonly HistoryCase[]): Promise<Map<string, CaseRecord>> {
  const wanted = new Set(cases.map(({ commit }) => commit));
  return new Map([...(await readJournal(journal, recordSchema))].filter(([commit]) => wanted.has(commit)));
}

function progressOf(kept: number, total: number, say: (message: string) => void): (commit: string) => void {
  const start = performance.now();
  let done = 0;
  return (commit) => {
    const seconds = ((performance.now() - start) / 1000 / done) * (total - kept - done);
    say(`[${kept + done + 1}/${total}] ${short(commit)}${done > 0 ? `, about ${span(Math.ceil(seconds))} left` : ''}`);
    done += 1;
  };
}
