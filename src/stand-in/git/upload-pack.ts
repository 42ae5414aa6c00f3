import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { type ObjectStore, pack } from './objects.js';

/** What Gitaly allows too. */
const CONFIG = '[core]\nbare = true\n[uploadpack]\nallowFilter = true\nallowAnySHA1InWant = true\n';

export interface Served {
  objects: ObjectStore;
  /** By full name, as in `refs/heads/main`. */
  refs: ReadonlyMap<string, string>;
  defaultBranch: string;
}

/** Answers fetches with the real `git upload-pack`. Git and the disk are left alone until the first one arrives. */
export class UploadPack {
  private readonly copies = new Map<ObjectStore, { folder: string; written: number }>();
  private readonly inTurn = pLimit(1);

  /** `protocol` is the client's Git-Protocol header. */
  async advertise(served: Served, protocol: string): Promise<Buffer> {
    const refs = await this.run(served, protocol, ['--advertise-refs']);
    return protocol.includes('version=2')
      ? refs
      : Buffer.concat([Buffer.from('001e# service=git-upload-pack\n0000'), refs]);
  }

  answer(served: Served, protocol: string, request: Buffer): Promise<Buffer> {
    return this.run(served, protocol, [], request);
  }

  async close(): Promise<void> {
    await this.inTurn(async () => {
      for (const { folder } of this.copies.values()) await rm(folder, { recursive: true, force: true });
      this.copies.clear();
    });
  }

  private run(served: Served, protocol: string, flags: string[], input?: Buffer): Promise<Buffer> {
    return this.inTurn(async () => {
      const folder = await this.updateCopy(served);
      return git(folder, ['upload-pack', '--stateless-rpc', ...flags, '.'], input, protocol);
    });
  }

  private async updateCopy({ objects, refs, defaultBranch }: Served): Promise<string> {
    const copy = this.copies.get(objects) ?? { folder: await createBare(defaultBranch), written: 0 };
    this.copies.set(objects, copy);
    const fresh = objects.all.slice(copy.written);
    if (fresh.length > 0) await git(copy.folder, ['index-pack', '--stdin'], pack(fresh));
    copy.written += fresh.length;
    await writeFile(join(copy.folder, 'packed-refs'), [...refs].map(([name, id]) => `${id} ${name}\n`).join(''));
    return copy.folder;
  }
}

async function createBare(defaultBranch: string): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'nitless-stand-in-'));
  await mkdir(join(folder, 'objects'));
  await mkdir(join(folder, 'refs'));
  await writeFile(join(folder, 'HEAD'), `ref: refs/heads/${defaultBranch}\n`);
  await writeFile(join(folder, 'config'), CONFIG);
  return folder;
}

function git(folder: string, args: string[], input?: Buffer, protocol = ''): Promise<Buffer> {
  const env = { PATH: process.env.PATH, GIT_DIR: '.', GIT_CONFIG_NOSYSTEM: '1', GIT_PROTOCOL: protocol };
  return new Promise((resolve, reject) => {
    const options = { cwd: folder, env, encoding: 'buffer', maxBuffer: Number.POSITIVE_INFINITY } as const;
    const child = execFile('git', args, options, (error, stdout) => {
      // A refusal, as of an unknown commit, is an ERR line that the client has to get.
      if (error && !stdout.includes('ERR ')) reject(error);
      else resolve(stdout);
    });
    child.stdin?.on('error', () => {
      // Git may end without reading it all. Its exit code tells whether that was a failure.
    });
    child.stdin?.end(input);
  });
}
