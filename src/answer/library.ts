import { isInside } from '../code/lookup/files.js';
import { Lookups } from '../code/lookup/lookups.js';
import { maskSecrets } from '../code/secret-scan.js';
import { loadSourceFile, loadUnchangedFile, type SourceFile } from '../code/source-file.js';
import { isTestPath } from '../code/syntax/languages.js';
import { wordsIn } from '../code/syntax/lexemes.js';
import { pathChooser } from '../team/ignore.js';
import { excerptsOfFile, excerptsOfProse, lineIn, textOfExcerpt } from './excerpts.js';
import { excerptsOfLog } from './log-excerpts.js';
import type { Excerpt, Sources } from './question.js';

const MAX_FILES = 40;
/** GitLab allows a user 30 a minute. */
const MAX_SEARCHES = 6;
const FILES_PER_SEARCH = 5;
const IMPORTS_PER_FILE = 5;
const NAMES_PER_FILE = 30;

interface Opened {
  file: SourceFile;
  excerpts: Excerpt[];
}

/** The read-only tools, for the length of one answer. Each reads a thing once, and only so many. */
export class Library {
  private readonly files = new Map<string, Opened>();
  private readonly searches = new Map<string, string[] | undefined>();
  private readonly issues = new Map<number, Excerpt[]>();
  private logs: ReturnType<typeof excerptsOfLog>[] | undefined;

  private readonly lookups: Lookups;
  private readonly isIgnored: (path: string) => boolean;

  constructor(private readonly sources: Sources) {
    const { change, ignore = [] } = sources;
    const choose = pathChooser(ignore);
    this.isIgnored = (path) => choose(path).reason !== undefined;
    const known = change.files.flatMap(({ path, status }) => (status === 'deleted' ? [] : path));
    this.lookups = new Lookups(change.head, { isIgnored: this.isIgnored, known });
  }

  /** Of everything that has been read. */
  get excerpts(): Excerpt[] {
    return [...[...this.files.values()].flatMap(({ excerpts }) => excerpts), ...[...this.issues.values()].flat()];
  }

  async readFile(path: string): Promise<Excerpt[]> {
    if (isInside(path) && !this.files.has(path) && this.files.size < MAX_FILES && !this.isIgnored(path)) {
      const { change } = this.sources;
      const diff = change.files.find((changed) => changed.path === path);
      const file = await (diff ? loadSourceFile(diff, change) : loadUnchangedFile(path, change));
      this.files.set(path, {
        file,
        excerpts: file.lines.some((line) => line.includes('\0')) ? [] : excerptsOfFile(file),
      });
    }
    return this.files.get(path)?.excerpts ?? [];
  }

  async readImportsOf(path: string): Promise<void> {
    const imports = await this.lookups.importsOf(path, (_, index) => index < NAMES_PER_FILE);
    const paths = imports.flatMap(({ target }) => (target.kind === 'files' ? target.paths.slice(0, 1) : []));
    for (const imported of [...new Set(paths)].slice(0, IMPORTS_PER_FILE)) await this.readFile(imported);
  }

  async search(words: string): Promise<Excerpt[]> {
    const wanted = words.toLowerCase();
    if (wanted.length < 3) return [];
    if (!this.searches.has(wanted) && this.searches.size < MAX_SEARCHES)
      this.searches.set(wanted, await this.sources.search(words));
    const paths =
      this.searches
        .get(wanted)
        ?.filter((path) => !this.isIgnored(path))
        .toSorted((a, b) => Number(isTestPath(a)) - Number(isTestPath(b))) ?? [];
    for (const path of paths.slice(0, FILES_PER_SEARCH)) await this.readFile(path);
    return this.excerpts.filter((excerpt) => textOfExcerpt(excerpt).toLowerCase().includes(wanted));
  }

  /** True only if a search has run, and found the word nowhere. */
  lacks(word: string): boolean {
    return this.searches.get(word.toLowerCase())?.length === 0;
  }

  async findDefinition(name: string): Promise<Excerpt[]> {
    const resolved = await this.resolve(name);
    if (resolved.length > 0) return resolved;
    if (this.definitionsOf(name).length === 0) await this.search(name);
    return this.definitionsOf(name);
  }

  /** What the name means in the first file, of those that have been read, that uses it. */
  private async resolve(name: string): Promise<Excerpt[]> {
    for (const { file } of [...this.files.values()]) {
      const written = file.lines
        .flatMap((line) => line.match(/[\w$]+(?:\.[\w$]+)*/g) ?? [])
        .find((dotted) => dotted.split('.').at(-1) === name);
      const defined = written && (await this.lookups.definitionOf(written, file.path));
      if (defined) return (await this.readFile(defined.path)).filter((excerpt) => lineIn(excerpt, defined.start));
    }
    return [];
  }

  /** Among the files that have been read. */
  definitionsOf(name: string): Excerpt[] {
    return [...this.files.values()].flatMap(({ file, excerpts }) =>
      excerpts.filter((excerpt) =>
        file.outline.definitions.some((declared) => declared.name === name && lineIn(excerpt, declared.start)),
      ),
    );
  }

  /** The constants and helpers of its own file that an excerpt uses. */
  neighboursUsedBy(excerpt: Excerpt): Excerpt[] {
    const used = [...new Set(wordsIn(textOfExcerpt(excerpt)))].flatMap((name) => this.definitionsOf(name));
    return [...new Set(used)].filter((other) => other !== excerpt && other.origin === excerpt.origin).slice(0, 2);
  }

  async readLogs(): Promise<ReturnType<typeof excerptsOfLog>> {
    this.logs ??= ((await this.sources.readLogs?.()) ?? []).map(excerptsOfLog);
    return { errors: this.logs.flatMap(({ errors }) => errors), rest: this.logs.flatMap(({ rest }) => rest) };
  }

  async readIssue(iid: number): Promise<Excerpt[]> {
    if (!this.issues.has(iid) && this.sources.linkedIssues.includes(iid)) {
      const text = await maskSecrets('issue', (await this.sources.readIssue(iid)) ?? '');
      this.issues.set(iid, excerptsOfProse({ kind: 'issue', iid }, text));
    }
    return this.issues.get(iid) ?? [];
  }
}
