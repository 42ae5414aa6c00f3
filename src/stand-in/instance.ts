import { randomBytes } from 'node:crypto';
import type { DiffLimits } from './diff-limits.js';
import type { QuickAction } from './quick-actions.js';
import { type Hook, Webhooks } from './webhooks.js';

export const ACCESS = { guest: 10, reporter: 20, developer: 30, maintainer: 40, owner: 50 } as const;

export interface User {
  id: number;
  username: string;
  token: string;
  /** For the user of a project or group access token, the token's name. */
  name: string;
  isAdmin: boolean;
  isBot: boolean;
}

export interface AccessToken {
  value: string;
  user: User;
  scopes: string[];
  /** A day, as in 2030-01-31. */
  expiresAt?: string;
}

export type TokenOptions = Partial<Pick<AccessToken, 'scopes' | 'expiresAt'>>;
export type UserOptions = TokenOptions & Partial<Pick<User, 'name' | 'isAdmin' | 'isBot'>>;

export type Members = readonly (readonly [user: User, accessLevel: number])[];

/** A private group. It holds every project whose path begins with its own. */
export interface Group {
  readonly id: number;
  readonly path: string;
  readonly hooks: Hook[];
  readonly accessLevels: Map<number, number>;
}

export interface GroupOptions {
  path: string;
  members?: Members;
}

/** `free` is the Enterprise Edition without a licence, which stores group hooks but never fires them. */
export type Edition = 'community' | 'free' | 'premium';

/** One email that the participants of a merge request would get. */
export interface Notification {
  kind: 'note' | 'thread' | 'review';
  /** Username of whoever caused it. */
  user: string;
}

/** The state that all projects of one stand-in share. */
export class Instance {
  readonly users: User[] = [];
  readonly tokens: AccessToken[] = [];
  readonly groups: Group[] = [];
  readonly quickActions: (QuickAction & { user: string })[] = [];
  readonly notifications: Notification[] = [];
  readonly webhooks: Webhooks;
  /** Minded by the API only. */
  allowsLocalHooks = false;
  /** False is the administrator's setting "Only SSH". */
  allowsGitOverHttp = true;
  private lastId = 100;

  constructor(
    readonly url: string,
    readonly limits: DiffLimits,
    readonly edition: Edition,
  ) {
    this.webhooks = new Webhooks(url);
  }

  /** One sequence for every kind of record, so that a client which mixes up two ids gets a 404. */
  nextId(): number {
    return ++this.lastId;
  }

  addUser(username: string, { name = username, isAdmin = false, isBot = false, ...token }: UserOptions = {}): User {
    const user = { id: this.nextId(), username, name, token: '', isAdmin, isBot };
    user.token = this.addToken(user, token).value;
    this.users.push(user);
    return user;
  }

  addGroup({ path, members = [] }: GroupOptions): Group {
    const accessLevels = new Map(members.map(([user, level]) => [user.id, level]));
    const group = { id: this.nextId(), path, hooks: [], accessLevels };
    this.groups.push(group);
    return group;
  }

  /** A project or group access token. Each is a new user. */
  addTokenUser(owner: Pick<Group, 'id' | 'accessLevels'>, name: string, accessLevel: number = ACCESS.developer): User {
    const sort = this.groups.some((group) => group === owner) ? 'group' : 'project';
    const user = this.addUser(`${sort}_${owner.id}_bot_${randomBytes(16).toString('hex')}`, { name, isBot: true });
    owner.accessLevels.set(user.id, accessLevel);
    return user;
  }

  addToken(user: User, { scopes = ['api'], expiresAt }: TokenOptions): AccessToken {
    const token = { value: `glpat-${randomBytes(10).toString('hex')}`, user, scopes, expiresAt };
    this.tokens.push(token);
    return token;
  }

  findToken(value: string | undefined): AccessToken | undefined {
    const token = this.tokens.find((candidate) => candidate.value === value);
    return token?.expiresAt && Date.parse(token.expiresAt) <= Date.now() ? undefined : token;
  }

  groupsAbove(path: string): Group[] {
    return this.groups.filter((group) => path.startsWith(`${group.path}/`));
  }

  inheritedAccess(path: string, user: User): number {
    return Math.max(0, ...this.groupsAbove(path).map(({ accessLevels }) => accessLevels.get(user.id) ?? 0));
  }

  groupAccess({ path }: Group, user: User): number {
    return this.inheritedAccess(`${path}/`, user);
  }

  describeUser({ id, username, name }: User): UserJson {
    return { id, username, name, state: 'active', avatar_url: null, web_url: `${this.url}/${username}` };
  }
}

export interface UserJson {
  id: number;
  username: string;
  name: string;
  state: 'active';
  avatar_url: null;
  web_url: string;
}
