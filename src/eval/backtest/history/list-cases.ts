import { UsageError } from '../../../config/usage-error.js';
import { git } from '../../../repository/git.js';
import type { Blamed } from './blame.js';
import { type Bug, traceFixes } from './bugs.js';
import { type Commit, readCommits } from './commits.js';
import { countLines, isCode, readEdits } from './edits.js';
import { claimsFix } from './signals.js';

export interface HistoryCase {
  id: string;
  commit: string;
  parent: string;
  fix?: string;
  /** Lines as at `commit`. Empty for an ordinary commit. */
  defects: { path: string; start: number; end: number }[];
}

export interface ListOptions {
  /** A date such as 2025-01-31. No earlier commit is listed. */
  since?: string | undefined;
  /** The most bugs to take: those fixed last. */
  limit?: number | undefined;
  onProgress: (message: string) => void;
}

const BATCH = 100;
const MAX_ORDINARY = 100;
const ORDINARY_FOR_EACH_BUG = 3;
const ORDINARY_LINES = { min: 5, max: 150 };

/** Commits of HEAD that brought in a bug which was later fixed, then a sample of ordinary ones. */
export async function listCases(folder: string, options: ListOptions): Promise<HistoryCase[]> {
  const commits = await readCommits(folder, options.since);
  // Blame reads paths from the folder that it runs in.
  const up = await git(folder, ['rev-parse', '--show-cdup'], 'The top of the clone was not found');
  const top = `${folder}/${up.trim()}`;
  const { bugs, suspects } = await findBugs(top, commits, options);
  const size = Math.min(MAX_ORDINARY, ORDINARY_FOR_EACH_BUG * (options.limit ?? MAX_ORDINARY));
  const unsuspected = commits.filter(({ hash }) => !suspects.has(hash));
  const ordinary = await sampleOrdinary(top, unsuspected, size);
  return [
    ...bugs.map(({ origin, fix, lines }) => ({ ...caseOf('bug', origin), fix: fix.hash, defects: rangesOf(lines) })),
    ...ordinary.map((commit) => ({ ...caseOf('ordinary', commit), defects: [] })),
  ];
}

function caseOf(kind: string, { hash, parent }: Commit): Omit<HistoryCase, 'defects'> {
  return { id: `${kind}-${hash.slice(0, 10)}`, commit: hash, parent };
}

async function findBugs(
  folder: string,
  commits: readonly Commit[],
  { since, limit = Number.POSITIVE_INFINITY, onProgress }: ListOptions,
): Promise<{ bugs: Bug[]; suspects: Set<string> }> {
  const known = new Map(commits.map((commit) => [commit.hash, commit]));
  const fixes = commits.filter(claimsFix);
  const bugs = new Map<string, Bug>();
  const suspects = new Set<string>();
  let unread = 0;
  for (let done = 0; done < fixes.length && bugs.size < limit; done += BATCH) {
    onProgress(`Tracing fixes: ${done} of ${fixes.length}, bugs so far: ${bugs.size}`);
    const traced = await traceFixes(folder, fixes.slice(done, done + BATCH), known);
    // Of a commit's several fixes the earliest stays, as it is the least likely to be a change of mind.
    for (const bug of traced.bugs) bugs.set(bug.origin.hash, bug);
    for (const hash of traced.suspects) suspects.add(hash);
    unread += traced.unread;
  }
  const lack = `Fixes left out because this clone lacks their files: ${unread}. A clone made without --filter has them.`;
  if (bugs.size === 0) {
    const advice = since
      ? 'Try an earlier --since.'
      : 'It takes a small commit that says "fix" and changes recent code.';
    const looked = `commits: ${commits.length}, of which fixes: ${fixes.length}`;
    throw new UsageError(`No fixed bug was found in the history of HEAD (${looked}). ${unread > 0 ? lack : advice}`);
  }
  if (unread > 0) onProgress(lack);
  return { bugs: [...bugs.values()].slice(0, limit), suspects };
}

/** The hashes are the seed: their order is random, the same everywhere, and hardly changes as the history grows. */
async function sampleOrdinary(folder: string, commits: readonly Commit[], size: number): Promise<Commit[]> {
  const shuffled = [...commits].sort((a, b) => (a.hash < b.hash ? -1 : 1));
  const sample: Commit[] = [];
  for (let done = 0; done < shuffled.length && sample.length < size; done += BATCH) {
    const batch = shuffled.slice(done, done + BATCH);
    const edits = await readEdits(folder, batch);
    for (const commit of batch) {
      const code = (edits.get(commit.hash) ?? []).filter(({ path }) => isCode(path));
      const added = countLines(code, 'added');
      if (added >= ORDINARY_LINES.min && added <= ORDINARY_LINES.max) sample.push(commit);
    }
  }
  return sample.slice(0, size);
}

function rangesOf(lines: readonly Blamed[]): HistoryCase['defects'] {
  const ranges: HistoryCase['defects'] = [];
  for (const { path, line } of lines) {
    const last = ranges.at(-1);
    if (last?.path === path && last.end + 1 === line) last.end = line;
    else ranges.push({ path, start: line, end: line });
  }
  return ranges;
}
