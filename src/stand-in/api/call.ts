import type { Request } from 'express';
import { z } from 'zod';
import { ACCESS, type AccessToken, type Group, type Instance, type User } from '../instance.js';
import type { MergeRequest } from '../merge-request.js';
import type { Project } from '../project.js';
import { forbidden, notFound, Refusal } from '../refusal.js';

export interface Reply {
  /** 200 unless set. */
  status?: number;
  headers?: Record<string, string>;
  /** A buffer is sent as it is, anything else as JSON. */
  body?: unknown;
}

/** All that the stand-in holds. */
export interface Site {
  instance: Instance;
  projects: Project[];
}

export type Route = [
  method: 'get' | 'post' | 'put' | 'delete',
  path: string,
  answer: (call: Call) => Reply | Promise<Reply>,
];

export const PROJECT = '/projects/:project';
export const MERGE_REQUEST = `${PROJECT}/merge_requests/:iid`;

/** A boolean, which in a query string is a word. */
export const flag = z.union([z.boolean(), z.stringbool()]);

/** An authenticated request, and the records its path names as far as its user may see them. */
export class Call {
  readonly instance: Instance;
  readonly projects: Project[];

  constructor(
    site: Site,
    readonly token: AccessToken,
    private readonly request: Request,
  ) {
    this.instance = site.instance;
    this.projects = site.projects;
  }

  get user(): User {
    return this.token.user;
  }

  get url(): URL {
    return new URL(this.request.originalUrl, this.instance.url);
  }

  segment(name: string): string {
    return String(this.request.params[name]);
  }

  id(name: string): number {
    return Number(this.segment(name));
  }

  /** GitLab takes any parameter from the query string or the body. */
  parameters<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const parsed = schema.safeParse({ ...this.request.query, ...this.request.body }, { reportInput: true });
    if (parsed.success) return parsed.data;
    const problems = parsed.error.issues.map(({ path, input }) => {
      const name = path.map((key, depth) => (depth === 0 ? String(key) : `[${String(key)}]`)).join('');
      return `${name} is ${input === undefined ? 'missing' : 'invalid'}`;
    });
    throw new Refusal(400, { error: problems.join(', ') });
  }

  project(neededAccess: number = ACCESS.reporter): Project {
    const key = this.segment('project').toLowerCase();
    const project = this.projects.find(({ id, path }) => String(id) === key || path.toLowerCase() === key);
    if (!project || project.accessOf(this.user) < ACCESS.guest) throw notFound('Project');
    if (project.accessOf(this.user) < neededAccess) throw forbidden();
    return project;
  }

  projectsIn(group: Pick<Group, 'path'>): Project[] {
    return this.projects.filter(({ path }) => path.startsWith(`${group.path}/`));
  }

  mergeRequest(): MergeRequest {
    const mr = this.project().mergeRequests.find(({ iid }) => iid === this.id('iid'));
    if (!mr) throw notFound();
    return mr;
  }
}
