import { Gitlab } from '@gitbeaker/rest';
import { type Api, MergeRequestApi } from './merge-request-api.js';
import { parseReply } from './parse-reply.js';
import { createRequester } from './requester.js';
import { type User, userSchema } from './schemas.js';

export interface GitLabOptions {
  url: string;
  token: string;
  retryDelaysMs?: readonly number[];
}

export class GitLab {
  private readonly api: Api;
  private user: User | undefined;

  constructor({ url, token, retryDelaysMs = [500, 2000, 5000] }: GitLabOptions) {
    this.api = new Gitlab({ host: url, token, queryTimeout: null, requesterFn: createRequester(retryDelaysMs) });
  }

  /** The user whom the token belongs to. */
  async self(): Promise<User> {
    this.user ??= parseReply(userSchema, await this.api.Users.showCurrentUser());
    return this.user;
  }

  mergeRequest(project: number | string, iid: number): MergeRequestApi {
    return new MergeRequestApi(this.api, project, iid);
  }
}
