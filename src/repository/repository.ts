/** The files of a project at one commit. Paths count from its root, with forward slashes. */
export interface Repository {
  /** Undefined for what is not there, is no regular file, or cannot be had. */
  read(path: string): Promise<string | undefined>;
  /** Every path, links and submodules included. Undefined where not all can be had: then nothing is known to be absent. */
  list(): Promise<readonly string[] | undefined>;
  /** The paths of text files that hold a whole word. All of them if `list` answers, and else perhaps only some. */
  search(word: string): Promise<string[]>;
}

/** For a source that has only some of the project's files. */
export function someFiles(read: Repository['read'], search: Repository['search'] = async () => []): Repository {
  return { read, list: async () => undefined, search };
}

export function filesInMemory(texts: ReadonlyMap<string, string>, isWhole: boolean = false): Repository {
  return {
    read: async (path) => texts.get(path),
    list: async () => (isWhole ? [...texts.keys()] : undefined),
    async search(word) {
      const pattern = new RegExp(`(?<!\\w)${word.replace(/\W/g, '\\$&')}(?!\\w)`);
      return [...texts].flatMap(([path, text]) => (pattern.test(text) ? path : []));
    },
  };
}
