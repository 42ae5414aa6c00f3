import { argumentsOf, type Call, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';

/** A value that goes into a string, and the text that stands before it there. */
export interface Piece {
  node: CodeNode;
  prefix: string;
}

/** Stands in a prefix for a value whose text we do not know. */
export const UNKNOWN = '…';

export const STRING =
  /^(template_string|(concatenated_|encapsed_)?string|(raw_|interpreted_|verbatim_)?string_literal|interpolated_string_expression|heredoc(_body)?|subshell|shell_command_expression)$/;

const HOLE =
  /^(template_substitution|interpolation|variable_name|subscript_expression|member_(access|call)_expression)$/;
const PLACEHOLDER = /%(?:\((\w+)\))?[-+#\d.]*([a-zA-Z])|\{(\w*)(?:[:!][^}]*)?\}/g;

/** What we know of the text that an expression yields. */
export function literalText(node: CodeNode): string {
  if (STRING.test(node.kind)) return withoutQuotes(node.text);
  const [left, right] = [node.field('left'), node.field('right')];
  return left && right ? literalText(left) + literalText(right) : UNKNOWN;
}

export function piecesOfTemplate(template: CodeNode): Piece[] {
  const pieces: Piece[] = [];
  let prefix = '';
  let copied = template.start + (/^[\w$@]*("""|'''|["'`])/.exec(template.text)?.[0].length ?? 0);
  for (const hole of holesOf(template)) {
    prefix += template.code.text.slice(copied, hole.start).replace(/\{$/, '');
    const inner = hole.children.find(({ kind }) => kind !== 'interpolation_brace');
    pieces.push({ node: /^(template_sub|interpolation)/.test(hole.kind) && inner ? inner : hole, prefix });
    prefix += UNKNOWN;
    copied = hole.end;
  }
  return pieces;
}

/** For `Sprintf(format, ...values)` and `format.format(...values)`. */
export function piecesOfFormatCall(call: Call, resolve: (node: CodeNode) => string): Piece[] {
  const values = argumentsOf(call);
  if (call.callee.endsWith('Fprintf')) values.shift();
  const receiver = receiverOf(call);
  const format = receiver && !/^(fmt|[sS]tring|util|MessageFormat)$/.test(receiver.text) ? receiver : values.shift();
  return format ? [{ node: format, prefix: '' }, ...piecesOfFormat(resolve(format), values)] : [];
}

export function piecesOfFormat(format: string, values: readonly CodeNode[]): Piece[] {
  const pieces: Piece[] = [];
  let position = 0;
  const text = format.replaceAll('%%', '\0');
  for (const { 1: key, 2: verb, 3: label, index } of text.matchAll(PLACEHOLDER)) {
    const name = key ?? label;
    const named = values.find((value) => name && value.field('name')?.text === name);
    const node = name ? (named?.field('value') ?? values[Number(name)]) : values[position++];
    const prefix = text.slice(0, index).replace(PLACEHOLDER, UNKNOWN).replaceAll('\0', '%');
    // Numeric and quoting verbs leave nothing that can break out of the string.
    if (node && (!verb || 'sv'.includes(verb))) pieces.push({ node, prefix });
  }
  return pieces;
}

function holesOf(node: CodeNode): CodeNode[] {
  return node.children.flatMap((child) =>
    HOLE.test(child.kind) ? child : STRING.test(child.kind) ? holesOf(child) : [],
  );
}

function withoutQuotes(literal: string): string {
  return literal.replace(/^[\w$@]*("""|'''|["'`])(.*)\1$/s, '$2');
}
