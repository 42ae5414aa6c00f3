import type { Problem } from '../problem.js';
import ts from './compiler.cjs';
import { descendants, homeOf, isAssigned, placeOf } from './nodes.js';

/**
 * Locals that start without a value, get one under a lone `if`, and are then read whatever happened.
 * The compiler's own diagnostic is lost once `any` is assigned, and cannot tell that two conditions go together.
 */
export function unsetLocals(source: ts.SourceFile): Problem[] {
  return descendants(source)
    .filter(ts.isVariableDeclaration)
    .filter(({ initializer }) => !initializer || /^(null|undefined)$/.test(initializer.getText()))
    .flatMap((declaration) => firstFailingRead(declaration) ?? []);
}

function firstFailingRead(declaration: ts.VariableDeclaration): Problem | undefined {
  const { name } = declaration;
  const block = declaration.parent.parent.parent;
  if (!ts.isIdentifier(name) || !ts.isVariableStatement(declaration.parent.parent) || !ts.isBlock(block))
    return undefined;
  const isMention = (node: ts.Node): boolean =>
    ts.isIdentifier(node) &&
    node.text === name.text &&
    !(
      (ts.isPropertyAccessExpression(node.parent) || ts.isPropertyAssignment(node.parent)) &&
      node.parent.name === node
    );
  const mentionsIn = (node: ts.Node): ts.Node[] =>
    descendants(node)
      .filter(isMention)
      .sort((a, b) => a.pos - b.pos);
  const [own, setter, reader, ...later] = block.statements.filter((statement) => mentionsIn(statement).length > 0);
  if (own !== declaration.parent.parent || !setter || !reader || !ts.isIfStatement(setter) || setter.elseStatement)
    return undefined;
  const isSet = mentionsIn(setter.expression).length === 0 && mentionsIn(setter).some(isAssigned);
  const [read] = mentionsIn(reader);
  if (!isSet || !read || later.some(ts.isFunctionDeclaration) || !isAlwaysDereferenced(read, reader)) return undefined;
  // Code that has looked at the same things, or that may leave, may have ruled the case out.
  const subjects = setter.expression.getText().match(/[\w$.]+/g) ?? [];
  const mayRuleOut = (node: ts.Node): boolean => {
    const isExit = ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
    if (isExit)
      return (
        node.pos >= setter.pos && ts.findAncestor(node, ts.isFunctionLike) === ts.findAncestor(block, ts.isFunctionLike)
      );
    const isAssertion = ts.isCallExpression(node) && /assert|invariant|expect/i.test(node.expression.getText());
    const test = ts.isIfStatement(node) && node !== setter ? node.expression : isAssertion ? node : undefined;
    return test !== undefined && subjects.some((subject) => test.getText().includes(subject));
  };
  if (descendants(block).some((node) => node.end <= reader.pos && mayRuleOut(node))) return undefined;
  const cause = `if on ${placeOf(setter).line}`;
  return { kind: 'possibly-null', name: name.text, ...placeOf(read), home: homeOf(declaration), cause };
}

function isAlwaysDereferenced(read: ts.Node, statement: ts.Node): boolean {
  const access = read.parent;
  const isAccess = ts.isPropertyAccessExpression(access) || ts.isElementAccessExpression(access);
  if (!isAccess || access.expression !== read || access.questionDotToken) return false;
  const isConditional = (node: ts.Node): boolean => {
    const { parent } = node;
    if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) return parent.expression !== node;
    const isChoice = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
    if (isChoice || ts.isConditionalExpression(parent) || ts.isOptionalChain(parent)) return parent.pos !== node.pos;
    return ts.isFunctionLike(parent) || ts.isBlock(parent) || ts.isIterationStatement(parent, false);
  };
  return ts.findAncestor(read, (node) => node === statement || isConditional(node)) === statement;
}
