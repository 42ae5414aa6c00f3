import { createHash } from 'node:crypto';
import { mkdir, statfs } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { dropOlderHalf, trim } from './eviction.js';
import { MirrorError } from './mirror-error.js';
import * as folders from './mirror-folder.js';
import { askRemote, type Remote } from './remote.js';
import { gitVersion } from './sealed-git.js';

export interface MirrorOptions {
  /** The mirrors go in `repositories/` below it. */
  folder: string;
  maxMegabytes: number;
  remote: Remote;
}

export interface MirroredProject {
  id: number;
  path: string;
}

/** A release that lays mirrors out in another way takes another name. */
const FORMAT = 'v1';
const MEGABYTE = 1024 * 1024;
/** Left for the queue, which may be on the same disk. */
const RESERVE_BYTES = 100 * MEGABYTE;
const FETCH_TIMEOUT_MS = 10 * 60_000;
const WATCH_INTERVAL_MS = 200;
const RETRY_MS = 300;
/** How long a project that was too large or too slow is not tried again. */
const REST_MS = 60 * 60_000;
/** Git offers the server this many in its first request. */
const COMMITS_OFFERED = 16;
const FULL_HASH = /^([\da-f]{40}|[\da-f]{64})$/;

/** A shallow bare mirror for each project, in a folder of bounded size that several processes may share. */
export class Mirrors {
  private readonly root: string;
  private readonly maxBytes: number;
  private readonly turns = new Map<string, Promise<unknown>>();
  private readonly resting = new Map<string, { error: MirrorError; until: number }>();
  private hasGit = false;

  constructor(private readonly options: MirrorOptions) {
    this.root = resolve(options.folder, 'repositories', FORMAT);
    this.maxBytes = options.maxMegabytes * MEGABYTE;
  }

  /** Gives a bare repository that holds these commits, until it is evicted. Throws a `MirrorError`. */
  hold(project: MirroredProject, commits: readonly string[], signal?: AbortSignal): Promise<string> {
    const key = createHash('sha256').update(`${this.options.remote.url} ${project.id}`).digest('hex').slice(0, 16);
    // The second job on a project waits, so as not to fetch what the first is fetching.
    const turn = Promise.allSettled([this.turns.get(key)]).then(() =>
      this.holdWithRetry(key, project.path, [...new Set(commits)], signal),
    );
    this.turns.set(key, turn);
    return turn;
  }

  /** Applies a limit that was lowered since the last run, and clears what a killed process left. */
  async tidy(): Promise<void> {
    await folders.removeLeftovers(this.root, this.maxBytes === 0 ? 0 : FETCH_TIMEOUT_MS);
    let total = 0;
    for (const { name } of await folders.mirrorsIn(this.root)) {
      total += (await folders.sizeOf(join(this.root, name))).bytes;
      if (total >= this.maxBytes) await folders.discard(join(this.root, name));
    }
  }

  private async holdWithRetry(key: string, path: string, commits: string[], signal?: AbortSignal): Promise<string> {
    if (this.maxBytes === 0) throw new MirrorError('off');
    if (!commits.every((commit) => FULL_HASH.test(commit))) throw new MirrorError('failed', 'A commit has no hash.');
    const rest = this.resting.get(key);
    if (rest && rest.until > Date.now()) throw rest.error;
    this.hasGit ||= Boolean(await gitVersion());
    for (let isLast = false; ; isLast = true) {
      let mirror: string | undefined;
      try {
        const [latest] = await folders.mirrorsIn(this.root, key);
        mirror = latest && join(this.root, latest.name);
        return await this.complete(mirror, key, path, commits, signal);
      } catch (thrown) {
        signal?.throwIfAborted();
        const error = MirrorError.from(thrown);
        // Where a mirror was there, it is one merge request that is too large, and not the project.
        if (!mirror && (error.kind === 'tooLarge' || error.kind === 'slow'))
          this.resting.set(key, { error, until: Date.now() + REST_MS });
        if (isLast || !(await this.mend(error, mirror))) throw error;
      }
    }
  }

  /** True if another try may go better. */
  private async mend({ kind }: MirrorError, mirror: string | undefined): Promise<boolean> {
    if (kind === 'diskFull') return dropOlderHalf(this.root);
    if (kind === 'damaged' && mirror) await folders.discard(mirror);
    if (kind === 'failed') await sleep(RETRY_MS);
    return kind === 'damaged' || kind === 'failed';
  }

  private async complete(
    mirror: string | undefined,
    key: string,
    path: string,
    commits: string[],
    signal?: AbortSignal,
  ): Promise<string> {
    const held = mirror ? (await folders.commitsIn(mirror)).map(({ name }) => name) : [];
    const [present, missing] = [commits.filter((c) => held.includes(c)), commits.filter((c) => !held.includes(c))];
    if (mirror && missing.length === 0) {
      await folders.markUsed(mirror, commits);
      return mirror;
    }
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    await folders.removeLeftovers(this.root, FETCH_TIMEOUT_MS);
    const offered = [...new Set([...present, ...held])].slice(0, COMMITS_OFFERED);
    const known = mirror && offered.length > 0 ? { mirror, commits: offered } : undefined;
    const grown = await folders.withScratch(this.root, commits[0]?.length ?? 0, known, async (scratch) => {
      await this.fetch(scratch, path, missing, signal);
      if (known) await folders.movePacks(scratch, known.mirror);
      await folders.markUsed(known?.mirror ?? scratch, commits);
      return known?.mirror ?? folders.promote(scratch, key);
    });
    return trim(grown, commits, this.maxBytes);
  }

  /** Git has no limit on what it takes in, so it is watched. */
  private async fetch(scratch: string, path: string, commits: string[], signal?: AbortSignal): Promise<void> {
    const deadline = Date.now() + FETCH_TIMEOUT_MS;
    const checkLimits = async (): Promise<void> => {
      if ((await folders.sizeOf(scratch)).bytes > this.maxBytes) throw new MirrorError('tooLarge');
      const { bavail, bsize } = await statfs(this.root);
      if (bavail * bsize < RESERVE_BYTES) throw new MirrorError('diskFull');
      if (Date.now() > deadline) throw new MirrorError('slow');
    };
    await checkLimits();
    const overLimit = new AbortController();
    const watch = setInterval(() => checkLimits().catch((error: unknown) => overLimit.abort(error)), WATCH_INTERVAL_MS);
    const options = ['--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--no-write-fetch-head'];
    const stop = AbortSignal.any(signal ? [signal, overLimit.signal] : [overLimit.signal]);
    try {
      await askRemote(this.options.remote, path, scratch, (url) => ['fetch', ...options, url, ...commits], stop);
    } finally {
      clearInterval(watch);
    }
    await checkLimits();
  }
}
