import { argumentsOf, type Call } from './calls.js';
import type { CodeNode } from './code-node.js';
import type { Parameter } from './parameters.js';
import { BLOCK, FUNCTION, functionOf } from './structure.js';

const CALLEE = /^(?:([$\w]+)(?:\.|->|::))?(\w+)$/;
const SELF = /^(\$?this|self|cls|static)$/;

/** The functions of a file that have a name of their own, and the calls that can only mean them. */
export class Helpers {
  readonly #byName = new Map<string, CodeNode | undefined>();
  readonly #callers = new Map<CodeNode, Call[]>();

  constructor(functions: readonly CodeNode[], calls: readonly Call[]) {
    for (const node of functions) {
      const name = (node.parent?.kind === 'variable_declarator' ? node.parent : node).field('name')?.text;
      // Without types, there is no telling which of two functions of one name is meant.
      if (name) this.#byName.set(name, this.#byName.has(name) ? undefined : node);
    }
    for (const call of calls) {
      const helper = this.calledBy(call);
      if (helper) this.#callers.get(helper)?.push(call) ?? this.#callers.set(helper, [call]);
    }
  }

  calledBy({ node, callee }: Call): CodeNode | undefined {
    const [, receiver, name = ''] = CALLEE.exec(callee) ?? [];
    const helper = this.#byName.get(name);
    if (!helper || helper.contains(node)) return undefined;
    if (receiver === undefined) return needsReceiver(helper) ? undefined : helper;
    const goReceiver = functionOf(node).field('receiver')?.text.match(/\w+/)?.[0];
    return SELF.test(receiver) || receiver === goReceiver ? helper : undefined;
  }

  callersOf(helper: CodeNode): Call[] {
    return this.#callers.get(helper) ?? [];
  }
}

/** The expressions whose value a function yields. */
export function resultsOf(helper: CodeNode): CodeNode[] {
  const body = helper.field('body');
  if (!body || !BLOCK.test(body.kind)) return body ? [body] : [];
  const yieldsLast = /^(method|singleton_method|function_item)$/.test(helper.kind);
  return [...returnedIn(body), ...(yieldsLast ? body.children.slice(-1) : [])];
}

export function argumentFor(call: Call, { position, name }: Parameter): CodeNode | undefined {
  const values = argumentsOf(call);
  const named = values.find((value) => value.kind === 'keyword_argument' && value.field('name')?.text === name);
  const positional = values[position];
  return named ?? (positional?.kind === 'keyword_argument' ? undefined : positional);
}

function returnedIn(node: CodeNode): CodeNode[] {
  if (/^return_(statement|expression)$/.test(node.kind)) return node.children.slice(0, 1);
  return FUNCTION.test(node.kind) || !node.text.includes('return') ? [] : node.children.flatMap(returnedIn);
}

function needsReceiver(helper: CodeNode): boolean {
  if (helper.kind === 'method_definition' || helper.field('receiver')) return true;
  return /^\(\s*(self|cls)\b/.test(helper.field('parameters')?.text ?? '');
}
