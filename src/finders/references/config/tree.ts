import { posix } from 'node:path';
import { foldersAbove } from '../../../code/lookup/files.js';
import type { Repository } from '../../../repository/repository.js';
import { readYaml, type YamlValue } from './yaml-value.js';

/** A larger file is data, and slow to parse. */
const MAX_CHARACTERS = 500_000;

const USUAL_PATHS = ['.gitlab-ci.yml', 'Dockerfile', 'compose.yaml', 'docker-compose.yml'];

export const isYaml = (path: string): boolean => /\.ya?ml$/.test(path);

/** Where a file may be broken or incomplete on purpose. */
export const isSample = (path: string): boolean =>
  /(^|[/_.-])(tests?|specs?(?=\/)|test-?data|fixtures?|invalid|broken|malformed|bad|corrupt|snippets?)[/_.-]/i.test(
    path,
  );

/** The project on one side of a change. Each file is read and parsed once. */
export class Tree {
  private readonly texts = new Map<string, Promise<string | undefined>>();
  private readonly parsed = new Map<string, YamlValue[]>();
  private index?: { files: Set<string>; folders: Set<string> };

  constructor(
    readonly repository: Repository,
    /** Undefined where nothing is known to be absent. */
    readonly paths: readonly string[] | undefined,
    /** What the change tells of this side, which is all there is to go by without `paths`. */
    private readonly told: { present: string[]; absent: string[] },
  ) {}

  /** Every path, or else those of the change and those where configuration usually is. */
  get likelyPaths(): readonly string[] {
    return this.paths ?? [...new Set([...this.told.present, ...USUAL_PATHS])];
  }

  async read(path: string): Promise<string | undefined> {
    if (this.lacks(path)) return undefined;
    if (!this.texts.has(path)) this.texts.set(path, this.repository.read(path));
    const text = await this.texts.get(path);
    return text !== undefined && text.length <= MAX_CHARACTERS ? text.replace(/^\uFEFF/, '') : undefined;
  }

  async yaml(path: string): Promise<YamlValue[]> {
    const documents = this.parsed.get(path) ?? readYaml(path, (await this.read(path)) ?? '');
    this.parsed.set(path, documents);
    return documents;
  }

  /** Certainly neither a file nor a folder. What lies outside, behind a link or in a submodule is unknown. */
  lacks(written: string): boolean {
    const path = posix.normalize(written).replace(/\/$/, '');
    if (!this.paths) return this.told.absent.includes(path);
    if (/^(\/|\.\.|\.$|\.git(\/|$))/.test(path)) return false;
    this.index ??= { files: new Set(this.paths), folders: new Set(this.paths.flatMap(foldersAbove)) };
    const { files, folders } = this.index;
    return !folders.has(path) && ![path, ...foldersAbove(path)].some((each) => files.has(each));
  }
}
