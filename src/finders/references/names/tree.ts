import { cached } from '../../../code/lookup/files.js';
import { skipReasonByFolder } from '../../../code/skip-rules.js';
import { isTestPath } from '../../../code/syntax/languages.js';
import type { Repository } from '../../../repository/repository.js';
import { type Text, textOf } from './text.js';

const MAX_CHARACTERS = 1_000_000;
const MAX_FILES = 400;

/** Tests name what is not there on purpose, and samples belong to other projects. */
export function isProduct(path: string): boolean {
  return (
    !isTestPath(path) &&
    !skipReasonByFolder(path) &&
    !/(^|\/)(examples?|samples?|docs?|(__)?mocks(__)?|cypress)\/|\.(stories|min)\./.test(path)
  );
}

/** A commit, as far as its files are known. */
export class Tree {
  constructor(
    private readonly repository: Repository,
    readonly paths: readonly string[],
    readonly isWhole: boolean,
  ) {}

  readonly read = cached(async (path): Promise<Text | undefined> => {
    const source = await this.repository.read(path);
    return source === undefined || source.length > MAX_CHARACTERS ? undefined : textOf(path, source);
  });

  readonly search = cached((word): Promise<string[]> => this.repository.search(word));

  /** Undefined if they are too many or one cannot be had, as that one may hold the name. */
  async readAll(paths: readonly string[]): Promise<Text[] | undefined> {
    if (paths.length > MAX_FILES) return undefined;
    const texts = await Promise.all(paths.map(this.read));
    return texts.every((text) => text !== undefined) ? texts : undefined;
  }

  async readSome(paths: readonly string[]): Promise<Text[]> {
    const texts = await Promise.all(paths.slice(0, MAX_FILES).map(this.read));
    return texts.filter((text) => text !== undefined);
  }
}
