import type { Logger } from '../config/logger.js';
import type { GitLab } from '../gitlab/gitlab.js';
import type { JobQueue } from '../queue/queue.js';
import type { Mirrors } from '../repository/mirror/mirrors.js';
import type { Reviewer } from '../review/review.js';
import type { Lessons } from '../store/lessons.js';

/** All that a worker's jobs need. */
export interface Bot {
  gitlab: GitLab;
  mirrors?: Mirrors;
  reviewer: Reviewer;
  queue: Pick<JobQueue, 'add' | 'hasWaiting' | 'hasReview' | 'records'>;
  lessons: Lessons;
  logger: Logger;
  /** Paths of projects and groups. Undefined allows every project. */
  allowed: readonly string[] | undefined;
  /** The least access level that may command, ask or teach the bot. */
  commandLevel: number;
  commandsPerHour: number;
  /** How long a review runs before it lets waiting jobs go first. */
  turnMs: number;
}

export function isAllowed({ allowed }: Pick<Bot, 'allowed'>, projectPath: string): boolean {
  return allowed?.some((path) => `${projectPath}/`.toLowerCase().startsWith(`${path}/`.toLowerCase())) ?? true;
}
