import csharp from '@ast-grep/lang-csharp';
import go from '@ast-grep/lang-go';
import java from '@ast-grep/lang-java';
import php from '@ast-grep/lang-php';
import python from '@ast-grep/lang-python';
import ruby from '@ast-grep/lang-ruby';
import rust from '@ast-grep/lang-rust';
import { Lang, parse, registerDynamicLanguage, type SgNode } from '@ast-grep/napi';
import { scriptsOf } from './components.js';
import { isComponent, type Language, languageOf } from './languages.js';

export type SyntaxNode = SgNode;

// ast-grep, which wraps tree-sitter, takes this call once in a process.
registerDynamicLanguage({ csharp, go, java, php, python, ruby, rust });

const BUILT_IN: Partial<Record<Language, Lang>> = { tsx: Lang.Tsx, typescript: Lang.TypeScript };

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

/** Stretches that the parser skipped, and tokens that it had to invent, which are empty. */
export function countSyntaxErrors(root: SyntaxNode): number {
  return root.findAll({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$', pattern: '$$ANY' }] } }).length;
}
