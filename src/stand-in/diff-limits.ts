import type { FileDiff } from './file-diff.js';

export interface DiffLimits {
  /** A patch of this size or more is blanked and marked `too_large`. */
  maxPatchBytes: number;
  /** A patch of this size or more is blanked and marked `collapsed`, as `/diffs` did before GitLab 19. */
  collapseBytes: number;
  /** Files past this count are left out. */
  maxFiles: number;
  /** Files past this many lines of diff are left out. */
  maxLines: number;
}

/** Those of a self-managed GitLab. */
export const DEFAULT_LIMITS: DiffLimits = {
  maxPatchBytes: 200 * 1024,
  collapseBytes: Number.POSITIVE_INFINITY,
  maxFiles: 1000,
  maxLines: 50_000,
};

export function isTooLarge(diff: FileDiff, limits: DiffLimits): boolean {
  return Buffer.byteLength(diff.patch) >= limits.maxPatchBytes;
}

export function isCollapsed(diff: FileDiff, limits: DiffLimits): boolean {
  return !isTooLarge(diff, limits) && Buffer.byteLength(diff.patch) >= limits.collapseBytes;
}

export function withinLimits(diffs: FileDiff[], limits: DiffLimits): FileDiff[] {
  let lines = 0;
  return diffs.slice(0, limits.maxFiles).filter((diff) => {
    if (!isTooLarge(diff, limits)) lines += diff.lines.length;
    return lines <= limits.maxLines;
  });
}
