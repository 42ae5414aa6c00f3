import { cached, isInside } from '../../../code/lookup/files.js';
import { firstLine, lastLine, parseSource, type SyntaxNode } from '../../../code/syntax/parse.js';
import { splitLines } from '../../../diff/hunks.js';
import type { Repository } from '../../../repository/repository.js';
import { type Diagnostic, isPython } from './diagnostic.js';

/** A Python file on one side of the change. Secrets are not masked, so only names may be quoted from it. */
export interface Module {
  path: string;
  text: string;
  lines: string[];
  root(): SyntaxNode;
}

export type OpenModule = (path: string) => Promise<Module | undefined>;

/** A diagnostic, with the innermost node at which it starts. */
export interface Site extends Diagnostic {
  module: Module;
  node: SyntaxNode;
}

const MAX_CHARACTERS = 300_000;

export function modulesOf(repository: Repository): OpenModule {
  return cached(async (path) => {
    const isSource = isPython(path.replace(/\.pyi$/, '.py')) && isInside(path) && !path.includes('\\');
    const text = isSource ? await repository.read(path) : undefined;
    if (text === undefined || text.length > MAX_CHARACTERS) return undefined;
    const lines = splitLines(text);
    let tree: SyntaxNode | undefined;
    return { path, text, lines, root: () => (tree ??= parseSource('python', lines)) };
  });
}

export async function openAll(paths: Iterable<string>, open: OpenModule): Promise<Module[]> {
  const modules: (Module | undefined)[] = [];
  for (const path of new Set(paths)) modules.push(await open(path));
  return modules.filter((module) => module !== undefined);
}

function innermost(node: SyntaxNode, line: number, column: number): SyntaxNode {
  const child = node.children().find((each) => {
    const { start, end } = each.range();
    return (start.line - line || start.column - column) <= 0 && (end.line - line || end.column - column) > 0;
  });
  return child ? innermost(child, line, column) : node;
}

export async function sitesOf(diagnostics: readonly Diagnostic[], open: OpenModule): Promise<Site[]> {
  const sites: Site[] = [];
  for (const found of diagnostics) {
    const module = await open(found.path);
    if (module) sites.push({ ...found, module, node: innermost(module.root(), found.line - 1, found.column) });
  }
  return sites;
}

export function enclosing(node: SyntaxNode, kind: string): SyntaxNode | undefined {
  return node.ancestors().find((each) => each.kind() === kind);
}

export function holds(outer: SyntaxNode, inner: SyntaxNode): boolean {
  return firstLine(outer) <= firstLine(inner) && lastLine(inner) <= lastLine(outer);
}

/** The definitions of a name, as a function or a class. */
export function definitionsIn(module: Module, name: string): SyntaxNode[] {
  if (!new RegExp(String.raw`\b(def|class)\s+${name}\b`).test(module.text)) return [];
  const any = [{ kind: 'function_definition' }, { kind: 'class_definition' }];
  return module.root().findAll({ rule: { any, has: { field: 'name', regex: `^${name}$` } } });
}

const PLAIN_DECORATOR =
  /^@(\w+\.)?(staticmethod|classmethod|abstractmethod|override|final|dataclass|total_ordering|contextmanager)\b/;

/** Pyright takes a decorator from a package to change nothing, though it may add members or pass arguments. */
export function isTransformed(definition: SyntaxNode): boolean {
  const decorators = definition.prevAll().filter((each) => each.kind() === 'decorator');
  const isWrapped = decorators.some((each) => !PLAIN_DECORATOR.test(each.text()));
  return isWrapped || /\bmetaclass\s*=(?!\s*(abc\.)?ABCMeta)/.test(definition.field('superclasses')?.text() ?? '');
}

const OTHER_SETUP = /version|\bPY_?\d|\bPY\w*[23]|platform|os\.name|TYPE_CHECKING|\b(hasattr|locals|globals)\(/;

/** Whether the code reckons with this error, or runs only on some versions or platforms. */
export function isExpected(node: SyntaxNode, error: string): boolean {
  const names = new RegExp(String.raw`\b(${error})\b`);
  return node.ancestors().some((outer) => {
    const header = outer.children().filter((each) => each.kind() !== 'block');
    if (outer.kind() === 'try_statement')
      return header.some((clause) => !holds(clause, node) && names.test(clause.child(1)?.text() ?? ''));
    if (outer.kind() === 'with_statement') return header.some((each) => /raises|suppress/i.test(each.text()));
    if (outer.kind() === 'if_statement' || outer.kind() === 'elif_clause')
      return OTHER_SETUP.test(outer.field('condition')?.text() ?? '');
    return outer.kind() === 'conditional_expression' && OTHER_SETUP.test(outer.text());
  });
}
