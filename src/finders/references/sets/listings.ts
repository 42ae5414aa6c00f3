import { kindOf, partsOf, type SyntaxNode } from '../../../code/syntax/parse.js';
import { nodesIn } from './closed-sets.js';

/** A switch or a table, with all that it tells apart. A default, a guard or a spread is a label like any other. */
export interface Listing {
  node: SyntaxNode;
  sort: 'switch' | 'table';
  labels: string[];
}

const ARM =
  /^(switch_(case|default|section|expression_arm|rule|block_statement_group)|(expression|default)_case|case_(clause|statement)|default_statement|match_(arm|conditional_expression|default_expression)|when(_entry)?|else)$/;
const TABLE = /^(object|dictionary|hash|literal_value|array_creation_expression)$/;
const AFTER_LABEL = /^(:|->|=>|then)$/;

export function listingsWith(root: SyntaxNode, word: string): Listing[] {
  return nodesIn(root, (node) => !node.text().includes(word)).flatMap((node): Listing | [] => {
    const parts = partsOf(node);
    if (TABLE.test(kindOf(node))) return { node, sort: 'table', labels: parts.flatMap(labelsOf) };
    if (kindOf(node) === 'argument_list' && /^(Immutable)?Map\.of\(/.test(node.parent()?.text() ?? '')) {
      return { node, sort: 'table', labels: parts.filter((_, at) => at % 2 === 0).map((key) => key.text()) };
    }
    if (parts.some((part) => kindOf(part) === 'elif_clause')) return { node, sort: 'switch', labels: comparedIn(node) };
    const arms = parts.filter((part) => ARM.test(kindOf(part)));
    return arms.length > 0 ? { node, sort: 'switch', labels: arms.flatMap(labelsOf) } : [];
  });
}

function labelsOf(arm: SyntaxNode): string[] {
  const children = arm.children().filter((child) => !kindOf(child).endsWith('comment'));
  const end = children.findIndex((child) => AFTER_LABEL.test(kindOf(child)));
  const head = (end < 0 ? children : children.slice(0, end)).map((child) => child.text()).join(' ');
  return head
    .replace(/^(case|when)\s+|^\[(.*)\]$/g, '$2')
    .replace(/(?<=\w)\s*(\([^()]*\)|\{[^{}]*\})/g, '')
    .split(/[,|]/)
    .map((label) => label.trim());
}

/** Python's chain of `if` and `elif`. */
function comparedIn(chain: SyntaxNode): string[] {
  return [chain, ...partsOf(chain).filter((part) => /^(elif|else)_clause$/.test(kindOf(part)))].map(
    (clause) => /^[\w.]+ (?:==|is) (\S+)$/.exec(clause.field('condition')?.text() ?? '')?.[1] ?? '',
  );
}

const FAILS = /^(throw|raise|panic|abort|assert|unreachable)/;

const NESTING =
  /(block|statement|statement_list|statements|switch_body|switch_expression|match_expression|else_clause)$/;

/** Whether the code goes on after a switch, and so may deal with what the switch passes over. */
export function hasFallback(node: SyntaxNode): boolean {
  const next = node.nextAll().find((each) => each.isNamed() && !/comment$|_clause$/.test(kindOf(each)));
  if (next) return !FAILS.test(next.text());
  const parent = node.parent();
  return parent !== null && NESTING.test(kindOf(parent)) && hasFallback(parent);
}
