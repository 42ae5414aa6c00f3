import type { Instance, User } from './instance.js';
import type { Project } from './project.js';
import type { Hook } from './webhooks.js';

export interface GroupOptions {
  path: string;
  members?: readonly (readonly [user: User, accessLevel: number])[];
}

/** A private group. It holds every project whose path begins with its own. */
export class Group {
  readonly id: number;
  readonly path: string;
  readonly hooks: Hook[] = [];
  readonly accessLevels: Map<number, number>;

  constructor(
    private readonly instance: Instance,
    { path, members = [] }: GroupOptions,
  ) {
    this.id = instance.nextId();
    this.path = path;
    this.accessLevels = new Map(members.map(([user, level]) => [user.id, level]));
  }

  get projects(): Project[] {
    return this.instance.projects.filter(({ path }) => path.startsWith(`${this.path}/`));
  }

  accessOf(user: User): number {
    return this.instance.inheritedAccess(`${this.path}/`, user);
  }
}
