import type { CodeNode } from './code-node.js';

export interface Call {
  node: CodeNode;
  /** All that stands before the arguments, on one line: `this.db.query`, `new File`. */
  callee: string;
  argumentList: CodeNode | undefined;
}

const ARGUMENT_LIST = /^(arguments|argument_list|token_tree)$/;
// The callee of a long chain holds all the calls before it, and only its end says what is called.
const MAX_CALLEE_LENGTH = 240;

export function readCall(node: CodeNode): Call {
  const argumentList = node.field('arguments') ?? node.children.find(({ kind }) => ARGUMENT_LIST.test(kind));
  const end = argumentList?.start ?? node.field('block')?.start ?? node.end;
  const callee = node.code.text
    .slice(Math.max(node.start, end - MAX_CALLEE_LENGTH), end)
    .replace(/\s*[?&]?(\.|->)\s*/g, '$1')
    .replace(/(::)?<[^()]*>$/, '')
    .trim();
  // A tagged template hands its values over apart from the text, so it is not the call that its name suggests.
  return { node, callee: argumentList?.kind === 'template_string' ? `${callee}\`` : callee, argumentList };
}

export function argumentsOf({ argumentList }: Call): CodeNode[] {
  if (argumentList?.kind === 'generator_expression') return [argumentList];
  // A Rust macro's arguments are bare tokens; each argument is known by its first.
  const isFirstToken = ({ code, start }: CodeNode): boolean =>
    /[(,]\s*&?$/.test(code.text.slice(Math.max(0, start - 80), start));
  if (argumentList?.kind === 'token_tree') return argumentList.children.filter(isFirstToken);
  return (argumentList?.children ?? []).map((child) =>
    /^(value_)?argument$/.test(child.kind) ? (child.children.at(-1) ?? child) : child,
  );
}

export function receiverOf({ node }: Call): CodeNode | undefined {
  return node.field('object', 'receiver') ?? node.field('function')?.field('object', 'operand', 'expression', 'value');
}
