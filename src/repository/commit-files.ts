import { decodeText } from '../config/decode-text.js';
import { once } from '../config/once.js';
import { git, gitBytes } from './git.js';
import type { Repository } from './repository.js';

interface Entry {
  isFile: boolean;
  blob: string;
}

export interface CommitFiles extends Repository {
  list(): Promise<readonly string[]>;
  readBytes(path: string): Promise<Buffer | undefined>;
}

const PROBLEM = 'git could not read the repository';

/** A commit of a clone or a bare repository. Nothing is checked out, so no hook, filter or link is ever followed. */
export function commitFiles(folder: string, commit: string): CommitFiles {
  const entries = once(() => entriesOf(folder, commit));
  const readBlob = blobReader(folder);
  const readBytes = async (path: string): Promise<Buffer | undefined> => {
    const entry = (await entries()).get(path);
    return entry?.isFile ? readBlob(entry.blob) : undefined;
  };
  return {
    readBytes,
    async read(path) {
      const bytes = await readBytes(path);
      return bytes && decodeText(bytes);
    },
    list: once(async () => [...(await entries()).keys()]),
    async search(word) {
      const grep = ['grep', '--no-color', '--no-recurse-submodules', '--full-name', '-lzwIF', '-e', word, commit, '--'];
      const hits = (await git(folder, grep, PROBLEM, true)).split('\0').filter(Boolean);
      return hits.map((hit) => hit.slice(commit.length + 1));
    },
  };
}

async function entriesOf(folder: string, commit: string): Promise<Map<string, Entry>> {
  const listing = await git(folder, ['ls-tree', '-rz', '--full-tree', '--end-of-options', commit], PROBLEM);
  const entries = new Map<string, Entry>();
  for (const [, mode = '', blob = '', path = ''] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)) {
    entries.set(path, { isFile: mode.startsWith('100'), blob });
  }
  return entries;
}

/** The reads of one tick share one run of git. */
function blobReader(folder: string): (blob: string) => Promise<Buffer | undefined> {
  let batch: { wanted: Set<string>; read: Promise<Map<string, Buffer>> } | undefined;
  const start = (): NonNullable<typeof batch> => {
    const wanted = new Set<string>();
    const read = new Promise((resolve) => setImmediate(resolve)).then(() => {
      batch = undefined;
      return readBlobs(folder, [...wanted]);
    });
    return { wanted, read };
  };
  return async (blob) => {
    batch ??= start();
    batch.wanted.add(blob);
    return (await batch.read).get(blob);
  };
}

async function readBlobs(folder: string, blobs: readonly string[]): Promise<Map<string, Buffer>> {
  const output = await gitBytes(folder, ['cat-file', '--batch'], PROBLEM, false, `${blobs.join('\n')}\n`);
  const found = new Map<string, Buffer>();
  for (let at = 0; at < output.length; ) {
    const headerEnd = output.indexOf('\n', at);
    const [blob = '', type, size] = output.toString('latin1', at, headerEnd).split(' ');
    at = headerEnd + 1;
    if (type === 'missing') continue;
    found.set(blob, output.subarray(at, at + Number(size)));
    at += Number(size) + 1;
  }
  return found;
}
