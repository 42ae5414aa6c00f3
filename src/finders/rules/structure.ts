import type { CodeNode } from './code-node.js';

// The grammars' names for these things differ but do not clash, so one expression serves every language.
export const FUNCTION =
  /^(function(_declaration|_definition|_expression|_item)|generator_function(_declaration)?|arrow_function|(method|constructor)_(definition|declaration)|func_literal|lambda(_expression)?|(singleton_)?method|anonymous_function|local_function_statement|closure_expression|lambda_literal|secondary_constructor|[gs]etter|anonymous_initializer)$/;
export const BLOCK =
  /^(statement_block|block|statement_list|constructor_body|body_statement|block_body|then|do|compound_statement|switch_(case|default|section|block_statement_group)|(expression|default|type|communication)_case|case_statement|program|module|source_file|compilation_unit|class_body|declaration_list|global_statement|begin|statements|do_group)$/;
export const LOOP =
  /^((for|for_in|enhanced_for|foreach|while|do|do_while|c_style_for)_statement|for_range_loop|(for|while|loop)_expression|while|for)$/;
export const BRANCH = /^(if_statement|if_expression|elif_clause|if|unless|(if|unless)_modifier)$/;
export const TRY = /^try(_with_resources)?_statement$/;
export const CLASS = /^(class(_declaration|_definition)?|abstract_class_declaration|impl_item)$/;
export const VARIABLE = /^(identifier|variable_name|instance_variable|shorthand_property_identifier)$/;
export const MEMBER =
  /^(member(_access)?_expression|attribute|selector_expression|field_(access|expression)|subscript(_expression)?|(index|slice|element_access)_expression|element_reference|array_access)$/;
export const WRAPPER =
  /^((parenthesized|await|as|non_null|satisfies|reference|try|type_assertion|type_conversion|unary)_expression|await|expression_list|parenthesized_statements|spread_element|(list|dictionary)_splat|array|list|tuple)$/;
export const CHOICE = /^(ternary_expression|conditional(_expression)?)$/;

const SHORT_CIRCUIT = /^(&&|\|\||\?\?|and|or)$/;
const CLAUSE =
  /_case$|^case_|^switch_(default|section|rule|block_)|^(catch|except|finally)_clause$|comprehension|^generator_exp/;
const JUMP =
  /^(return|throw|raise|break|continue|goto|exit|die)\b|^(panic!?|os\.Exit|log\.Fatal\w*|sys\.exit|process\.exit|abort)\(/;

/** Innermost first, up to and without the enclosing function. */
export function ancestorsInFunction(node: CodeNode): CodeNode[] {
  const ancestors: CodeNode[] = [];
  for (let at = node.parent; at && !FUNCTION.test(at.kind); at = at.parent) ancestors.push(at);
  return ancestors;
}

export function enclosing(node: CodeNode, kind: RegExp): CodeNode | undefined {
  let at = node.parent;
  while (at && !kind.test(at.kind)) at = at.parent;
  return at;
}

/** The whole file stands in for the function of top-level code. */
export function functionOf(node: CodeNode): CodeNode {
  return enclosing(node, FUNCTION) ?? node.code.root;
}

/** The innermost stretch around the node that runs only on some condition, or else its function. */
export function branchOf(node: CodeNode): CodeNode {
  let at = node;
  for (const parent of ancestorsInFunction(node)) {
    const isShortCircuit =
      /^(binary|boolean)/.test(parent.kind) && SHORT_CIRCUIT.test(parent.field('operator')?.text ?? '');
    const forks = isShortCircuit || [BRANCH, LOOP, CHOICE].some((kind) => kind.test(parent.kind));
    if (forks && at !== parent.field('condition', 'left')) return at;
    if (CLAUSE.test(parent.kind)) return parent;
    at = parent;
  }
  return functionOf(node);
}

export function statementOf(node: CodeNode): CodeNode {
  let at = node;
  while (at.parent && at.parent.kind !== 'ERROR' && !BLOCK.test(at.parent.kind)) at = at.parent;
  return at;
}

export function siblingsAfter(statement: CodeNode): CodeNode[] {
  const siblings = statement.parent?.children ?? [];
  return siblings.filter(({ start }) => start >= statement.end);
}

export function isJump(statement: CodeNode): boolean {
  return !statement.kind.endsWith('_modifier') && JUMP.test(statement.text);
}

/** What stands in front of the body, decorators included. */
export function headOf(node: CodeNode): string {
  const start = node.parent?.kind === 'decorated_definition' ? node.parent.start : node.start;
  return node.code.text.slice(start, node.field('body', 'consequence')?.start ?? node.end);
}

/** The statements that run after the node's own, out of its blocks, until one that jumps. */
export function statementsOnward(node: CodeNode): CodeNode[] {
  const onward: CodeNode[] = [];
  for (const at of [node, ...ancestorsInFunction(node)]) {
    if (LOOP.test(at.kind)) break;
    if (!at.parent || !BLOCK.test(at.parent.kind)) continue;
    for (const statement of siblingsAfter(at)) {
      if (/^(else|rescue|switch_.*|.*_case|case_statement)$/.test(statement.kind)) break;
      onward.push(statement);
      if (isJump(statement)) return onward;
    }
  }
  return onward;
}

/** Rust keeps its tests in the file that they test. */
export function isInInlineTest(node: CodeNode): boolean {
  for (let at = node.parent; at; at = at.parent) {
    if (!/^(function|mod)_item$/.test(at.kind)) continue;
    const lead = node.code.text.slice(Math.max(0, at.start - 200), at.start);
    if (/#\[(cfg\(test\)|(\w+::)?test\b[^\]]*)\]\s*(#\[[^\]]*\]\s*)*$/.test(lead)) return true;
  }
  return false;
}
