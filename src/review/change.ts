import type { FileDiff } from '../diff/hunks.js';

/** What is reviewed, wherever it came from: a merge request, a branch, a diff file or a labelled case. */
export interface Change {
  title: string;
  files: FileDiff[];
  /** Any file of the project as it is after the change; undefined where it cannot be had. */
  read(path: string): Promise<string | undefined>;
  /** A file of the branch that the change is meant for, which the change cannot have loosened. */
  readTarget?(path: string): Promise<string | Uint8Array | undefined>;
  /** The names in a folder of that branch, where '' is the root. Undefined where they cannot all be had. */
  listTarget?(folder: string): Promise<string[] | undefined>;
  /** The paths of files in the project that hold a word, where the source can search. */
  search?(word: string): Promise<string[]>;
  /** Parts of the change that its source could not deliver. */
  missing?: Skipped[];
  /** Why `read` gave nothing for a file that the source itself lists, and so should have given. */
  refusalOf?(path: string): string | undefined;
}

/** Thrown by `readTarget` for a file that is there and cannot be had. The message completes "The file …". */
export class UnreadableFile extends Error {}

export function unlessUnreadable(error: unknown): undefined {
  if (error instanceof UnreadableFile) return undefined;
  throw error;
}

export interface Skipped {
  path: string;
  reason: string;
  /** Left out on purpose, which does not make a review incomplete. */
  intended: boolean;
}
