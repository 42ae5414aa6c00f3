import type { CodeNode } from './code.js';
import type { Scope } from './rule.js';
import {
  ancestorsInFunction,
  BRANCH,
  CLASS,
  enclosing,
  FUNCTION,
  functionOf,
  headOf,
  LOOP,
  siblingsAfter,
  statementOf,
  statementsOnward,
  TRY,
} from './structure.js';

export interface Excerpt {
  text: string;
  /** Its offset in the file, where it is one unbroken stretch. */
  start?: number;
  node?: CodeNode;
}

/** Longer code is not searched, which keeps the work for one match bounded. */
export const MAX_EXCERPT_LENGTH = 20_000;

export function excerptOf(node: CodeNode | undefined): Excerpt {
  return node ? { text: node.text, start: node.start, node } : { text: '' };
}

/** The text of a scope around the node; undefined where we cannot be sure of it. */
export function readScope(scope: Scope, node: CodeNode): Excerpt | undefined {
  const { code } = node;
  const between = (start: number, end: number): Excerpt => ({ text: code.text.slice(start, end), start });
  switch (scope) {
    case 'text':
      return excerptOf(node);
    case 'filename':
      return { text: code.file.path };
    case 'file':
      return { text: code.text, start: 0 };
    case 'statement':
      return excerptOf(statementOf(node));
    case 'lead':
      return between(statementOf(node).start, node.start);
    case 'trail':
      return between(node.end, statementOf(node).end);
    case 'commented':
      return { text: code.original.slice(node.start, code.startOfLine(code.lineAt(node.end) + 1)), start: node.start };
    case 'class': {
      const owner = enclosing(node, CLASS);
      return (owner ? code.isSound(owner) : !code.file.partial) ? excerptOf(owner) : undefined;
    }
    default:
      return readInFunction(scope, node, between);
  }
}

function readInFunction(
  scope: Scope,
  node: CodeNode,
  between: (start: number, end: number) => Excerpt,
): Excerpt | undefined {
  const owner = functionOf(node);
  if (!node.code.isSound(owner) || owner.end - owner.start > MAX_EXCERPT_LENGTH) return undefined;
  const joined = (texts: string[], separator = '\n'): Excerpt => ({ text: texts.join(separator) });
  const around = (kind: RegExp): CodeNode[] => ancestorsInFunction(node).filter((at) => kind.test(at.kind));
  const statement = statementOf(node);
  switch (scope) {
    case 'previous':
      return excerptOf(statement.parent?.children.findLast(({ end }) => end <= statement.start));
    case 'next':
      return excerptOf(siblingsAfter(statement)[0]);
    case 'rest':
      return between(statement.end, statement.parent?.end ?? statement.end);
    case 'onward':
      return joined(statementsOnward(node).map(({ text }) => text));
    case 'ancestors':
      return joined(
        ancestorsInFunction(node).map(({ kind }) => kind),
        ' ',
      );
    case 'conditions':
      return joined(around(BRANCH).flatMap((at) => (at.field('consequence')?.contains(node) ? headOf(at) : [])));
    case 'loops':
      return joined(around(LOOP).flatMap((at) => (at.field('body')?.contains(node) ? headOf(at) : [])));
    case 'handlers':
      return joined(
        around(TRY).flatMap((at) => {
          const body = at.field('body');
          return body?.contains(node) ? between(body.end, at.end).text : [];
        }),
      );
    case 'signature':
      return { text: FUNCTION.test(owner.kind) ? headOf(owner) : '' };
    case 'before':
      return between(owner.start, node.start);
    case 'after':
      return between(node.end, owner.end);
    default:
      return excerptOf(owner);
  }
}
