import { createHash, randomUUID } from 'node:crypto';
import { deflateSync } from 'node:zlib';

export const SUBMODULE_MODE = '160000';
const FOLDER_MODE = '40000';
const PACK_TYPES = { commit: 1, tree: 2, blob: 3 } as const;

export interface GitObject {
  type: keyof typeof PACK_TYPES;
  id: string;
  body: Buffer;
}

interface File {
  path: string;
  mode: string;
  content: Buffer;
}

type Folder = Map<string, Folder | File>;

export function sha1(text: string | Buffer): string {
  return createHash('sha1').update(text).digest('hex');
}

export function gitObject(type: GitObject['type'], body: Buffer): GitObject {
  return { type, body, id: createHash('sha1').update(`${type} ${body.length}\0`).update(body).digest('hex') };
}

/** The random message keeps two commits of the same files in the same second apart. */
export function commitObject(treeId: string, parentId: string | undefined): GitObject {
  const signature = `Stand-in <stand-in@example.com> ${Math.floor(Date.now() / 1000)} +0000`;
  const headers = [`tree ${treeId}`, parentId && `parent ${parentId}`, `author ${signature}`, `committer ${signature}`];
  return gitObject('commit', Buffer.from(`${headers.filter(Boolean).join('\n')}\n\nChange ${randomUUID()}\n`));
}

/** Git's objects by id, in the order in which they were first seen. */
export class ObjectStore {
  private readonly byId = new Map<string, GitObject>();
  private readonly blobIds = new WeakMap<File, string>();

  get all(): GitObject[] {
    return [...this.byId.values()];
  }

  add(object: GitObject): string {
    if (!this.byId.has(object.id)) this.byId.set(object.id, object);
    return object.id;
  }

  /** Returns the id of the top folder. */
  addFiles(files: Iterable<File>): string {
    const root: Folder = new Map();
    for (const file of files) {
      const names = file.path.split('/');
      const name = names.pop() ?? '';
      names.reduce(subfolder, root).set(name, file);
    }
    return this.addFolder(root);
  }

  private addFolder(folder: Folder): string {
    // Git sorts by bytes, and a folder as if its name ended in a slash.
    const entries = [...folder].map(([name, entry]) => ({ name: asBytes(name), entry }));
    const body = entries
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .map(({ name, entry }) =>
        entry instanceof Map
          ? treeEntry(FOLDER_MODE, name.slice(0, -1), this.addFolder(entry))
          : treeEntry(entry.mode, name, this.addFile(entry)),
      );
    return this.add(gitObject('tree', Buffer.from(body.join(''), 'latin1')));
  }

  private addFile(file: File): string {
    if (file.mode === SUBMODULE_MODE) return /\b[0-9a-f]{40}\b/.exec(String(file.content))?.[0] ?? sha1(file.content);
    const id = this.blobIds.get(file) ?? this.add(gitObject('blob', file.content));
    this.blobIds.set(file, id);
    return id;
  }
}

/** A pack file without deltas, as `git index-pack` takes it. */
export function pack(objects: GitObject[]): Buffer {
  const header = Buffer.from('PACK\0\0\0\x02\0\0\0\0');
  header.writeUInt32BE(objects.length, 8);
  // With the default, each of thousands of small results would hold on to 16 KB.
  const entries = objects.flatMap((object) => [packHeader(object), deflateSync(object.body, { chunkSize: 1024 })]);
  const body = Buffer.concat([header, ...entries]);
  return Buffer.concat([body, Buffer.from(sha1(body), 'hex')]);
}

/** The type and four bits of the size, then seven bits to a byte. A set top bit says that more follows. */
function packHeader({ type, body }: GitObject): Buffer {
  const bytes = [(PACK_TYPES[type] << 4) | (body.length & 0x0f)];
  for (let size = body.length >>> 4; size > 0; size >>>= 7) bytes.push(size & 0x7f);
  return Buffer.from(bytes.map((byte, index) => (index < bytes.length - 1 ? byte | 0x80 : byte)));
}

function subfolder(parent: Folder, name: string): Folder {
  const known = parent.get(`${name}/`);
  const folder: Folder = known instanceof Map ? known : new Map();
  parent.set(`${name}/`, folder);
  return folder;
}

function treeEntry(mode: string, name: string, id: string): string {
  return `${mode} ${name}\0${Buffer.from(id, 'hex').toString('latin1')}`;
}

/** One character for each byte of the text's UTF-8. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}
