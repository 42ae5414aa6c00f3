import { addedCode, codeInstead, novelWords, remainingCode, stayingCode } from './change-scopes.js';
import type { CodeNode } from './code-node.js';
import type { Scope } from './rule.js';
import {
  ancestorsInFunction,
  BRANCH,
  branchOf,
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
  /** There may be more than we can see, so it proves no absence. */
  incomplete?: boolean;
}

/** Longer code is not searched, which keeps the work for one match bounded. */
export const MAX_EXCERPT_LENGTH = 20_000;

export function excerptOf(node: CodeNode | undefined): Excerpt {
  return node ? { text: node.text, start: node.start, node } : { text: '' };
}

/** The text of a scope around the node; undefined where we cannot be sure of it. */
export function readScope(scope: Scope, node: CodeNode): Excerpt | undefined {
  const { code } = node;
  switch (scope) {
    case 'text':
      return excerptOf(node);
    case 'filename':
      return { text: code.file.path };
    case 'file':
      return { text: code.text, start: 0, incomplete: code.file.partial };
    case 'added':
      return { text: addedCode(code.file) };
    case 'instead':
      return { text: codeInstead(node) };
    case 'novel':
      return { text: novelWords(node) };
    case 'staying':
      return { text: stayingCode(node) };
    case 'remaining': {
      const text = remainingCode(node);
      return text === undefined ? undefined : { text };
    }
    case 'statement':
      return excerptOf(statementOf(node));
    case 'lead':
      return between(node, statementOf(node).start, node.start);
    case 'trail':
      return between(node, node.end, statementOf(node).end);
    case 'commented':
      return { text: code.original.slice(node.start, code.startOfLine(code.lineAt(node.end) + 1)), start: node.start };
    case 'class': {
      const owner = enclosing(node, CLASS);
      return (owner ? code.isSound(owner) : !code.file.partial) ? excerptOf(owner) : undefined;
    }
    case 'previous':
    case 'next':
    case 'rest':
      return readInBlock(scope, node);
    default:
      return readInFunction(scope, node);
  }
}

function readInBlock(scope: 'previous' | 'next' | 'rest', node: CodeNode): Excerpt | undefined {
  const statement = statementOf(node);
  const block = statement.parent;
  if (!block || !node.code.isSound(block)) return undefined;
  if (scope === 'rest') return between(node, statement.end, block.end);
  if (scope === 'next') return excerptOf(siblingsAfter(statement)[0]);
  return excerptOf(block.children.findLast(({ end }) => end <= statement.start));
}

/** In a function that is cut off or misparsed, only what is seen without a gap from the node counts. */
function readInFunction(scope: Scope, node: CodeNode): Excerpt | undefined {
  const { code } = node;
  const owner = functionOf(node);
  if (owner.end - owner.start > MAX_EXCERPT_LENGTH) return undefined;
  const incomplete = !code.isSound(owner);
  const hasHead = !incomplete || (owner !== code.root && code.isSeen(owner.start, node.end));
  const ancestors = ancestorsInFunction(node).filter(({ start }) => code.isSeen(start, node.end));
  const around = (kind: RegExp, ...fields: string[]): CodeNode[] =>
    ancestors.filter((at) => kind.test(at.kind) && at.field(...fields)?.contains(node));
  const listed = (texts: string[], separator = '\n'): Excerpt => ({
    text: texts.join(separator),
    incomplete: !hasHead,
  });
  switch (scope) {
    case 'ancestors':
      return listed(
        ancestors.map(({ kind }) => kind),
        ' ',
      );
    case 'conditions':
      return listed(around(BRANCH, 'consequence', 'body').map(headOf));
    case 'loops':
      return listed(around(LOOP, 'body').map(headOf));
    case 'handlers':
      return listed(
        around(TRY, 'body').map((at) => (code.isSound(at) ? code.text.slice(at.field('body')?.end, at.end) : '')),
      );
    case 'onward': {
      const onward = statementsOnward(node);
      const cut = incomplete ? onward.findIndex((at) => !code.isSound(at) || !code.isSeen(node.start, at.end)) : -1;
      const texts = onward.slice(0, cut < 0 ? undefined : cut).map(({ text }) => text);
      return { text: texts.join('\n'), incomplete };
    }
    case 'branch':
      return incomplete ? undefined : excerptOf(branchOf(node));
    case 'route':
      return hasHead ? between(node, statementOf(owner).start, owner.start) : undefined;
    case 'signature':
      return hasHead ? { text: FUNCTION.test(owner.kind) ? headOf(owner) : '' } : undefined;
    case 'before':
      return hasHead ? between(node, owner.start, node.start) : undefined;
    case 'after':
      return incomplete ? undefined : between(node, node.end, owner.end);
    default:
      return incomplete ? undefined : excerptOf(owner);
  }
}

function between({ code }: CodeNode, start: number, end: number): Excerpt {
  return { text: code.text.slice(start, end), start };
}
