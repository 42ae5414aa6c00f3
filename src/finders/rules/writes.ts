import { argumentsOf, type Call, receiverOf } from './calls.js';
import type { Code } from './code.js';
import type { CodeNode } from './code-node.js';
import { calleeExpression } from './expressions.js';
import type { Dialect } from './rule.js';
import { functionOf, isJump, statementOf } from './structure.js';

export interface Write {
  node: CodeNode;
  value: CodeNode;
  /** `append` keeps what the variable held, `part` takes a piece of the value, and `bind` reads the request. */
  mode: 'assign' | 'append' | 'part' | 'bind';
}

const APPEND = 'append|Append(Line)?|push|push_str|add|Add|WriteString';
const NAME = /^[$@]?\w+$/;

/** Where each variable of a file gets its value. */
export class Writes {
  readonly #byFunction = new Map<CodeNode, Map<string, Write[]>>();

  constructor(code: Code, calls: readonly Call[], dialect: Dialect) {
    for (const node of code.ofKinds(dialect.kinds.writes)) this.#addAssignment(node);
    for (const call of calls) this.#addCall(call, dialect);
  }

  /** The writes whose value the variable may hold here, in order, and whether one of them is sure to have run. */
  reaching(use: CodeNode): { writes: Write[]; definite: boolean } {
    const writes: Write[] = [];
    for (const write of this.#visibleAt(use)) {
      const block = statementOf(write.node).parent;
      const dominates = block?.contains(use) ?? false;
      const last = block?.children.at(-1);
      if (!dominates && last && isJump(last)) continue;
      writes.unshift(write);
      // A value made from the old one replaces it even in a branch, as in `if page: page = int(page)`.
      const replaces = dominates || write.value.text.split(/[^\w$]+/).includes(use.text);
      if (write.mode !== 'append' && replaces) return { writes, definite: true };
    }
    return { writes, definite: false };
  }

  /** The earlier writes in the functions around the use, last first. */
  #visibleAt(use: CodeNode): Write[] {
    const owners = new Set([use.code.root]);
    for (let owner = functionOf(use); !owners.has(owner); owner = functionOf(owner)) owners.add(owner);
    return [...owners]
      .flatMap((owner) => this.#byFunction.get(owner)?.get(use.text) ?? [])
      .filter(({ value }) => value.end <= use.start)
      .sort((a, b) => b.value.end - a.value.end);
  }

  #addAssignment(node: CodeNode): void {
    const target = node.field('left', 'name', 'pattern');
    const value = node.field('right', 'value') ?? node.children.at(-1);
    if (!target || !value || value === target) return;
    const operator = node.code.text.slice(target.end, value.start).trim();
    const mode = /^[+.]=$/.test(operator) ? 'append' : 'assign';
    if (NAME.test(target.text)) this.#add(target.text, { node, value, mode });
    else if (target.kind === 'expression_list' && target.children.length === value.children.length) {
      for (const [index, { text }] of target.children.entries()) {
        this.#add(text, { node, value: value.children[index] ?? value, mode });
      }
    } else if (/pattern|list/.test(target.kind)) {
      const names = target.text.match(/[$\w]+(?![$\w]|\s*:)/g) ?? [];
      for (const name of names) this.#add(name, { node, value, mode: 'part' });
    }
  }

  #addCall(call: Call, dialect: Dialect): void {
    const { node, callee } = call;
    if (calleeExpression(APPEND).test(callee)) {
      const [value] = argumentsOf(call);
      const name = receiverOf(call)?.text.match(/^\w+(?=$|\s*\.[aA]ppend\()/)?.[0];
      if (name && value) this.#add(name, { node, value, mode: 'append' });
    } else if (calleeExpression(dialect.binders).test(callee)) {
      const value = argumentsOf(call).at(-1);
      if (value) this.#add(value.text.replace(/^&/, ''), { node, value, mode: 'bind' });
    }
  }

  #add(name: string, write: Write): void {
    const owner = functionOf(write.node);
    const byName = this.#byFunction.get(owner) ?? new Map<string, Write[]>();
    this.#byFunction.set(owner, byName);
    byName.get(name)?.push(write) ?? byName.set(name, [write]);
  }
}
