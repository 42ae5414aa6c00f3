import { COMPONENT, type Problem } from '../problem.js';
import ts from './compiler.cjs';
import { missingExport, missingMember } from './members.js';
import { descendants, homeOf, type Judge, nodeAt, placeOf, type Sighting } from './nodes.js';
import { undefinedName } from './undefined-name.js';

/** By the compiler's codes. Every other diagnostic is dropped. */
const JUDGES: [number[], Judge][] = [
  [[2304, 2552, 2662, 2663, 18004], undefinedName],
  [[1192, 2305, 2459, 2460, 2613, 2614, 2724], missingExport],
  [[2339, 2551], missingMember],
  [[2448, 2449], usedEarly],
  [[2588, 2632], (sighting) => ({ kind: 'constant-reassigned', home: declarationOf(sighting) })],
  [[2554, 2555], callMismatch],
  [[2300, 2393, 2451], duplicateDeclaration],
  [[1117], duplicateKey],
  [[1308], strayAwait],
];

export function problemOf(
  diagnostic: ts.Diagnostic,
  source: ts.SourceFile,
  checker: ts.TypeChecker,
): Problem | undefined {
  const judge = JUDGES.find(([codes]) => codes.includes(diagnostic.code))?.[1];
  if (!judge || diagnostic.start === undefined) return undefined;
  const node = nodeAt(source, diagnostic.start);
  const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n');
  const verdict = judge({ node, message, checker });
  const meant = /Did you mean (?:the \w+ member )?'([\w$.]+)'\?/.exec(message)?.[1];
  // In `{ name }`, a fix would also change the key.
  const isFixable = !ts.isShorthandPropertyAssignment(node.parent ?? node);
  return verdict && { name: node.getText(), meant: isFixable ? meant : undefined, ...placeOf(node), ...verdict };
}

function declarationOf({ node, checker }: Sighting): Problem['home'] {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  const [declaration] = symbol?.declarations ?? [];
  return declaration && homeOf(declaration);
}

function usedEarly(sighting: Sighting): ReturnType<Judge> {
  // Svelte and Vue move reactive statements and macros, and a decorator's argument may be read late.
  const isMoved = ts.findAncestor(
    sighting.node,
    (node) =>
      ts.isLabeledStatement(node) ||
      ts.isDecorator(node) ||
      (ts.isCallExpression(node) && /^(\$derived|define[A-Z]\w+)$/.test(node.expression.getText())),
  );
  const home = declarationOf(sighting);
  return isMoved || !home ? undefined : { kind: 'used-before-definition', home };
}

/** JavaScript allows any number of arguments, so only a signature in TypeScript counts. */
function callMismatch({ node, message, checker }: Sighting): ReturnType<Judge> {
  const [, expected = '', given = ''] = /^Expected (.+) arguments, but got (\d+)/.exec(message) ?? [];
  const isTyped = (each: ts.Node): boolean => /^\/project\/.*\.[cm]?tsx?$/.test(each.getSourceFile().fileName);
  const isTooMany = Number(given) > Number.parseInt(expected, 10);
  const call = ts.findAncestor(
    node,
    (each): each is ts.CallExpression | ts.NewExpression =>
      ts.isCallOrNewExpression(each) && (!isTooMany || node.pos >= each.expression.end),
  );
  const declaration = call && checker.getResolvedSignature(call)?.declaration;
  if (!call || !declaration || !isTyped(call) || !isTyped(declaration) || !('body' in declaration)) return undefined;
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  return {
    kind: 'call-mismatch',
    name: callee.getText(),
    home: homeOf(declaration, declaration.parameters.end),
    counts: { expected: `${expected} argument${/(^| )1$/.test(expected) ? '' : 's'}`, given },
  };
}

function duplicateDeclaration({ node }: Sighting): ReturnType<Judge> {
  const { parent } = node;
  const { path } = placeOf(node);
  const isVariable = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
  const isImport = ts.isImportSpecifier(parent) || ts.isImportClause(parent);
  const isCallable =
    ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent) || ts.isMethodDeclaration(parent);
  // A component's two scripts are read as one here, and each has a scope of its own.
  if (COMPONENT.test(path) && (isImport || ts.findAncestor(parent.parent, ts.isFunctionLike) === undefined))
    return undefined;
  if (!(isVariable || isImport || isCallable) || ts.isObjectLiteralExpression(parent.parent)) return undefined;
  // For the compiler, `f.x = 1` and `exports.x = 1` are declarations too.
  const scope = ts.isMethodDeclaration(parent) ? parent.parent : node.getSourceFile();
  const twins = descendants(scope).filter(
    (other) => ts.isIdentifier(other) && other.text === node.getText() && isDeclaredName(other),
  );
  return twins.length > 1 ? { kind: 'duplicate-declaration' } : undefined;
}

function isDeclaredName(name: ts.Node): boolean {
  const { parent } = name;
  const isUse = ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralExpression(parent.parent);
  return !isUse && 'name' in parent && parent.name === name;
}

function duplicateKey({ node }: Sighting): ReturnType<Judge> {
  const entry = ts.findAncestor(node, ts.isObjectLiteralElementLike);
  if (!entry?.name || !ts.isObjectLiteralExpression(entry.parent)) return undefined;
  const keyOf = ({ name }: ts.ObjectLiteralElementLike): string => name?.getText().replace(/^['"]|['"]$/g, '') ?? '';
  const first = entry.parent.properties.find((other) => keyOf(other) === keyOf(entry));
  if (!first || first.getText() === entry.getText()) return undefined;
  return { kind: 'duplicate-key', name: keyOf(entry), home: homeOf(first) };
}

function strayAwait({ node }: Sighting): ReturnType<Judge> {
  const around = ts.findAncestor(node, ts.isFunctionLike);
  const home = around && homeOf(around);
  return home && { kind: 'await-outside-async', name: 'await', home, cause: `function on ${home.line}` };
}
