import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { once } from '../../config/once.js';
import { splitLines } from '../../diff/hunks.js';
import type { Repository } from '../../repository/repository.js';
import { maskSecrets } from '../secret-scan.js';
import { type Outline, readSyntax } from '../syntax/outline.js';
import { wordPattern } from '../words.js';

/** Secrets are masked. Line n is at index n - 1. */
export interface OpenFile {
  path: string;
  lines: string[];
  outline: Outline;
}

export interface Scope {
  /** Such a file can be the target of an import, but is never shown or searched. */
  isIgnored(path: string): boolean;
  /** Paths that are known to be there, for a repository that cannot list its own. */
  known?: readonly string[];
}

const MAX_CHARACTERS = 300_000;
const MAX_KEPT_CHARACTERS = 40_000_000;
// Where there is no listing, each read is a request, and GitLab allows few searches.
const MAX_BLIND_READS = 200;
const MAX_BLIND_SEARCHES = 3;
/** Up to here, reading a language's files once costs about as much as two searches. */
const MAX_SCANNED = 3000;

export function cached<T>(make: (key: string) => T): (key: string) => T {
  const made = new Map<string, T>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as T;
  };
}

/** Remembers an answer for as long as its question lives. */
export function weakly<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}

/** The folders that hold a path, nearest first. The root is `.`. */
export function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === '.' || folder === path ? ['.'] : [folder, ...foldersAbove(folder)];
}

export function isInside(path: string): boolean {
  return !path.includes('\0') && path.split('/').every((name) => !['', '.', '..'].includes(name));
}

function groupBy(paths: readonly string[], keyOf: (path: string) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of paths) groups.get(keyOf(path))?.push(path) ?? groups.set(keyOf(path), [path]);
  return groups;
}

/** A repository that is asked nothing twice, and only so much. */
export class Files {
  private blindReads = 0;
  private blindSearches = 0;
  private kept = 0;
  private readonly texts = new Map<string, Promise<string | undefined>>();
  private readonly index = once(async () => {
    const listed = await this.repository.list();
    const paths = listed ?? this.scope.known ?? [];
    return {
      isWhole: listed !== undefined,
      paths: new Set(paths),
      byName: groupBy(paths, posix.basename),
      byFolder: groupBy(paths, posix.dirname),
    };
  });

  constructor(
    private readonly repository: Repository,
    readonly scope: Scope,
  ) {}

  /** Only then can a file be known to be absent. */
  async isWhole(): Promise<boolean> {
    return (await this.index()).isWhole;
  }

  /** The first of the paths that is there. */
  async first(candidates: readonly string[]): Promise<string | undefined> {
    const { isWhole, paths } = await this.index();
    for (const path of candidates) {
      if (paths.has(path) || (!isWhole && (await this.text(path)) !== undefined)) return path;
    }
    return undefined;
  }

  async named(name: string): Promise<string[]> {
    return (await this.index()).byName.get(name) ?? [];
  }

  async inFolder(folder: string): Promise<string[]> {
    return (await this.index()).byFolder.get(folder) ?? [];
  }

  readonly foldersEndingIn = cached(
    async (tail): Promise<string[]> =>
      [...(await this.index()).byFolder.keys()].filter((folder) => `/${folder}`.endsWith(`/${tail}`)),
  );

  /** Not masked, and given for ignored files too: it serves to resolve, and is never passed on. */
  text(path: string): Promise<string | undefined> {
    const text = this.texts.get(path) ?? this.fetch(path);
    this.texts.set(path, text);
    return text;
  }

  private async fetch(path: string): Promise<string | undefined> {
    const { isWhole, paths } = await this.index();
    if (!isInside(path) || (!paths.has(path) && (isWhole || ++this.blindReads > MAX_BLIND_READS))) return undefined;
    const text = await this.repository.read(path);
    if (text === undefined || text.length > MAX_CHARACTERS || text.includes('\0')) return undefined;
    this.kept += text.length;
    if (isWhole && this.kept > MAX_KEPT_CHARACTERS) {
      this.texts.clear();
      this.kept = 0;
    }
    return text;
  }

  readonly open = cached(async (path): Promise<OpenFile | undefined> => {
    const text = this.scope.isIgnored(path) ? undefined : await this.text(path);
    if (text === undefined) return undefined;
    // Parsing is synchronous. Without a pause, many files would hold up the receiver and the job's lease.
    await setImmediate();
    const lines = splitLines(await maskSecrets(path, text));
    return { path, lines, outline: readSyntax(path, lines).outline };
  });

  /** Like `search`, among the files with such endings, for one who has many words to look for. */
  async scan(word: string, endings: RegExp): Promise<string[]> {
    const texts = await this.textsWith(endings);
    const pattern = wordPattern(word);
    return (
      texts?.flatMap(([path, text]) => (text?.includes(word) && pattern.test(text) ? path : [])) ?? this.search(word)
    );
  }

  private readonly textsWith = weakly(async (endings: RegExp) => {
    const { isWhole, paths } = await this.index();
    const kin = [...paths].filter((path) => endings.test(path) && !this.scope.isIgnored(path));
    if (!isWhole || kin.length > MAX_SCANNED) return undefined;
    return Promise.all(kin.map(async (path) => [path, await this.text(path)] as const));
  });

  readonly search = cached(async (word): Promise<string[]> => {
    if (!/^[^\n\0]+$/.test(word)) return [];
    if (!(await this.isWhole()) && ++this.blindSearches > MAX_BLIND_SEARCHES) return [];
    return (await this.repository.search(word)).filter((path) => isInside(path) && !this.scope.isIgnored(path));
  });
}
