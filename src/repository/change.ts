import type { FileDiff } from '../diff/hunks.js';
import type { Repository } from './repository.js';

/** What is reviewed, wherever it came from: a merge request, a branch, a diff file or a labelled case. */
export interface Change {
  title: string;
  files: FileDiff[];
  /** The project after the change, and before it. */
  head: Repository;
  base: Repository;
  /** A file of the branch that the change is meant for, which the change cannot have loosened. */
  readTarget?(path: string): Promise<string | Uint8Array | undefined>;
  /** The names in a folder of that branch, where '' is the root. Undefined where they cannot all be had. */
  listTarget?(folder: string): Promise<string[] | undefined>;
  /** The errors that GitLab's own lint finds in the CI configuration. Undefined where it gives no answer. */
  lintPipeline?(side: 'head' | 'base'): Promise<string[] | undefined>;
  /** The issues that it claims to settle, less those that must not be quoted. No finder may read them. */
  readIssues?(): Promise<IssueText[]>;
  /** Parts of the change that its source could not deliver. */
  missing?: Skipped[];
  /** Why `head` gave nothing for a file that the source itself lists, and so should have given. */
  refusalOf?(path: string): string | undefined;
  /** Whether an error is the source's own, which a later try may not meet. */
  isOutage?(error: unknown): boolean;
  /** What readers should know of how the files were had. Asked last, as a source may fail midway. */
  notices?(): string[];
}

/** Thrown by `readTarget` for a file that is there and cannot be had. The message completes "The file …". */
export class UnreadableFile extends Error {}

export function unlessUnreadable(error: unknown): undefined {
  if (error instanceof UnreadableFile) return undefined;
  throw error;
}

export interface IssueText {
  iid: number;
  /** Its title, then its description. */
  text: string;
}

export interface Skipped {
  path: string;
  reason: string;
  /** Left out on purpose, which does not make a review incomplete. */
  intended: boolean;
}
