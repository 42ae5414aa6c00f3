import { createRequire } from 'node:module';
import { Lang, parse, registerDynamicLanguage, type SgNode } from '@ast-grep/napi';
import { scriptsOf } from './components.js';
import { isComponent, type Language, languageOf } from './languages.js';

export type SyntaxNode = SgNode;

const BUILT_IN: Partial<Record<Language, Lang>> = { tsx: Lang.Tsx, typescript: Lang.TypeScript };

const PACKAGED = ['bash', 'c', 'cpp', 'csharp', 'go', 'java', 'kotlin', 'php', 'python', 'ruby', 'rust'];
let areLoaded = false;

/** ast-grep takes one such call in a process. It only maps the libraries: a grammar is read when it first parses. */
function loadGrammars(): void {
  if (areLoaded) return;
  const require = createRequire(import.meta.url);
  registerDynamicLanguage(Object.fromEntries(PACKAGED.map((name) => [name, require(`@ast-grep/lang-${name}`)])));
  areLoaded = true;
}

export interface Syntax {
  language: Language;
  root: SyntaxNode;
}

/** Undefined for a language that we have no grammar for. Of a component, only the scripts are in the tree. */
export function parseFile(path: string, lines: readonly string[]): Syntax | undefined {
  const language = languageOf(path);
  return language && parseAs(isComponent(path) ? scriptsOf(lines).language : language, path, lines);
}

/** Another version of a file whose language is known. */
export function parseAs(language: Language, path: string, lines: readonly string[]): Syntax {
  return { language, root: parseSource(language, isComponent(path) ? scriptsOf(lines).lines : lines) };
}

/** For bare code. A file's text goes through `parseFile`. */
export function parseSource(language: Language, lines: readonly string[]): SyntaxNode {
  if (!BUILT_IN[language]) loadGrammars();
  return parse(BUILT_IN[language] ?? language, `${lines.join('\n')}\n`).root();
}

/** From 1, like every line number outside this folder. */
export function firstLine(node: SyntaxNode): number {
  return node.range().start.line + 1;
}

export function lastLine(node: SyntaxNode): number {
  const { start, end } = node.range();
  return end.column === 0 && end.line > start.line ? end.line : end.line + 1;
}

export function kindOf(node: SyntaxNode | null | undefined): string {
  return String(node?.kind() ?? '');
}

/** The named children, without comments. */
export function partsOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  return node?.namedChildren().filter((part) => !kindOf(part).endsWith('comment')) ?? [];
}

export function nodesOf(root: SyntaxNode, ...kinds: string[]): SyntaxNode[] {
  return root.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
}

/** Stretches that the parser skipped, and tokens that it had to invent, which are empty. */
export function countSyntaxErrors(root: SyntaxNode): number {
  return root.findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$', pattern: '$$ANY' }] } }).length;
}
