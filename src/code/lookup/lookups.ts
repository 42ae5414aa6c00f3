import { splitLines } from '../../diff/hunks.js';
import type { Repository } from '../../repository/repository.js';
import { maskSecrets } from '../secret-scan.js';
import { skipReasonByName } from '../skip-rules.js';
import { type Defined, Definitions } from './definitions.js';
import type { Import, Target } from './dialect.js';
import { Files, type OpenFile, type Scope } from './files.js';
import { Modules } from './modules.js';
import { type Sought, SureUses } from './sure-uses.js';
import { type Use, Uses } from './uses.js';

export type ResolvedImport = Import & { target: Target };

/**
 * The questions that finders and models may ask of one commit. Nothing is read until it is asked for.
 * Answers are bounded, so finding no importer or use does not prove that there is none.
 */
export class Lookups {
  private readonly files: Files;
  /** Its text is not masked. */
  readonly modules: Modules;
  private readonly definitions: Definitions;
  private readonly uses: Uses;

  constructor(repository: Repository, scope: Scope = { isIgnored: (path) => skipReasonByName(path) !== undefined }) {
    this.files = new Files(repository, scope);
    this.modules = new Modules(this.files);
    this.definitions = new Definitions(this.modules);
    this.uses = new Uses(this.modules, this.definitions);
  }

  /** False where only some files can be had, as through GitLab's API. */
  isWhole(): Promise<boolean> {
    return this.files.isWhole();
  }

  /** Masked and outlined. Undefined for what is absent, ignored, binary, very large or outside the repository. */
  read(path: string): Promise<OpenFile | undefined> {
    return this.files.open(path);
  }

  /** The files that hold a whole word. */
  search(word: string): Promise<string[]> {
    return this.files.search(word);
  }

  /** `isWanted` saves the requests that resolving the others could take. */
  async importsOf(
    path: string,
    isWanted: (entry: Import, index: number) => boolean = () => true,
  ): Promise<ResolvedImport[]> {
    const resolved: ResolvedImport[] = [];
    for (const entry of (await this.modules.imports(path)).filter(isWanted)) {
      const [specifier = ''] = splitLines(await maskSecrets(path, entry.specifier));
      resolved.push({ ...entry, specifier, target: await this.modules.target(entry, path) });
    }
    return resolved;
  }

  importersOf(path: string): Promise<string[]> {
    return this.uses.importersOf(path);
  }

  /** What a name means in a file. It may have dots, as in `config.limit` or `this.limit`. */
  definitionOf(name: string, from: string): Promise<Defined | undefined> {
    return this.definitions.of(name, from);
  }

  /** The lines that use a definition. Imports of it, comments and namesakes are left out. */
  usesOf(defined: Defined): Promise<Use[]> {
    return this.uses.of(defined);
  }

  /** Only those that can mean nothing else, and cheap enough to ask of every definition in a change. */
  sureUsesOf(sought: Sought): Promise<Use[]> {
    return new SureUses(this.modules, this.definitions, this.uses).of(sought);
  }
}
