import { argumentsOf, type Call, readCall, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';
import { calleeExpression, expression } from './expressions.js';
import { originOfParameter } from './parameters.js';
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
import { entering, narrowed, type Taint } from './taint.js';
import type { Writes } from './writes.js';

const VARIABLE = /^(identifier|variable_name|instance_variable|shorthand_property_identifier)$/;
const MEMBER =
  /^(member(_access)?_expression|attribute|selector_expression|field_(access|expression)|subscript(_expression)?|(index|slice|element_access)_expression|element_reference|array_access)$/;
const WRAPPER =
  /^((parenthesized|await|as|non_null|satisfies|reference|try|type_assertion|type_conversion|unary)_expression|await|expression_list|parenthesized_statements|spread_element|(list|dictionary)_splat|array|list|tuple)$/;
const CHOICE = /^(ternary_expression|conditional(_expression)?)$/;
const MAX_DEPTH = 40;
const MAX_TAINTS = 16;

/** Follows an expression back through its function. Whatever it does not understand counts as safe. */
export class Tracer {
  readonly #traced = new Map<CodeNode, Taint[]>();
  #depth = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly writes: Writes,
  ) {}

  trace(node: CodeNode | undefined): Taint[] {
    if (!node || this.#depth > MAX_DEPTH) return [];
    this.#depth++;
    const taints = this.#traced.get(node) ?? this.#follow(node).slice(0, MAX_TAINTS);
    this.#depth--;
    this.#traced.set(node, taints);
    return taints;
  }

  #follow(node: CodeNode): Taint[] {
    const { kind, text } = node;
    if (STRING.test(kind)) return this.#splice(piecesOfTemplate(node));
    if (this.dialect.kinds.calls.includes(kind)) return this.#followCall(readCall(node));
    if (expression(this.dialect.sanitisers).test(text)) return [];
    if (VARIABLE.test(kind) || MEMBER.test(kind)) {
      if (this.#isSource(text)) return [entering(node, 'request')];
      if (VARIABLE.test(kind)) return this.#followVariable(node);
      return this.trace(node.children[0]).map((taint) => narrowed(taint, text));
    }
    if (WRAPPER.test(kind)) return node.children.flatMap((child) => this.trace(child));
    if (/^(keyword_argument|cast_expression)$/.test(kind)) return this.trace(node.field('value'));
    if (/^(object|dictionary|pair)$/.test(kind)) {
      return (kind === 'pair' ? node.children.slice(1) : node.children).flatMap((child) =>
        this.trace(child).map((taint) =>
          taint.form === 'raw' && !/spread|splat/.test(child.kind) ? { ...taint, form: 'nested' } : taint,
        ),
      );
    }
    if (CHOICE.test(kind)) {
      const condition = node.field('condition') ?? node.children[1];
      return node.children.flatMap((child) => (child === condition ? [] : this.trace(child)));
    }
    return /^(binary|boolean)/.test(kind) ? this.#followOperator(node) : [];
  }

  #followOperator(node: CodeNode): Taint[] {
    const [left, right] = [node.field('left'), node.field('right')];
    if (!left || !right) return [];
    const operator = node.code.text.slice(left.end, right.start).trim();
    if (/^(\|\||\?\?|or)$/.test(operator)) return [...this.trace(left), ...this.trace(right)];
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
    if (is(this.dialect.formatters)) return this.#splice(piecesOfFormatCall(call, (part) => this.#textOf(part)));
    const [receiver, values] = [receiverOf(call), argumentsOf(call)];
    if (is(this.dialect.pathJoiners)) {
      const parts = receiver ? [receiver, ...values] : values;
      return this.#splice(parts.map((part) => ({ node: part, prefix: part === values[0] ? '' : `${UNKNOWN}/` })));
    }
    if (!is(this.dialect.carriers)) return [];
    // A getter's argument is only a key: looking request data up in our own table is an allow-list.
    if (is('[gG]et\\w*|fetch|dig')) return this.trace(receiver).map((taint) => narrowed(taint, node.text));
    return [receiver, values[0]]
      .flatMap((part) => this.trace(part))
      .map((taint) => (taint.form === 'built' ? taint : { ...taint, form: 'text' }));
  }

  #followVariable(use: CodeNode): Taint[] {
    const { writes, definite } = this.writes.reaching(use);
    const from = definite ? undefined : originOfParameter(use, this.dialect);
    const taints = from ? [entering(use, from)] : [];
    let prefix = '';
    for (const { value, mode } of writes) {
      if (mode === 'bind') taints.push({ ...entering(value, 'request'), source: use.text });
      else if (mode === 'append') taints.push(...this.#splice([{ node: value, prefix: prefix || UNKNOWN }]));
      else taints.push(...this.trace(value).map((taint) => (mode === 'part' ? narrowed(taint, use.text) : taint)));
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
