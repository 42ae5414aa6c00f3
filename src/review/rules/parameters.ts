import type { CodeNode } from './code-node.js';
import { expression, expressionWith } from './expressions.js';
import type { Dialect } from './rule.js';
import { enclosing, FUNCTION, headOf } from './structure.js';

const ANNOTATION_ARGUMENTS = /[@[]\w+\(.*\)/s;

/** Where the parameter that `use` names gets its value; undefined if it is none, or cannot hold hostile text. */
export function originOfParameter(use: CodeNode, dialect: Dialect): 'request' | 'parameter' | undefined {
  const name = expressionWith('$NAME', () => use.text);
  for (let owner = enclosing(use, FUNCTION); owner; owner = enclosing(owner, FUNCTION)) {
    const list = owner.field('parameters', 'parameter');
    const parameters = list?.kind === 'identifier' ? [list] : (list?.children ?? []);
    const declared = parameters.find(({ text }) =>
      name.test(text.replace(ANNOTATION_ARGUMENTS, '').replace(/=.*/s, '')),
    );
    if (!declared) continue;
    if (!use.code.isSeen(owner.start, use.end) || expression(dialect.safeParameters).test(declared.text))
      return undefined;
    if (expression(dialect.requestParameters).test(declared.text)) return 'request';
    if (expressionWith(dialect.routes, () => declared.text).test(headOf(owner))) return 'request';
    // A callback's parameters are whatever the code around it supplies, often a list of constants.
    return owner.parent?.kind.startsWith('argument') ? undefined : 'parameter';
  }
  return undefined;
}
