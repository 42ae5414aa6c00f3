import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApp } from './api/app.js';
import { type Interception, type RecordedRequest, type Throttle, Traffic } from './api/traffic.js';
import { DEFAULT_LIMITS, type DiffLimits } from './diff-limits.js';
import { UploadPack } from './git/upload-pack.js';
import {
  type Edition,
  type Group,
  type GroupOptions,
  Instance,
  type Notification,
  type User,
  type UserOptions,
} from './instance.js';
import { Project, type ProjectOptions } from './project.js';
import type { Delivery } from './webhooks.js';

export { ACCESS, type User } from './instance.js';
export type { MergeRequest } from './merge-request.js';
export type { Discussion, Note } from './note.js';
export type { Pipeline } from './pipeline.js';
export type { Project } from './project.js';
export type { Files } from './repository.js';

export interface StandInOptions {
  /** Serve under a path such as `/gitlab`, as an installation with a relative URL does. */
  pathPrefix?: string;
  limits?: Partial<DiffLimits>;
  edition?: Edition;
}

/** A GitLab in memory, with git over HTTP and the part of the REST API and the webhooks that a review bot meets. */
export interface StandIn {
  /** Includes the path prefix. */
  readonly url: string;
  readonly requests: RecordedRequest[];
  readonly deliveries: Delivery[];
  /** What GitLab would have run. They are cut from the text and recorded, but have no effect here. */
  readonly quickActions: Instance['quickActions'];
  readonly notifications: Notification[];
  /** For what is made through the API, and for GitLab's own settings. */
  readonly instance: Instance;
  /** Those made through the API too. */
  readonly projects: readonly Project[];
  addUser(username: string, options?: UserOptions): User;
  addGroup(options: GroupOptions): Group;
  addProject(options: ProjectOptions): Project;
  intercept(interception: Interception): void;
  /** Turns on the throttle, with its RateLimit headers. */
  limitRate(throttle: Throttle): void;
  /** Sends a hook again under the same idempotency key, like the button in GitLab's hook log. */
  resend(delivery: Delivery): void;
  hooksDelivered(): Promise<void>;
  close(): Promise<void>;
}

export async function startStandIn({
  pathPrefix = '',
  limits,
  edition = 'community',
}: StandInOptions = {}): Promise<StandIn> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const prefix = `/${pathPrefix}`.replace(/\/+/g, '/').replace(/\/$/, '');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`;
  const instance = new Instance(url, { ...DEFAULT_LIMITS, ...limits }, edition);
  const projects: Project[] = [];
  const traffic = new Traffic();
  const uploadPack = new UploadPack();
  server.on('request', createApp({ instance, projects, traffic, uploadPack }, prefix));

  return {
    url,
    requests: traffic.requests,
    deliveries: instance.webhooks.deliveries,
    quickActions: instance.quickActions,
    notifications: instance.notifications,
    instance,
    projects,
    addUser: (username, options) => instance.addUser(username, options),
    addGroup: (options) => instance.addGroup(options),
    addProject(options) {
      const project = new Project(instance, options);
      projects.push(project);
      return project;
    },
    intercept: (interception) => traffic.intercept(interception),
    limitRate: (throttle) => traffic.limitRate(throttle),
    resend: (delivery) => instance.webhooks.send(delivery),
    hooksDelivered: () => instance.webhooks.delivered(),
    async close() {
      await instance.webhooks.stop();
      const closed = once(server, 'close');
      server.close().closeAllConnections();
      await closed;
      await uploadPack.close();
    },
  };
}
