import { Gitlab } from '@gitbeaker/rest';
import { z } from 'zod';
import { type Network, routeTo } from '../config/network.js';
import type { SettingsWith } from '../config/settings.js';
import { GitLabError } from './gitlab-error.js';
import { type Api, MergeRequestApi } from './merge-request-api.js';
import { parseReply } from './parse-reply.js';
import { RateLimit } from './rate-limit.js';
import { createRequester } from './requester.js';
import {
  type ListedMergeRequest,
  listedMergeRequestSchema,
  type Project,
  projectSchema,
  type User,
  userSchema,
} from './schemas.js';

const branchMergeRequestSchema = z.object({
  iid: z.number(),
  project_id: z.number(),
  source_project_id: z.number().nullable(),
  target_branch: z.string(),
  sha: z.string().nullish(),
});

export type BranchMergeRequest = z.infer<typeof branchMergeRequestSchema>;

export interface GitLabOptions {
  url: string;
  token: string;
  network?: Network;
  retryDelaysMs?: readonly number[];
}

export function gitlabOptions(settings: SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>): GitLabOptions {
  return { url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN, network: settings };
}

export function createApi(
  { url, token, network, retryDelaysMs = [500, 2000, 5000] }: GitLabOptions,
  rateLimit?: RateLimit,
): Api {
  const requesterFn = createRequester(retryDelaysMs, routeTo(url, network), rateLimit);
  return new Gitlab({ host: url, token, queryTimeout: null, requesterFn });
}

export class GitLab {
  readonly rateLimit = new RateLimit();
  private readonly api: Api;
  private user: User | undefined;

  constructor(options: GitLabOptions) {
    this.api = createApi(options, this.rateLimit);
  }

  /** The user whom the token belongs to. */
  async self(): Promise<User> {
    this.user ??= parseReply(userSchema, await this.api.Users.showCurrentUser());
    return this.user;
  }

  async isDown(): Promise<boolean> {
    try {
      await this.api.Users.showCurrentUser();
      return false;
    } catch (error) {
      if (error instanceof GitLabError) return error.isTransient;
      throw error;
    }
  }

  async project(id: number | string): Promise<Project> {
    return parseReply(projectSchema, await this.api.Projects.show(id));
  }

  async memberProjects(): Promise<Project[]> {
    const filter = {
      membership: true,
      archived: false,
      withMergeRequestsEnabled: true,
      simple: true,
      perPage: 100,
    } as const;
    return parseReply(z.array(projectSchema), await this.api.Projects.all(filter));
  }

  async openMergeRequests(projectId: number, updatedAfter: Date): Promise<ListedMergeRequest[]> {
    const filter = {
      projectId,
      state: 'opened',
      view: 'simple',
      updatedAfter: updatedAfter.toISOString(),
      perPage: 100,
    } as const;
    return parseReply(z.array(listedMergeRequestSchema), await this.api.MergeRequests.all(filter));
  }

  /** Of its subgroups too, and of projects in it that the token can only see. At most `maxPages` hundred. */
  async openMergeRequestsOfGroup(groupId: string, updatedAfter: Date, maxPages: number): Promise<ListedMergeRequest[]> {
    const filter = {
      groupId,
      state: 'opened',
      view: 'simple',
      updatedAfter: updatedAfter.toISOString(),
      perPage: 100,
      maxPages,
    } as const;
    return parseReply(z.array(listedMergeRequestSchema), await this.api.MergeRequests.all(filter));
  }

  /** The open ones, newest first. A fork's branch of the same name is another branch. */
  async mergeRequestsFrom(projectId: number | string, sourceBranch: string): Promise<BranchMergeRequest[]> {
    const listed = await this.api.MergeRequests.all({ projectId, sourceBranch, state: 'opened', perPage: 100 });
    return parseReply(z.array(branchMergeRequestSchema), listed).filter(
      ({ project_id, source_project_id }) => source_project_id === project_id,
    );
  }

  mergeRequest(project: number | string, iid: number): MergeRequestApi {
    return new MergeRequestApi(this.api, project, iid);
  }
}
