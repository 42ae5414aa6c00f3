import { readCall, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';
import { expression, expressionWith } from './expressions.js';
import type { Dialect } from './rule.js';
import { enclosing, FUNCTION, headOf } from './structure.js';

export interface Parameter {
  owner: CodeNode;
  name: string;
  /** Among the arguments of a call, from 0. */
  position: number;
  /** It takes one field of its argument. */
  destructured: boolean;
  from: 'request' | 'parameter';
  /** The list whose elements it takes, in a callback of `map` or `forEach`. */
  list?: CodeNode;
}

const ANNOTATION_ARGUMENTS = /[@[]\w+\(.*\)/s;
const NO_ARGUMENT = /^(&?(mut )?self|cls|[*/])$/;

/** The parameter that `use` names; undefined if it is none, or cannot hold hostile text. */
export function parameterOf(use: CodeNode, dialect: Dialect): Parameter | undefined {
  const name = expressionWith('$NAME', () => use.text);
  for (let owner = enclosing(use, FUNCTION); owner; owner = enclosing(owner, FUNCTION)) {
    const head = owner.field('parameters', 'parameter');
    const parameters = head?.kind === 'identifier' ? [head] : (head?.children ?? []);
    const declared = parameters.find(({ text }) =>
      name.test(text.replace(ANNOTATION_ARGUMENTS, '').replace(/=.*/s, '')),
    );
    if (!declared) continue;
    if (!use.code.isSeen(owner.start, use.end) || expression(dialect.safeParameters).test(declared.text))
      return undefined;
    const isFilled =
      expression(dialect.requestParameters).test(declared.text) ||
      expressionWith(dialect.routes, () => declared.text).test(headOf(owner));
    const user = !isFilled && owner.parent?.kind.startsWith('argument') ? owner.parent.parent : undefined;
    const call = user && readCall(user);
    const takesElements = call && declared === parameters[0] && /\.(map|forEach)$/.test(call.callee);
    // Any other callback's parameters are whatever some library supplies.
    if (call && !takesElements) return undefined;
    const slots = parameters.filter(({ text }) => !NO_ARGUMENT.test(text)).flatMap(slotsOf);
    return {
      owner,
      name: use.text,
      position: slots.findIndex((slot) => slot === declared || (declared.contains(slot) && slot.text === use.text)),
      destructured: declared.text.startsWith('{'),
      list: call && receiverOf(call),
      from: isFilled ? 'request' : 'parameter',
    };
  }
  return undefined;
}

/** Go declares several parameters at once, as in `a, b string`. */
function slotsOf(parameter: CodeNode): CodeNode[] {
  const names = parameter.children.filter(({ kind }) => kind === 'identifier');
  return parameter.kind === 'parameter_declaration' && names.length > 1 ? names : [parameter];
}
