import { z } from 'zod';
import { createApi, type GitLabOptions } from './gitlab.js';
import { hasStatus, ifFound } from './gitlab-error.js';
import type { Api } from './merge-request-api.js';
import { parseReply } from './parse-reply.js';
import { type Project, projectSchema, type ROLE, type User, userSchema } from './schemas.js';

/** The only scope that a fine-grained token reports. Its permissions are kept apart. */
export const FINE_GRAINED = 'granular';

const tokenSchema = z.object({ scopes: z.array(z.string()), expires_at: z.string().nullish() });

const groupSchema = z.object({ id: z.number(), full_path: z.string(), ip_restriction_ranges: z.string().nullish() });

const hookSchema = z.object({
  id: z.number(),
  url: z.string(),
  name: z.string().nullish(),
  merge_requests_events: z.boolean(),
  note_events: z.boolean(),
  confidential_note_events: z.boolean().nullish(),
  /** Absent where GitLab has no such events. */
  emoji_events: z.boolean().nullish(),
  pipeline_events: z.boolean().nullish(),
  alert_status: z.string().optional(),
  // Both since GitLab 19.0.
  token_present: z.boolean().optional(),
  signing_token_present: z.boolean().optional(),
});

export type TokenFacts = z.infer<typeof tokenSchema>;
export type Hook = z.infer<typeof hookSchema>;

/** What can have hooks. */
export interface Owner {
  kind: 'project' | 'group';
  id: number;
  path: string;
  /** False for a group without a Premium licence, even where GitLab would store a hook for it. */
  firesHooks: boolean;
}

export interface HookSettings {
  name: string;
  mergeRequestsEvents: boolean;
  noteEvents: boolean;
  confidentialNoteEvents: boolean;
  emojiEvents: boolean;
  pipelineEvents: boolean;
  pushEvents: boolean;
  token?: string;
  signingToken?: string;
}

/** The calls that `connect` and `doctor` make, and a review never does. */
export class SetupApi {
  private readonly api: Api;

  constructor(options: GitLabOptions) {
    this.api = createApi(options);
  }

  async self(): Promise<User> {
    return parseReply(userSchema, await this.api.Users.showCurrentUser());
  }

  /** Undefined where the token may not ask. */
  async version(): Promise<string | undefined> {
    try {
      return parseReply(z.object({ version: z.string() }), await this.get('version')).version;
    } catch (error) {
      if (hasStatus(error, 403, 404)) return undefined;
      throw error;
    }
  }

  /** `path` follows `/api/v4/`, and is sent as it is. */
  async get(path: string): Promise<unknown> {
    return (await this.api.Users.requester.get(path)).body;
  }

  /** Undefined where GitLab does not tell: before 15.5, or for a kind of token that has no such record. */
  async token(): Promise<TokenFacts | undefined> {
    try {
      return parseReply(tokenSchema, await this.api.PersonalAccessTokens.show());
    } catch (error) {
      if (lacksFineGrant(error)) return { scopes: [FINE_GRAINED] };
      if (hasStatus(error, 400, 404)) return undefined;
      throw error;
    }
  }

  async project(path: string): Promise<Owner | undefined> {
    const reply = await ifFound(this.api.Projects.show(path));
    return reply && projectAsOwner(parseReply(projectSchema, reply));
  }

  async group(path: string): Promise<Owner | undefined> {
    const reply = await ifFound(this.api.Groups.show(path, { withProjects: false }));
    if (!reply) return undefined;
    const group = parseReply(groupSchema, reply);
    // Only an administrator may read the licence, but this field is there only with Premium or more.
    return { kind: 'group', id: group.id, path: group.full_path, firesHooks: 'ip_restriction_ranges' in group };
  }

  async projectsIn(owner: Owner): Promise<Owner[]> {
    if (owner.kind === 'project') return [owner];
    const filter = { includeSubgroups: true, withShared: false, archived: false, simple: true, perPage: 100 } as const;
    return parseReply(z.array(projectSchema), await this.api.Groups.allProjects(owner.id, filter)).map(projectAsOwner);
  }

  async projectsWithRole(minAccessLevel: (typeof ROLE)[keyof typeof ROLE]): Promise<Owner[]> {
    const filter = { membership: true, minAccessLevel, archived: false, simple: true, perPage: 100 } as const;
    return parseReply(z.array(projectSchema), await this.api.Projects.all(filter)).map(projectAsOwner);
  }

  /** Undefined without the right to see them: a Maintainer's in a project, an Owner's in a group. */
  async hooks(owner: Owner): Promise<Hook[] | undefined> {
    try {
      return parseReply(z.array(hookSchema), await this.hooksOf(owner).all(owner.id));
    } catch (error) {
      if (hasStatus(error, 403, 404)) return undefined;
      throw error;
    }
  }

  async saveHook(owner: Owner, existing: Hook | undefined, url: string, settings: HookSettings): Promise<Hook> {
    const hooks = this.hooksOf(owner);
    const saved = existing ? hooks.edit(owner.id, existing.id, url, settings) : hooks.add(owner.id, url, settings);
    return parseReply(hookSchema, await saved);
  }

  /** A push, which the bot ignores. The tests for merge requests and comments replay real ones, and start a review. */
  async sendTestEvent(owner: Owner, hook: Hook): Promise<void> {
    await this.hooksOf(owner).requester.post(`${owner.id}/hooks/${hook.id}/test/push_events`);
  }

  private hooksOf({ kind }: Owner): Api['ProjectHooks' | 'GroupHooks'] {
    return kind === 'project' ? this.api.ProjectHooks : this.api.GroupHooks;
  }
}

export function lacksFineGrant(error: unknown): boolean {
  return hasStatus(error, 403) && error.reason === 'insufficient_granular_scope';
}

function projectAsOwner({ id, path_with_namespace: path }: Project): Owner {
  return { kind: 'project', id, path, firesHooks: true };
}
