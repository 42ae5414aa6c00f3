import type { Problem } from '../problem.js';
import ts from './compiler.cjs';
import { pathOf } from './program.js';

export interface Sighting {
  node: ts.Node;
  message: string;
  checker: ts.TypeChecker;
}

/** Undefined where the diagnostic is true to the types and need not be a defect. */
export type Judge = (sighting: Sighting) => (Pick<Problem, 'kind'> & Partial<Problem>) | undefined;

export function descendants(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

export function nodeAt(node: ts.Node, position: number): ts.Node {
  const inner = node.forEachChild((child) => (child.pos <= position && position < child.end ? child : undefined));
  return inner ? nodeAt(inner, position) : node;
}

export function placeOf(node: ts.Node): Pick<Problem, 'path' | 'line' | 'column'> {
  const source = node.getSourceFile();
  const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
  return { path: pathOf(source) ?? '', line: line + 1, column: character };
}

export function homeOf(node: ts.Node, end: number = node.getStart()): Problem['home'] {
  const { path, line } = placeOf(node);
  return { path, line, end: node.getSourceFile().getLineAndCharacterOfPosition(end).line + 1 };
}

export function isAssigned({ parent, pos }: ts.Node): boolean {
  if (!ts.isBinaryExpression(parent) || parent.pos !== pos) return false;
  const { kind } = parent.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether the file allows for an expression having no value: it tests it, or gives it a fallback. */
export function isOptional(node: ts.Node): boolean {
  const text = node.getText().replace(/[^\w\s]/g, '\\$&');
  const tests = String.raw`(typeof |delete |!|if \(|expect\()${text}(?![\w$.([])|(?<![\w$.])${text}\s*(\?|\|\||&&|[!=]==? (undefined|null))`;
  return new RegExp(tests).test(node.getSourceFile().text);
}
