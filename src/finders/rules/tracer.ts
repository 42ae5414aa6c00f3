import { argumentsOf, type Call, readCall, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';
import { fromCallers, throughLibrary, throughResult } from './crossings.js';
import { calleeExpression, expression } from './expressions.js';
import type { Helpers } from './helpers.js';
import { parameterOf } from './parameters.js';
import {
  literalText,
  type Piece,
  piecesOfFormat,
  piecesOfFormatCall,
  piecesOfTemplate,
  STRING,
  UNKNOWN,
} from './pieces.js';
import type { Dialect } from './rule.js';
import { CHOICE, MEMBER, VARIABLE, WRAPPER } from './structure.js';
import { entering, narrowed, type Taint } from './taint.js';
import type { Writes } from './writes.js';

const MAX_DEPTH = 40;
const MAX_TAINTS = 16;
// Fields that hold what a person typed, on anything but the program's own settings.
const FREE_TEXT =
  /^(?!\w*(?:conf|cfg|setting|opt|arg|env|process|pkg|package|manifest|self|this))\w+\.(?:title|subject|caption|description|comment|nickname|(?:display|full|first|last|original)_?(?:file_?)?name)$/i;
const PLAIN_LITERAL = /^["'][\w /.-]+["']$/;

/** Follows an expression back through its file. Whatever it does not understand counts as safe. */
export class Tracer {
  readonly #traced = new Map<CodeNode, Taint[]>();
  #depth = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly writes: Writes,
    private readonly helpers: Helpers,
  ) {}

  /** The untrusted values in the sink, with those that the callers of its function pass in. */
  reaching(sink: CodeNode): Taint[] {
    const own = this.trace(sink);
    return [...own.flatMap((taint) => fromCallers(taint, this.helpers, this.trace)), ...own];
  }

  private readonly trace = (node: CodeNode | undefined): Taint[] => {
    if (!node || this.#depth > MAX_DEPTH) return [];
    const known = this.#traced.get(node);
    if (known) return known;
    // Functions that call each other would be followed for ever.
    this.#traced.set(node, []);
    this.#depth++;
    const taints = this.#follow(node).slice(0, MAX_TAINTS);
    this.#depth--;
    this.#traced.set(node, taints);
    return taints;
  };

  #follow(node: CodeNode): Taint[] {
    const { kind, text } = node;
    if (STRING.test(kind)) return this.#splice(piecesOfTemplate(node));
    if (this.dialect.kinds.calls.includes(kind)) return this.#followCall(readCall(node));
    // The text of a choice starts with its condition, and that of an operation ends in only one of its operands.
    const isCompound = CHOICE.test(kind) || /^(binary|boolean)/.test(kind);
    if (!isCompound && expression(this.dialect.sanitisers).test(text)) return [];
    if (VARIABLE.test(kind) || MEMBER.test(kind)) {
      if (this.#isSource(text)) return [entering(node, 'request')];
      if (VARIABLE.test(kind)) return this.#followVariable(node);
      const taints = this.trace(node.children[0]).flatMap((taint) => narrowed(taint, text));
      return FREE_TEXT.test(text) ? [...taints, entering(node, 'record')] : taints;
    }
    if (WRAPPER.test(kind)) return node.children.flatMap((child) => this.trace(child));
    if (/^(keyword_argument|cast_expression)$/.test(kind)) return this.trace(node.field('value'));
    if (/^(object|dictionary)$/.test(kind)) return node.children.flatMap((child) => this.#followProperty(child));
    if (CHOICE.test(kind)) {
      const condition = node.field('condition') ?? node.children[1];
      return node.children.flatMap((child) => (child === condition ? [] : this.trace(child)));
    }
    return /^(binary|boolean)/.test(kind) ? this.#followOperator(node) : [];
  }

  #followProperty(node: CodeNode): Taint[] {
    if (/spread|splat/.test(node.kind)) return this.trace(node);
    const key = (node.field('key') ?? node).text.match(/^["']?(\w+)["']?$/)?.[1];
    const taints = this.trace(node.field('value') ?? node);
    return taints.map((taint) => ({ ...taint, key, form: taint.form === 'raw' ? 'nested' : taint.form }));
  }

  #followOperator(node: CodeNode): Taint[] {
    const [left, right] = [node.field('left'), node.field('right')];
    if (!left || !right) return [];
    const operator = node.code.text.slice(left.end, right.start).trim();
    if (/^(\|\||\?\?|or)$/.test(operator)) return [...this.trace(left), ...this.trace(right)];
    if (/^(&&|and)$/.test(operator)) return this.trace(right);
    if (operator === '%') {
      return this.#splice(piecesOfFormat(this.#textOf(left), right.kind === 'tuple' ? right.children : [right]));
    }
    if (!/^[+./]$/.test(operator)) return [];
    const prefix = this.#textOf(left) + (operator === '/' ? '/' : '');
    return this.#splice([
      { node: left, prefix: '' },
      { node: right, prefix },
    ]);
  }

  #followCall(call: Call): Taint[] {
    const { node, callee } = call;
    const is = (source: string): boolean => calleeExpression(source).test(callee);
    if (this.#isSource(callee)) return [entering(node, 'request')];
    const helper = this.helpers.calledBy(call);
    if (helper) return throughResult(call, helper, this.trace);
    if (is(this.dialect.formatters)) return this.#splice(piecesOfFormatCall(call, (part) => this.#textOf(part)));
    const [receiver, values] = [receiverOf(call), argumentsOf(call)];
    if (is(this.dialect.pathJoiners)) {
      const parts = receiver ? [receiver, ...values] : values;
      return this.#splice(parts.map((part) => ({ node: part, prefix: part === values[0] ? '' : `${UNKNOWN}/` })));
    }
    if (is('map') && values[0]?.kind === 'arrow_function') return throughResult(call, values[0], this.trace);
    const taints = throughLibrary(call, this.dialect, this.trace);
    // Swapping a space or a slash may make a path safe, but leaves in free text all that a shell acts on.
    const keepsText = is('replace(?:All)?') && PLAIN_LITERAL.test(values[0]?.text ?? '');
    return keepsText ? [...taints, ...this.trace(receiver).filter(({ from }) => from === 'record')] : taints;
  }

  #followVariable(use: CodeNode): Taint[] {
    const { writes, definite } = this.writes.reaching(use);
    const parameter = definite ? undefined : parameterOf(use, this.dialect);
    const taints: Taint[] = [];
    if (parameter?.from === 'request') taints.push(entering(use, 'request'));
    else if (parameter?.list) taints.push(...this.trace(parameter.list).filter(({ from }) => from === 'request'));
    else if (parameter) taints.push({ ...entering(use, 'parameter'), parameter });
    let prefix = '';
    for (const { value, mode } of writes) {
      if (mode === 'bind') taints.push({ ...entering(value, 'request'), source: use.text });
      else if (mode === 'append') taints.push(...this.#splice([{ node: value, prefix: prefix || UNKNOWN }]));
      else taints.push(...this.trace(value).flatMap((taint) => (mode === 'part' ? narrowed(taint, use.text) : taint)));
      prefix = (mode === 'append' ? prefix : '') + literalText(value);
    }
    return taints.map((taint) => ({ ...taint, names: [...taint.names, use.text] }));
  }

  #splice(pieces: Piece[]): Taint[] {
    return pieces.flatMap(({ node, prefix }) =>
      this.trace(node).map(
        (taint): Taint => ({ ...taint, form: 'built', prefix: prefix + taint.prefix, splice: taint.splice ?? node }),
      ),
    );
  }

  #textOf(node: CodeNode): string {
    const { writes } = VARIABLE.test(node.kind) ? this.writes.reaching(node) : { writes: [] };
    return writes.map(({ value }) => literalText(value)).join('') || literalText(node);
  }

  #isSource(text: string): boolean {
    return expression(`^(?:${this.dialect.sources})$`).test(text);
  }
}
