import { createHash, randomBytes } from 'node:crypto';
import type { DiffLimits } from './diff-limits.js';
import type { Project } from './project.js';
import type { QuickAction } from './quick-actions.js';
import { Webhooks } from './webhooks.js';

export const ACCESS = { guest: 10, reporter: 20, developer: 30, maintainer: 40, owner: 50 } as const;

export interface User {
  id: number;
  username: string;
  token: string;
}

/** One email that the participants of a merge request would get. */
export interface Notification {
  kind: 'note' | 'thread' | 'review';
  /** Username of whoever caused it. */
  user: string;
}

export function sha1(text: string | Buffer): string {
  return createHash('sha1').update(text).digest('hex');
}

/** The state that all projects of one stand-in share. */
export class Instance {
  readonly users: User[] = [];
  readonly projects: Project[] = [];
  readonly quickActions: (QuickAction & { user: string })[] = [];
  readonly notifications: Notification[] = [];
  readonly webhooks: Webhooks;
  private lastId = 100;

  constructor(
    readonly url: string,
    readonly limits: DiffLimits,
  ) {
    this.webhooks = new Webhooks(url);
  }

  /** One sequence for every kind of record, so that a client which mixes up two ids gets a 404. */
  nextId(): number {
    return ++this.lastId;
  }

  addUser(username: string): User {
    const user = { id: this.nextId(), username, token: `glpat-${randomBytes(10).toString('hex')}` };
    this.users.push(user);
    return user;
  }

  describeUser({ id, username }: User): UserJson {
    return { id, username, name: username, state: 'active', avatar_url: null, web_url: `${this.url}/${username}` };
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
