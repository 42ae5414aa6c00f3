import { setImmediate } from 'node:timers/promises';
import { skipReasonByContent, skipReasonByDiff } from '../code/skip-rules.js';
import { loadSourceFile, type SourceFile } from '../code/source-file.js';
import type { FileDiff } from '../diff/hunks.js';
import type { Change, Skipped } from '../repository/change.js';
import { someFiles } from '../repository/repository.js';
import { pathChooser } from '../team/ignore.js';

const MAX_FILES = 3000;
const MAX_DELETED = 500;
const MAX_CHARACTERS = 30_000_000;

const TOO_LARGE = 'GitLab withheld its diff, and the file is over 2 MB or differs in over 5,000 lines.';
const OVER_LIMIT = 'A review reads at most 3,000 files and 30 MB. Split the change.';

/** Every file of the change ends up in exactly one of the two lists. */
export async function selectFiles(
  change: Change,
  ignored: readonly string[] = [],
  signal?: AbortSignal,
): Promise<{ files: SourceFile[]; skipped: Skipped[] }> {
  const files: SourceFile[] = [];
  const skipped = [...(change.missing ?? [])];
  const choose = pathChooser(ignored);
  let characters = 0;
  for (const diff of change.files) {
    signal?.throwIfAborted();
    const { path } = diff;
    const { reason: byPath, isClaimed } = choose(path);
    const unwanted = diff.status === 'deleted' ? 'deleted' : (byPath ?? skipReasonByDiff(diff));
    const isOverLimit = files.length >= MAX_FILES || characters >= MAX_CHARACTERS;
    if (unwanted || diff.opaque || isOverLimit) {
      skipped.push({
        path,
        reason: unwanted ?? (diff.opaque ? (change.refusalOf?.(path) ?? TOO_LARGE) : OVER_LIMIT),
        intended: unwanted !== undefined,
      });
      continue;
    }
    const file = await loadSourceFile(diff, change);
    const reason = isClaimed ? undefined : skipReasonByContent(file);
    if (reason) skipped.push({ path, reason, intended: true });
    else files.push(file);
    characters += reason ? 0 : file.lines.reduce((sum, line) => sum + line.length, 0);
    // Parsing is synchronous. Without a pause, a large change would hold up the receiver and the job's lease.
    await setImmediate();
  }
  return { files, skipped };
}

/** The deleted and the purely renamed files, which others may still point at. */
export async function selectDeleted(change: Change, ignored: readonly string[] = []): Promise<SourceFile[]> {
  const choose = pathChooser(ignored);
  const diffs = change.files.filter((diff) => isVacated(diff) && !choose(diff.oldPath).reason).slice(0, MAX_DELETED);
  // Where each file costs a request, a renamed one goes without its text.
  const isCheap = diffs.length > 0 && (await change.head.list()) !== undefined;
  const source = isCheap ? change : { ...change, head: someFiles(async () => undefined) };
  const deleted: SourceFile[] = [];
  for (const diff of diffs) {
    deleted.push(await loadSourceFile(diff, source));
    await setImmediate();
  }
  return deleted;
}

function isVacated({ status, path, oldPath, hunks, opaque }: FileDiff): boolean {
  return status === 'deleted' || (status === 'modified' && path !== oldPath && hunks.length === 0 && !opaque);
}
