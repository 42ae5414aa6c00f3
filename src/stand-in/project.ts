import { posix } from 'node:path';
import { announce } from './hook-payloads.js';
import type { Instance, Members, User } from './instance.js';
import { MergeRequest } from './merge-request.js';
import type { HomeProject, MergeRequestOptions } from './merge-request-state.js';
import type { Pipeline } from './pipeline.js';
import { type Files, Repository } from './repository.js';
import type { Hook } from './webhooks.js';

export interface ProjectOptions {
  /** With its groups, as in `platform/billing/api`. */
  path: string;
  files?: Files;
  members?: Members;
}

export interface Issue {
  iid: number;
  title: string;
  description?: string;
  confidential?: boolean;
}

/** A private project: to anyone who is not a member, it does not exist. */
export class Project implements HomeProject {
  readonly id: number;
  readonly path: string;
  readonly name: string;
  readonly url: string;
  readonly defaultBranch = 'main';
  readonly repository = new Repository();
  readonly hooks: Hook[] = [];
  readonly mergeRequests: MergeRequest[] = [];
  readonly pipelines: Pipeline[] = [];
  readonly issues: Issue[] = [];
  /** What the CI lint answers, by the text of `.gitlab-ci.yml`. */
  readonly lintErrors = new Map<string, string[]>();
  readonly accessLevels: Map<number, number>;
  /** The setting `resolve_outdated_diff_discussions`. */
  resolvesOutdatedThreads = false;
  /** Only reported: access is by membership either way. */
  visibility: 'private' | 'public' = 'private';
  /** Who may see jobs. Only reported, too. */
  readonly jobAccess = { public_jobs: true, builds_access_level: 'enabled', merge_requests_access_level: 'enabled' };
  /** Bytes to report as the repository's size, in place of the sum of its objects. */
  reportedSize: number | undefined;

  constructor(
    readonly instance: Instance,
    { path, files = {}, members = [] }: ProjectOptions,
  ) {
    this.id = instance.nextId();
    this.path = path;
    this.name = posix.basename(path);
    this.url = `${instance.url}/${path}`;
    this.accessLevels = new Map(members.map(([user, level]) => [user.id, level]));
    this.repository.branches.set(this.defaultBranch, this.repository.commit(undefined, files));
  }

  /** 0 for someone who is not a member. */
  accessOf(user: User): number {
    return Math.max(this.accessLevels.get(user.id) ?? 0, this.instance.inheritedAccess(this.path, user));
  }

  /** Its own, and with a licence those of its groups. */
  get firingHooks(): Hook[] {
    const groups = this.instance.edition === 'premium' ? this.instance.groupsAbove(this.path) : [];
    return [this, ...groups].flatMap(({ hooks }) => hooks);
  }

  addHook(hook: Hook): void {
    if (hook.signingToken !== undefined && !/^whsec_[A-Za-z0-9+/]{43}=$/.test(hook.signingToken)) {
      throw new Error('A signing token is whsec_ followed by 32 bytes in base64.');
    }
    this.hooks.push({ id: this.instance.nextId(), ...hook });
  }

  /** Returns the new SHA. A branch that does not exist yet starts from the default one. */
  commit(branch: string, files: Files): string {
    const { repository } = this;
    const mr = this.mergeRequests.find((open) => open.sourceProject === this && open.sourceBranch === branch);
    if (mr) mr.push(files);
    else
      repository.branches.set(
        branch,
        repository.commit(repository.find(branch) ?? repository.tipOf(this.defaultBranch), files),
      );
    return repository.tipOf(branch).sha;
  }

  openMergeRequest(options: MergeRequestOptions): MergeRequest {
    const { author, fork } = options;
    const source = fork ? new Project(this.instance, { path: `${author.username}/${this.name}` }) : this;
    const mr = new MergeRequest(this, source, this.mergeRequests.length + 1, options);
    this.mergeRequests.push(mr);
    announce(mr, { action: 'open' });
    return mr;
  }
}
