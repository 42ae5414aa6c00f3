import type { Instance, User } from './instance.js';
import type { Discussion } from './note.js';
import type { Commit, Files, Repository } from './repository.js';
import { buildVersion, type Version } from './version.js';
import type { Hook } from './webhooks.js';

export const DRAFT_PREFIX = /^(?:draft:|\[draft\]|\(draft\))\s*/i;

/** A pipeline as merge requests see it. */
export interface PipelineRecord {
  readonly json: object;
  readonly options: { ref: string; source: string; mergeRequest?: MergeRequestState };
}

/** A project as its merge requests see it. */
export interface HomeProject {
  readonly instance: Instance;
  readonly id: number;
  readonly path: string;
  readonly name: string;
  readonly url: string;
  readonly defaultBranch: string;
  readonly repository: Repository;
  readonly firingHooks: Hook[];
  readonly pipelines: PipelineRecord[];
  readonly resolvesOutdatedThreads: boolean;
  accessOf(user: User): number;
  commit(branch: string, files: Files): string;
}

export interface MergeRequestOptions {
  author: User;
  title: string;
  description?: string;
  files: Files;
  draft?: boolean;
  labels?: string[];
  /** Open it from a fork that nobody else can read. */
  fork?: boolean;
  reviewers?: User[];
  /** A branch that exists already. By default a new one is made. */
  sourceBranch?: string;
  targetBranch?: string;
}

/** What a merge request holds. Its threads, drafts, JSON and hooks are all built on this. */
export class MergeRequestState {
  readonly id: number;
  readonly url: string;
  readonly author: User;
  readonly sourceBranch: string;
  readonly reviewers: User[];
  /** By user id. */
  readonly reviewerStates = new Map<number, string>();
  readonly versions: Version[] = [];
  readonly discussions: Discussion[] = [];
  title: string;
  description: string;
  labels: string[];
  targetBranch: string;
  state: 'opened' | 'closed' | 'merged' = 'opened';
  version: Version;
  updatedAt = new Date();
  /** How many more reads will find the diff still being prepared. */
  delayedReads = 0;

  constructor(
    readonly project: HomeProject,
    readonly sourceProject: HomeProject,
    readonly iid: number,
    options: MergeRequestOptions,
  ) {
    this.id = project.instance.nextId();
    this.url = `${project.url}/-/merge_requests/${iid}`;
    this.author = options.author;
    this.title = options.draft && !DRAFT_PREFIX.test(options.title) ? `Draft: ${options.title}` : options.title;
    this.description = options.description ?? '';
    this.labels = options.labels ?? [];
    this.reviewers = [...(options.reviewers ?? [])];
    this.sourceBranch = options.sourceBranch ?? `change-${iid}`;
    this.targetBranch = options.targetBranch ?? project.defaultBranch;
    const start = project.repository.tipOf(options.sourceBranch ?? this.targetBranch);
    this.version = this.addVersion(project.repository.commit(start, options.files));
  }

  get headSha(): string {
    return this.version.head.sha;
  }

  get draft(): boolean {
    return DRAFT_PREFIX.test(this.title);
  }

  get readyVersions(): Version[] {
    return this.delayedReads > 0 ? [] : this.versions;
  }

  /** Oldest first. The last is the `head_pipeline`, even if it is of an earlier commit. */
  get pipelines(): PipelineRecord[] {
    const { project, sourceProject, sourceBranch } = this;
    return [...new Set([...sourceProject.pipelines, ...project.pipelines])].filter(
      ({ options: { ref, source, mergeRequest } }) =>
        mergeRequest === this || (ref === sourceBranch && source !== 'parent_pipeline'),
    );
  }

  reviewerState({ id }: User): string {
    return this.reviewerStates.get(id) ?? 'unreviewed';
  }

  protected get targetTip(): Commit {
    return this.project.repository.tipOf(this.targetBranch);
  }

  protected addVersion(head: Commit): Version {
    const version = buildVersion(this.project.instance, head, this.targetTip);
    this.versions.push(version);
    this.sourceProject.repository.branches.set(this.sourceBranch, head);
    return version;
  }
}
