import { z } from 'zod';
import { type DiffLimits, isTooLarge } from './diff-limits.js';
import { countLines, type DiffLine, diffFile, diffTrees, type FileDiff, followLine } from './file-diff.js';
import { sha1 } from './git/objects.js';
import { invalidNote, type Refusal, serverError } from './refusal.js';
import type { StoredFile, Tree } from './repository.js';
import { sameRefs, type Version } from './version.js';

const lineNumber = z
  .union([z.int(), z.string().regex(/^\d+$/).transform(Number)])
  .nullable()
  .default(null);

export const positionSchema = z.object({
  position_type: z.enum(['text', 'image', 'file']),
  base_sha: z.string(),
  start_sha: z.string(),
  head_sha: z.string(),
  old_path: z.string().nullable().default(null),
  new_path: z.string().nullable().default(null),
  old_line: lineNumber,
  new_line: lineNumber,
  line_range: z.unknown().default(null),
});
export type Position = z.infer<typeof positionSchema>;

const rangeEnd = z.strictObject({
  line_code: z.string(),
  type: z.enum(['new', 'old']).nullable(),
  old_line: z.int().nullish(),
  new_line: z.int().nullish(),
});
const lineRange = z.strictObject({ start: rangeEnd, end: rangeEnd }).nullable();

/** Where a position points. A position on a whole file has no line code. */
export interface Anchor {
  version: Version;
  lineCode: string | null;
}

/** Returns the refusal instead of throwing it, because GitLab accepts a draft whose position is wrong. */
export function checkPosition(position: Position, versions: Version[], limits: DiffLimits): Anchor | Refusal {
  const onText = position.position_type === 'text';
  if (versions.length === 0) return invalidNote('noteable', "doesn't support new-style diff notes");
  if (!lineRange.safeParse(position.line_range).success) return invalidNote('position', 'must be a valid json schema');
  if (
    !position.old_path ||
    !position.new_path ||
    (onText && position.old_line === null && position.new_line === null)
  ) {
    return invalidNote('position', 'is incomplete');
  }
  const version = versions.findLast(({ refs }) => sameRefs(refs, position));
  if (!version) return serverError();

  const diff = findDiff(version, position);
  if (diff && !onText) return { version, lineCode: null };
  const line = diff && !isTooLarge(diff, limits) ? findLine(diff, position) : undefined;
  if (!diff || !line) return invalidNote('line_code', "can't be blank", 'must be a valid line code');
  return { version, lineCode: `${sha1(diff.newPath)}_${line.old}_${line.new}` };
}

/** The same place in a later version, or undefined when the thread is outdated there. */
export function tracePosition(position: Position, from: Version, to: Version): Position | undefined {
  const was = findDiff(from, position);
  const now = was && to.diffs.find((diff) => sameFile(was.after, diff.after) || sameFile(was.before, diff.before));
  if (!was || !now) return undefined;
  const moved = { ...position, ...to.refs, old_path: now.oldPath, new_path: now.newPath };
  if (position.position_type !== 'text') return moved;
  const line = traceLine(position, was, now);
  return line && { ...moved, ...numbersOf(line) };
}

function traceLine({ old_line, new_line }: Position, was: FileDiff, now: FileDiff): DiffLine | undefined {
  if (new_line !== null) {
    const target = followLine(diffFile(now.newPath, was.after, now.after), new_line);
    return now.lines.find((line) => line.kind !== 'removed' && line.new === target);
  }
  const target = old_line === null ? undefined : followLine(diffFile(now.oldPath, was.before, now.before), old_line);
  return now.lines.find((line) => line.kind === 'removed' && line.old === target);
}

function sameFile(one: StoredFile | undefined, other: StoredFile | undefined): boolean {
  return one !== undefined && (one.identity === other?.identity || one.path === other?.path);
}

/** GitLab diffs only the two paths it is given, so a renamed file with a wrong old path looks newly added. */
function findDiff(version: Version, { old_path, new_path }: Position): FileDiff | undefined {
  const listed = version.diffs.find((diff) => diff.oldPath === old_path && diff.newPath === new_path);
  if (listed) return listed;
  const narrow = (tree: Tree): Tree => new Map([...tree].filter(([path]) => path === old_path || path === new_path));
  return diffTrees(narrow(version.base.tree), narrow(version.head.tree)).find((diff) => diff.newPath === new_path);
}

function findLine(diff: FileDiff, { old_line, new_line }: Position): DiffLine | undefined {
  const inHunk = diff.lines.find((line) => {
    const numbers = numbersOf(line);
    return numbers.old_line === old_line && numbers.new_line === new_line;
  });
  if (inHunk) return inHunk;
  // Outside the hunks, GitLab unfolds a modified file and takes any unchanged line whose two numbers agree.
  if (!diff.before || !diff.after || diff.lines.length === 0 || old_line === null) return undefined;
  if (old_line < 1 || old_line > countLines(diff.before) || followLine(diff, old_line) !== new_line) return undefined;
  return { kind: 'unchanged', old: old_line, new: new_line };
}

function numbersOf(line: DiffLine): Pick<Position, 'old_line' | 'new_line'> {
  return { old_line: line.kind === 'added' ? null : line.old, new_line: line.kind === 'removed' ? null : line.new };
}
