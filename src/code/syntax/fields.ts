import type { Language } from './languages.js';
import { kindOf, partsOf, type SyntaxNode } from './parse.js';

type Finder = (node: SyntaxNode) => SyntaxNode | null | undefined;

function child(node: SyntaxNode, kind: RegExp): SyntaxNode | undefined {
  return partsOf(node).find((part) => kind.test(kindOf(part)));
}

function after(node: SyntaxNode, token: string): SyntaxNode | undefined {
  const parts = node.children().filter((part) => !kindOf(part).endsWith('comment'));
  const next = parts.find((_, index) => parts[index - 1]?.kind() === token);
  return next?.isNamed() ? next : undefined;
}

const OPERATION = /^(assignment|multiplicative_expression)$/;
const KOTLIN: Record<string, Finder> = {
  name: (node) =>
    /_declaration$|^type_alias$/.test(kindOf(node))
      ? child(child(node, /^variable_declaration$/) ?? node, /^(simple|type)_identifier$/)
      : undefined,
  parameters: (node) => child(node, /^function_value_parameters$/),
  arguments: (node) => child(child(node, /^call_suffix$/) ?? node, /^value_arguments$/),
  left: (node) => (OPERATION.test(kindOf(node)) ? partsOf(node)[0] : undefined),
  right: (node) => (OPERATION.test(kindOf(node)) ? partsOf(node)[1] : undefined),
  condition: (node) => (/^(if_expression|(do_)?while_statement)$/.test(kindOf(node)) ? after(node, '(') : undefined),
  consequence: (node) => (node.is('if_expression') ? after(node, ')') : undefined),
  alternative: (node) => after(node, 'else'),
  body: (node) => (node.is('if_expression') ? undefined : child(node, /^(function|control_structure)_body$/)),
};

/** C wraps a name in one declarator for each `*`, `[]` and `()`. Outermost first. */
function declaratorsOf(node: SyntaxNode): SyntaxNode[] {
  const inner = kindOf(node) === 'reference_declarator' ? partsOf(node)[0] : node.field('declarator');
  return inner ? [inner, ...declaratorsOf(inner)] : [];
}

const C: Record<string, Finder> = {
  name(node) {
    let name = declaratorsOf(node).at(-1);
    for (let inner = name?.field('name'); inner; inner = inner.field('name')) name = inner;
    return name && !kindOf(name).endsWith('declarator') ? name : undefined;
  },
  parameters: (node) => declaratorsOf(node).flatMap((each) => each.field('parameters') ?? [])[0],
};

const FINDERS: Partial<Record<Language, Record<string, Finder>>> = {
  kotlin: KOTLIN,
  c: C,
  cpp: C,
  bash: { consequence: (node) => after(node, 'then') },
};

/** A part of a node, under the name that most grammars give it, also where its own grammar gives it none. */
export function fieldOf(language: Language | undefined, node: SyntaxNode, name: string): SyntaxNode | undefined {
  return node.field(name) ?? (language && FINDERS[language]?.[name]?.(node)) ?? undefined;
}
