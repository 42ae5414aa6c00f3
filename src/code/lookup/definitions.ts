import type { Declared, Span } from '../syntax/outline.js';
import { literally } from '../words.js';
import type { Import } from './dialect.js';
import type { OpenFile } from './files.js';
import { dialectOf, type Modules } from './modules.js';

export interface Defined extends Span {
  path: string;
  /** As it is called there, which an import may have changed. */
  name: string;
}

const MAX_HOPS = 8;
export const SELF = /^(this|\$this|self|Self|cls|static)$/;

/** A method or a field, as opposed to what a module offers. */
export function isMember({ path, lines, outline }: OpenFile, { start, end }: Span): boolean {
  if (path.endsWith('.go')) return lines[start - 1]?.startsWith('func (') ?? false;
  return outline.definitions.some((outer) => outer.start < start && end <= outer.end);
}

/** Spares a parse. In Go, each file of a package is asked for every name. */
function mayDeclare(text: string, name: string, path: string, level: 'top' | 'any'): boolean {
  if (!text.includes(name) || level === 'any' || !path.endsWith('.go')) return text.includes(name);
  return new RegExp(String.raw`^(?:(?:func|type|var|const) +\(?|[ \t]+(?!\w+[.(]))${literally(name)}(?!\w)`, 'm').test(
    text,
  );
}

/** Follows a name through imports and re-exports. What could be either of two files' is neither's. */
export class Definitions {
  constructor(private readonly modules: Modules) {}

  /** `written` is as the code has it, with dots: `limit`, `config.limit` or `this.limit`. */
  async of(written: string, from: string): Promise<Defined | undefined> {
    const [first = '', name, ...deeper] = written.split('.');
    if (name !== undefined)
      return SELF.test(first) && deeper.length === 0 ? this.declared(name, from, 'any') : this.qualified(written, from);
    const entry = await this.binding(first, from);
    if (entry) return this.through(entry, from, new Set());
    const own = await this.declared(first, from, dialectOf(from)?.hasImplicitThis ? 'any' : 'top');
    return own ?? this.unbound(first, from);
  }

  /** The same, but the file itself is not parsed, and so its own definitions are overlooked. */
  async outside(written: string, from: string): Promise<Defined | undefined> {
    if (written.includes('.')) return this.qualified(written, from);
    const entry = await this.binding(written, from);
    return entry ? this.through(entry, from, new Set()) : this.unbound(written, from);
  }

  async binding(name: string, from: string): Promise<Import | undefined> {
    return (await this.modules.imports(from)).find((entry) => entry.name === name && !entry.isPassedOn);
  }

  async declared(name: string, path: string, level: 'top' | 'any'): Promise<Defined | undefined> {
    const { files } = this.modules;
    const file = mayDeclare((await files.text(path)) ?? '', name, path, level) ? await files.open(path) : undefined;
    const all = file?.outline.definitions.filter((declared) => declared.name === name) ?? [];
    const isTop = (declared: Declared): boolean => file !== undefined && !isMember(file, declared);
    const declared = all.find(isTop) ?? (level === 'any' ? all[0] : undefined);
    return declared && { path, name, start: declared.start, end: declared.end };
  }

  private async qualified(written: string, from: string): Promise<Defined | undefined> {
    const dot = written.lastIndexOf('.');
    const [owner, name] = [written.slice(0, dot), written.slice(dot + 1)];
    const entry = await this.binding(owner, from);
    const target = entry && (await this.modules.target(entry, from));
    if (target?.kind === 'files' && (entry?.imported === '*' || target.isModule)) {
      const offered = await this.inOneOf(target.paths, name, new Set());
      if (offered || !/\.[cm]?[jt]sx?$/.test(from)) return offered;
    }
    // With no import, only a class can be told from a local variable.
    const holder = entry || /^[A-Z]\w*$/.test(owner) ? await this.of(owner, from) : undefined;
    const file = holder && (await this.modules.files.open(holder.path));
    if (!holder || !file) return undefined;
    const member = file.outline.definitions.find(
      (declared) => declared.name === name && declared.start >= holder.start && declared.end <= holder.end,
    );
    return member && { path: file.path, name, start: member.start, end: member.end };
  }

  private async unbound(name: string, from: string): Promise<Defined | undefined> {
    const peer = await this.inOneOf(await this.modules.peers(name, from), name, new Set(), false);
    const opened = (await this.modules.imports(from)).filter((entry) => entry.name === '*' && !entry.isPassedOn);
    return peer ?? this.inOneOf(await this.pathsOf(opened, from), name, new Set());
  }

  private async through(entry: Import, from: string, seen: Set<string>): Promise<Defined | undefined> {
    const target = await this.modules.target(entry, from);
    if (target.kind !== 'files') return undefined;
    const isModule = entry.imported === '*' || target.isModule;
    const defined = await this.inOneOf(target.paths, isModule ? 'default' : entry.imported, seen);
    const [path = ''] = target.paths;
    if (defined || !isModule || this.modules.files.scope.isIgnored(path)) return defined;
    return { path, name: entry.name ?? '', start: 1, end: 1 };
  }

  private async inOneOf(
    paths: readonly string[],
    name: string,
    seen: Set<string>,
    mayHop: boolean = true,
  ): Promise<Defined | undefined> {
    const all = await Promise.all(
      paths.map((path) => (mayHop ? this.offered(name, path, new Set(seen)) : this.declared(name, path, 'top'))),
    );
    const [one, ...others] = all.flatMap((defined) => defined ?? []);
    return others.every(({ path }) => path === one?.path) ? one : undefined;
  }

  private readonly offers = new Map<string, Defined | undefined>();

  private async offered(name: string, path: string, seen: Set<string>): Promise<Defined | undefined> {
    const key = `${name} ${path}`;
    if (this.offers.has(key) || seen.has(key) || seen.size > MAX_HOPS) return this.offers.get(key);
    const defined = await this.findOffered(name, path, seen.add(key));
    this.offers.set(key, defined);
    return defined;
  }

  private async findOffered(name: string, path: string, seen: Set<string>): Promise<Defined | undefined> {
    const dialect = dialectOf(path);
    // In these languages an import is for the file alone.
    if (/\.(go|java|kt|cs|php)$/.test(path)) return this.declared(name, path, path.endsWith('.go') ? 'top' : 'any');
    const imports = await this.modules.imports(path);
    const offer = dialect?.offered?.(name, await this.modules.code(path), path);
    const local = offer?.local ?? name;
    const entry =
      imports.find((each) => each.name === name && each.isPassedOn) ??
      imports.find((each) => each.name === local && !each.isPassedOn);
    if (entry) return this.through(entry, path, seen);
    const own = await this.declared(local, path, 'top');
    if (own || offer) return own ?? (offer && { path, name, start: offer.line, end: offer.line });
    const opened = name === 'default' ? [] : imports.filter((each) => each.name === '*');
    return this.inOneOf(await this.pathsOf(opened, path), name, seen);
  }

  private async pathsOf(entries: readonly Import[], from: string): Promise<string[]> {
    return [...new Set((await Promise.all(entries.map((entry) => this.modules.paths(entry, from)))).flat())];
  }
}
