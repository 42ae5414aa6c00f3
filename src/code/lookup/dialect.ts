import { posix } from 'node:path';
import { type Files, foldersAbove } from './files.js';
import { isGitIgnored } from './git-ignore.js';

/** One name that an import binds, so that `import { a, b }` is two of these. */
export interface Import {
  specifier: string;
  line: number;
  /** In the importing file. `*` brings in every name, and an import that is there for its effect has none. */
  name?: string;
  /** In the imported file. `*` is the module as a whole. */
  imported: string;
  /** As in `export { a } from`: it is offered to others and not bound here. */
  isPassedOn?: boolean;
}

export type Target =
  /** Several for a package. `isModule`: the imported name is the file itself, not something in it. */
  | { kind: 'files'; paths: string[]; isModule?: boolean }
  | { kind: 'external' }
  | { kind: 'unknown' }
  /** It can only mean a file of the repository, and there is none. */
  | { kind: 'missing' };

/** How one language's files reach each other. */
export interface Dialect {
  endings: RegExp;
  /** Its comments and, in the group `text`, those strings that may hold a specifier. */
  noise: RegExp;
  /** A method can be called with nothing before its name. */
  hasImplicitThis?: boolean;
  /** `code` has its comments blanked. */
  imports(code: string): Import[];
  resolve(entry: Import, from: string, files: Files): Promise<Target>;
  /** The files whose definition of a name would be visible with no import of it. */
  peers?(name: string, from: string, files: Files): Promise<string[]>;
  /** Where a file offers a name that is not that of a definition, and what it calls the thing itself. */
  offered?(name: string, code: string, path: string): { line: number; local?: string } | undefined;
}

export const EXTERNAL: Target = { kind: 'external' };
export const UNKNOWN: Target = { kind: 'unknown' };

export const C_NOISE =
  /\/\/.*|\/\*[\s\S]*?\*\/|"""[\s\S]*?"""|`[^`]*`|(?<text>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/g;
export const HASH_NOISE = /#.*|"""[\s\S]*?"""|'''[\s\S]*?'''|(?<text>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/g;

export function found(paths: string | readonly string[] | undefined): Target | undefined {
  const all = [paths ?? []].flat();
  return all.length > 0 ? { kind: 'files', paths: all } : undefined;
}

export function beside(path: string, relative: string): string {
  return posix.join(posix.dirname(path), relative);
}

export function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

/** The named groups of each match, with its line. */
export function matches(code: string, pattern: RegExp): [Partial<Record<string, string>>, number][] {
  let [line, next] = [1, code.indexOf('\n')];
  return [...code.matchAll(pattern)].map(({ groups, index }) => {
    for (; next >= 0 && next < index; next = code.indexOf('\n', next + 1)) line += 1;
    return [{ ...groups }, line];
  });
}

/** Reads `a, b as c` and `a, b: c`. */
export function bindingsIn(list: string): { imported: string; name: string }[] {
  return list.split(',').flatMap((item) => {
    const [, imported, name] = /^\s*(?:type\s+)?([\w$]+|\*)(?:(?:\s+as\s|\s*:)\s*([\w$]+))?/.exec(item) ?? [];
    return imported ? { imported, name: name ?? imported } : [];
  });
}

/** Missing, unless a build could write it: it looks generated, git ignores it, or it lies in a submodule or link. */
export async function absent(path: string, files: Files): Promise<Target> {
  const mayBeBuilt = /(^|[/._-])(gen|generated|dist|build|out|target|pb2?|version|node_modules)([/._-]|$)|(^|\/)[.$+]/i;
  if (!(await files.isWhole()) || mayBeBuilt.test(path) || files.scope.isIgnored(path)) return UNKNOWN;
  if (await files.first(foldersAbove(path))) return UNKNOWN;
  return (await isGitIgnored(path, (each) => files.text(each))) ? UNKNOWN : { kind: 'missing' };
}
