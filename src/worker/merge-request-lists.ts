import { GitLabError } from '../gitlab/gitlab-error.js';
import type { ListedMergeRequest } from '../gitlab/schemas.js';
import { type Bot, isAllowed } from './bot.js';

const LISTS_PER_SWEEP = 6;
/** However many lists there are, each is read once in so many sweeps. */
const LONGEST_TURN = 12;
const PAGE_SIZE = 100;

/** What one request can list: a top-level group, or a single project. */
interface List {
  key: string;
  group?: string;
  projectIds: number[];
}

/** Finds the open merge requests of the bot's projects in few requests, however many projects it is in. */
export class MergeRequestLists {
  /** Users' namespaces, groups that GitLab will not list, and those too busy with other projects to be worth it. */
  private readonly unlistable = new Set<string>();
  /** The sweep that last read each list. */
  private readonly readIn = new Map<string, number>();
  private sweeps = 0;

  constructor(private readonly bot: Bot) {}

  /** Those of the lists whose turn it is. */
  async *next(since: Date, signal?: AbortSignal): AsyncGenerator<ListedMergeRequest> {
    this.sweeps += 1;
    for (const list of this.dueAmong(await this.lists(signal))) {
      const whole = list.group ? await this.ofGroup(list.group, list.projectIds, since, signal) : undefined;
      if (whole) yield* whole;
      else for (const id of list.projectIds) yield* await this.ofProject(id, since, signal);
      const keys = whole ? [list.key] : [list.key, ...list.projectIds.map(String)];
      for (const key of keys) this.readIn.set(key, this.sweeps);
    }
  }

  private async lists(signal: AbortSignal | undefined): Promise<List[]> {
    const { gitlab } = this.bot;
    await gitlab.rateLimit.backgroundTurn(signal);
    const byGroup = new Map<string, number[]>();
    for (const { id, path_with_namespace: path } of await gitlab.memberProjects()) {
      const group = path.replace(/\/.*/, '');
      if (isAllowed(this.bot, path)) byGroup.set(group, [...(byGroup.get(group) ?? []), id]);
    }
    return [...byGroup].flatMap(([group, projectIds]): List[] =>
      projectIds.length > 1 && !this.unlistable.has(group)
        ? [{ key: `${group}/`, group, projectIds }]
        : projectIds.map((project) => ({ key: String(project), projectIds: [project] })),
    );
  }

  /** All that were never read, and otherwise those that have waited longest. */
  private dueAmong(lists: List[]): List[] {
    const lastRead = ({ key }: List): number => this.readIn.get(key) ?? 0;
    const share = Math.max(LISTS_PER_SWEEP, Math.ceil(lists.length / LONGEST_TURN));
    return lists
      .toSorted((a, b) => lastRead(a) - lastRead(b))
      .filter((list, place) => place < share || !lastRead(list));
  }

  /** Undefined where each project has to be asked. */
  private async ofGroup(
    group: string,
    projectIds: number[],
    since: Date,
    signal: AbortSignal | undefined,
  ): Promise<ListedMergeRequest[] | undefined> {
    const { gitlab, logger } = this.bot;
    await gitlab.rateLimit.backgroundTurn(signal);
    try {
      const listed = await gitlab.openMergeRequestsOfGroup(group, since, projectIds.length);
      if (listed.length < projectIds.length * PAGE_SIZE)
        return listed.filter((each) => projectIds.includes(each.project_id));
      this.unlistable.add(group);
    } catch (error) {
      if (!isLocalFault(error)) throw error;
      logger.debug({ reason: error.message }, 'The sweep could not list a group');
      if (!error.isTransient) this.unlistable.add(group);
    }
    return undefined;
  }

  private async ofProject(id: number, since: Date, signal: AbortSignal | undefined): Promise<ListedMergeRequest[]> {
    const { gitlab, logger } = this.bot;
    await gitlab.rateLimit.backgroundTurn(signal);
    try {
      return await gitlab.openMergeRequests(id, since);
    } catch (error) {
      if (!isLocalFault(error)) throw error;
      logger.warn({ project: id, reason: error.message }, 'The sweep passed over a project');
      return [];
    }
  }
}

/** One project or merge request that GitLab refuses or trips over must not hold up the others. */
export function isLocalFault(error: unknown): error is GitLabError {
  return error instanceof GitLabError && ![undefined, 401, 429].includes(error.status);
}
