import ts from './compiler.cjs';
import { homeOf, isAssigned, isOptional, type Judge, type Sighting } from './nodes.js';
import { pathOf } from './program.js';

// Ways of giving an object members that the compiler does not follow.
const OPEN_CLASS =
  /Object\.(assign|defineProperty|defineProperties|setPrototypeOf)\(|\b(this|self)( as \w+\))?\[|\.prototype\b|new Proxy\b|\.(call|apply)\(this\b|(extend|merge|defaults|assign|mixin)\w*\(this\b|^\s*@\w/im;
const OPEN_EXPORTS = /\bexports\s*[[,)]|=\s*(module\.)?exports\b(?!\.)|^\s*export\s*=|\bdeclare module\b/m;

export function missingExport({ node, checker }: Sighting): ReturnType<Judge> {
  const statement = ts.findAncestor(
    node,
    (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each) || ts.isVariableDeclaration(each),
  );
  const specifier = statement && specifierOf(statement);
  const source = specifier && sourceOf(specifier, checker);
  const name = ts.isImportClause(node.parent) ? 'default' : node.getText();
  if (!source || !hasKnownExports(source, checker) || name.startsWith('__')) return undefined;
  if (name === 'default' && !/^export\b/m.test(source.text)) return undefined;
  return { kind: 'missing-export', name, home: homeOf(source) };
}

export function missingMember(sighting: Sighting): ReturnType<Judge> {
  const { node, checker } = sighting;
  const access = node.parent;
  if (ts.isBindingElement(access) && ts.isVariableDeclaration(access.parent.parent) && !access.initializer)
    return /^require\([^()]*\)$/.test(access.parent.parent.initializer?.getText() ?? '')
      ? missingExport(sighting)
      : undefined;
  if (!ts.isPropertyAccessExpression(access) || isAssigned(access) || isOptional(access)) return undefined;
  const receiver = access.expression;
  const isThis = receiver.kind === ts.SyntaxKind.ThisKeyword;
  const [binding] = (!isThis && checker.getSymbolAtLocation(receiver)?.declarations) || [];
  const specifier = binding && specifierOf(ts.isNamespaceImport(binding) ? binding.parent.parent : binding);
  const type = checker.getApparentType(checker.getTypeAtLocation(receiver));
  const [declaration] = type.getSymbol()?.declarations ?? [];
  if (declaration && ts.isClassLike(declaration)) {
    // A variable or parameter may hold a subclass or something else by now.
    const isFixed = isThis || (binding && !ts.isParameter(binding) && !isReassignable(binding));
    if (!isFixed || !hasKnownMembers(declaration, checker)) return undefined;
    return { kind: 'missing-member', owner: declaration.name?.text, home: homeOf(declaration) };
  }
  const source = specifier && sourceOf(specifier, checker);
  const isModule =
    declaration === source || (declaration && /^module\.exports\s*=/.test(declaration.parent?.getText() ?? ''));
  if (!source || !isModule || node.getText() === 'default' || !hasKnownExports(source, checker)) return undefined;
  return { kind: 'missing-export', home: homeOf(source) };
}

function isReassignable(binding: ts.Declaration): boolean {
  if (ts.isPropertyDeclaration(binding) || ts.isBinaryExpression(binding)) return true;
  return ts.isVariableDeclaration(binding) && !(ts.getCombinedNodeFlags(binding) & ts.NodeFlags.Const);
}

function specifierOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  const call = ts.isVariableDeclaration(node) ? node.initializer : undefined;
  return call && ts.isCallExpression(call) && call.expression.getText() === 'require' ? call.arguments[0] : undefined;
}

function sourceOf(specifier: ts.Expression, checker: ts.TypeChecker): ts.SourceFile | undefined {
  return checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

function hasKnownExports(source: ts.SourceFile, checker: ts.TypeChecker, seen: ts.SourceFile[] = []): boolean {
  if (seen.includes(source)) return true;
  if (source.isDeclarationFile || OPEN_EXPORTS.test(source.text) || !/\bexports?\b/.test(source.text)) return false;
  const assigned = source.statements.filter((statement) => /^module\.exports\s*=/.test(statement.getText()));
  if (assigned.length !== (source.text.match(/\bmodule\.exports\s*=/g) ?? []).length) return false;
  const isPlainObject = (statement: ts.Statement): boolean => {
    const assignment = ts.isExpressionStatement(statement) ? statement.expression : statement;
    const value = ts.isBinaryExpression(assignment) ? assignment.right : assignment;
    return (
      ts.isObjectLiteralExpression(value) &&
      value.properties.every(({ name }) => name !== undefined && !ts.isComputedPropertyName(name))
    );
  };
  return (
    assigned.every(isPlainObject) &&
    source.statements.filter(ts.isExportDeclaration).every(({ exportClause, moduleSpecifier }) => {
      if (exportClause || !moduleSpecifier) return true;
      const passedOn = sourceOf(moduleSpecifier, checker);
      return passedOn !== undefined && hasKnownExports(passedOn, checker, [...seen, source]);
    })
  );
}

/** Every class up its chain is the project's own, and is all that it seems. */
function hasKnownMembers(own: ts.ClassLikeDeclaration, checker: ts.TypeChecker, depth: number = 0): boolean {
  const source = own.getSourceFile();
  if (depth > 10 || !pathOf(source) || source.isDeclarationFile || OPEN_CLASS.test(source.text)) return false;
  const base = own.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
  if (!base) return true;
  const declaration = ts.isCallExpression(base)
    ? undefined
    : checker.getTypeAtLocation(base).getSymbol()?.valueDeclaration;
  return declaration !== undefined && ts.isClassLike(declaration) && hasKnownMembers(declaration, checker, depth + 1);
}
