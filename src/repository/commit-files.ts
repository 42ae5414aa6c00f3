import { decodeText } from '../config/decode-text.js';
import { once } from '../config/once.js';
import { gitBytes } from './git.js';
import type { Repository } from './repository.js';

interface Entry {
  isReadable: boolean;
  blob: string;
}

export interface CommitFiles extends Repository {
  list(): Promise<readonly string[]>;
  readBytes(path: string): Promise<Buffer | undefined>;
}

type RunGit = (args: string[], call?: { input?: string; mayExitWith1?: boolean }) => Promise<Buffer>;

interface Limits {
  /** A larger file is listed, and cannot be read. */
  maxBytes?: number;
  /** A mirror has no attributes, and an object that it lacks is damage. A clone may be partial. */
  isMirror?: boolean;
}

/** As many as git looks at. */
const SNIFFED_BYTES = 8000;
const PROBLEM = 'git could not read the repository';

/** A commit of a clone or a bare repository. Nothing is checked out, so no hook, filter or link is ever followed. */
export function commitFiles(folder: string, commit: string): CommitFiles {
  return filesAt((args, call) => gitBytes(folder, args, PROBLEM, call?.mayExitWith1, call), commit);
}

export function filesAt(run: RunGit, commit: string, { maxBytes, isMirror }: Limits = {}): CommitFiles {
  const entries = once(() => entriesOf(run, commit, maxBytes));
  const readBlob = blobReader(run);
  const readBytes = async (path: string): Promise<Buffer | undefined> => {
    const entry = (await entries()).get(path);
    if (!entry?.isReadable) return undefined;
    const bytes = await readBlob(entry.blob);
    if (!bytes && isMirror) throw new Error(`The object ${entry.blob} is missing.`);
    return bytes;
  };
  return {
    readBytes,
    async read(path) {
      const bytes = await readBytes(path);
      return bytes && decodeText(bytes);
    },
    list: once(async () => [...(await entries()).keys()]),
    async search(word) {
      // Git would take each line for a word, and the empty one matches everywhere.
      if (!/^[^\0\n]+$/.test(word)) return [];
      const grep = [
        'grep',
        '--no-color',
        '--no-recurse-submodules',
        '--full-name',
        isMirror ? '-lzwIF' : '-lzwF',
        '-e',
        word,
        commit,
        '--',
      ];
      const hits = decodeText(await run(grep, { mayExitWith1: true }))
        .split('\0')
        .filter(Boolean);
      const paths = hits.map((hit) => hit.slice(commit.length + 1));
      if (isMirror) return paths;
      // A clone's attributes can call any file binary, so its content decides.
      const contents = await Promise.all(paths.map(readBytes));
      return paths.filter((_, index) => !contents[index]?.subarray(0, SNIFFED_BYTES).includes(0));
    },
  };
}

async function entriesOf(run: RunGit, commit: string, maxBytes?: number): Promise<Map<string, Entry>> {
  // Asked for sizes, a partial clone would fetch every file.
  const options = maxBytes === undefined ? '-rz' : '-rzl';
  const listing = decodeText(await run(['ls-tree', options, '--full-tree', '--end-of-options', commit]));
  const entries = new Map<string, Entry>();
  for (const [, mode = '', blob = '', size, path = ''] of listing.matchAll(/(\d+) \w+ (\w+) *(\S*)\t([^\0]+)\0/g)) {
    entries.set(path, { isReadable: mode.startsWith('100') && !(Number(size) > (maxBytes ?? 0)), blob });
  }
  return entries;
}

/** The reads of one tick share one run of git. */
function blobReader(run: RunGit): (blob: string) => Promise<Buffer | undefined> {
  let batch: { wanted: Set<string>; read: Promise<Map<string, Buffer>> } | undefined;
  const start = (): NonNullable<typeof batch> => {
    const wanted = new Set<string>();
    const read = new Promise((resolve) => setImmediate(resolve)).then(() => {
      batch = undefined;
      return readBlobs(run, [...wanted]);
    });
    return { wanted, read };
  };
  return async (blob) => {
    batch ??= start();
    batch.wanted.add(blob);
    return (await batch.read).get(blob);
  };
}

async function readBlobs(run: RunGit, blobs: readonly string[]): Promise<Map<string, Buffer>> {
  const output = await run(['cat-file', '--batch'], { input: `${blobs.join('\n')}\n` });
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
