import type { FailedJob } from '../gitlab/pipeline-api.js';
import type { LogError } from '../job-log/errors.js';
import type { Change } from '../repository/change.js';

export interface Question {
  text: string;
  /** The thread so far, oldest first. */
  earlier: { isBot: boolean; text: string }[];
  /** Where the thread is. It has no line once that has been changed or removed. */
  at?: { path: string; line?: number };
  language?: string;
}

/** With its secrets masked. It is empty where there is no log to quote. */
export interface JobLog {
  job: FailedJob;
  lines: string[];
  errors: LogError[];
}

/** All that an answer may draw on. Nothing here reaches beyond one project. */
export interface Sources {
  change: Change;
  description: string;
  /** The team's globs of files that no model is to see. */
  ignore?: readonly string[];
  /** The paths of files at the head that hold a word. Undefined when the project cannot be searched. */
  search(word: string): Promise<string[] | undefined>;
  /** The numbers of the project's issues that the merge request or the thread names. */
  linkedIssues: readonly number[];
  /** Undefined for one that is not there, or must not be quoted. */
  readIssue(iid: number): Promise<string | undefined>;
  /** Only where jobs of the head's pipeline have failed. It gives none that must not be quoted. */
  readLogs?(): Promise<JobLog[]>;
}

export type Origin =
  | { kind: 'file'; path: string; oldPath: string }
  | { kind: 'issue'; iid: number }
  | { kind: 'log'; job: string; url: string }
  | { kind: 'description' };

export interface ExcerptLine {
  /** For a removed line, in the old file. */
  number: number;
  text: string;
  kind: 'added' | 'removed' | 'unchanged';
}

/** A stretch of text that the model is shown, with its secrets masked. */
export interface Excerpt {
  origin: Origin;
  lines: ExcerptLine[];
}

export interface Citation {
  origin: Origin;
  line: ExcerptLine;
}

export type Answer =
  | { kind: 'answered'; text: string; citations: Citation[] }
  /** `leads` are lines that the model pointed at, for the reader to judge. */
  | { kind: 'no-evidence'; leads: Citation[]; read: Origin[]; unknownNames: string[] };

export function nameOf(origin: Origin): string {
  if (origin.kind === 'log') return `the log of the failed job ${origin.job}`;
  return origin.kind === 'file' ? origin.path : origin.kind === 'issue' ? `issue #${origin.iid}` : 'the description';
}
