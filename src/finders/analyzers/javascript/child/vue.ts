import { compile } from '@vue/compiler-dom';
import { z } from 'zod';
import type { Problem, ProgramFile } from '../problem.js';
import ts from './compiler.cjs';
import { descendants, isAssigned, isOptional, placeOf } from './nodes.js';

const TEMPLATE = /^<template>.*<\/template>/ms;
const MAPPER = /^(Vuex\.)?map(State|WritableState|Getters|Actions|Mutations)$/;
const SECTIONS = ['props', 'data', 'computed', 'methods', 'inject', 'setup', 'asyncData'];
const PLAIN_OPTIONS =
  /^(name|components|directives|filters|emits|watch|provide|inheritAttrs|model|expose|layout|head|middleware|fetch|transition|render|before[A-Z]\w+|created|mounted|updated|destroyed|unmounted|(de)?activated)$/;
const contextName = z.object({
  content: z.string().regex(/^_ctx\.[a-zA-Z][\w$]*$/),
  loc: z.object({ start: z.object({ line: z.int(), column: z.int() }) }),
});

/** Names that a template or `this` reads, and that the script never mentions in a way that could define them. */
export function componentProblems(file: ProgramFile, source: ts.SourceFile): Problem[] {
  const nodes = descendants(source);
  const options = optionsOf(source);
  const isSetup = /<script[^>]*\ssetup\b/.test(file.text);
  if (/<script[^>]*\ssrc=/.test(file.text) || (options ? !isPlain(options) : !isSetup)) return [];
  if (nodes.some((node) => hasUnseenProps(node, source)) || /\bthis\[|\(this\s*,/.test(source.text)) return [];
  const defined = new Set(nodes.flatMap(definedBy));
  const isAbsent = (name: string): boolean => /^[a-zA-Z]/.test(name) && !defined.has(name);
  const ofThis = nodes
    .filter(ts.isPropertyAccessExpression)
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.ThisKeyword)
    .filter((access) => isAbsent(access.name.text) && isInMethod(access, options) && !isOptional(access))
    .map(({ name }): Problem => ({ kind: 'missing-member', within: 'component', name: name.text, ...placeOf(name) }));
  return [...ofThis, ...templateNames(file).filter(({ name }) => isAbsent(name))];
}

/** A name that the component also reads from `this` only lacks the `this.`. */
export function withThis(problem: Problem, source: ts.SourceFile): Problem {
  if (problem.kind !== 'undefined-name') return problem;
  const uses = descendants(source).filter((node) => ts.isIdentifier(node) && node.text === problem.name);
  const use = uses.find((node) => placeOf(node).line === problem.line && placeOf(node).column === problem.column);
  const options = optionsOf(source);
  if (!use || !isInMethod(use, options) || ts.isShorthandPropertyAssignment(use.parent)) return problem;
  const isMember = ({ parent }: ts.Node): boolean =>
    parent.getText() === `this.${problem.name}` ||
    (ts.isMethodDeclaration(parent) && parent.parent.parent.parent === options);
  return uses.some(isMember) ? { ...problem, meant: `this.${problem.name}` } : problem;
}

function optionsOf(source: ts.SourceFile): ts.ObjectLiteralExpression | undefined {
  const value = source.statements.find(ts.isExportAssignment)?.expression;
  const isWrapped =
    value && ts.isCallExpression(value) && /^(defineComponent|Vue\.extend)$/.test(value.expression.getText());
  const options = isWrapped ? value.arguments[0] : value;
  return options && ts.isObjectLiteralExpression(options) ? options : undefined;
}

/** Whether all its members are written out: no mixin, no plugin's option, nothing spread in from elsewhere. */
function isPlain(options: ts.ObjectLiteralExpression): boolean {
  return options.properties.every((option) => {
    const name = option.name?.getText() ?? '';
    if (!SECTIONS.includes(name)) return PLAIN_OPTIONS.test(name);
    const value = ts.isPropertyAssignment(option) ? option.initializer : option;
    if (!ts.isFunctionLike(value) || !('body' in value) || !value.body) return isWrittenOut(value);
    if (!ts.isBlock(value.body)) return isWrittenOut(value.body);
    return descendants(value.body)
      .filter(ts.isReturnStatement)
      .every(
        (each) =>
          ts.findAncestor(each, ts.isFunctionLike) !== value || !each.expression || isWrittenOut(each.expression),
      );
  });
}

function isWrittenOut(node: ts.Node): boolean {
  if (ts.isParenthesizedExpression(node) || ts.isSpreadAssignment(node)) return isWrittenOut(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(ts.isStringLiteralLike);
  if (ts.isCallExpression(node))
    return MAPPER.test(node.expression.getText()) && node.arguments.slice(-1).every(isWrittenOut);
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.every((entry) => (entry.name ? !ts.isComputedPropertyName(entry.name) : isWrittenOut(entry)))
  );
}

function hasUnseenProps(node: ts.Node, source: ts.SourceFile): boolean {
  if (!ts.isCallExpression(node) || !/^define(Props|Options|Models)$/.test(node.expression.getText())) return false;
  const isLocal = (type: ts.TypeNode): boolean =>
    ts.isTypeLiteralNode(type) ||
    source.statements.some(
      (each) =>
        (ts.isInterfaceDeclaration(each) && each.name.text === type.getText() && !each.heritageClauses) ||
        (ts.isTypeAliasDeclaration(each) && each.name.text === type.getText() && ts.isTypeLiteralNode(each.type)),
    );
  return (
    !node.arguments.every(isWrittenOut) ||
    !(node.typeArguments ?? []).every(isLocal) ||
    /\bmixins\b/.test(node.getText())
  );
}

/** Generous on purpose: any key, binding or string in the script counts. */
function definedBy(node: ts.Node): string[] {
  if (ts.isStringLiteralLike(node))
    return [node.text.replace(/.*\//, '').replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())];
  if (!ts.isIdentifier(node)) return [];
  if (node.text === 'defineModel') return ['modelValue', 'modelModifiers'];
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === node && isAssigned(parent) ? [node.text] : [];
  const isWatcher =
    ts.isPropertyAssignment(parent.parent?.parent ?? parent) && parent.parent.parent.getText().startsWith('watch:');
  return 'name' in parent && parent.name === node && !ts.isParameter(parent) && !isWatcher ? [node.text] : [];
}

/** Whether `this` is the component there. */
function isInMethod(node: ts.Node, options: ts.Node | undefined): boolean {
  const method = ts.findAncestor(
    node,
    (each) => ts.isClassLike(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  const holder = method && (ts.isPropertyAssignment(method.parent) ? method.parent.parent : method.parent);
  if (!holder || !options) return false;
  return (
    holder === options ||
    (holder.parent?.parent === options && /^(methods|computed|watch)\b/.test(holder.parent.getText()))
  );
}

/** Vue's compiler puts `_ctx.` before each name that no `v-for` or slot binds. */
function templateNames({ path, text }: ProgramFile): Problem[] {
  const found = TEMPLATE.exec(text);
  // It knows neither the filters nor the scoped slots of Vue 2.
  if (
    !found ||
    /\s(slot-)?scope=|inline-template|\{\{[^{}]*[^|]\|[^|]|\s(:|v-bind)[\w:.-]+="[^"]*[^|"]\|[^|]/.test(found[0])
  )
    return [];
  const template = text.slice(0, found.index).replace(/[^\n]/g, '') + found[0];
  let isSound = true;
  const onError = (): void => {
    isSound = false;
  };
  const { ast } = compile(template, {
    prefixIdentifiers: true,
    expressionPlugins: ['typescript'],
    onError,
    onWarn: () => undefined,
  });
  const parts = new Set<object>([ast]);
  const problems: Problem[] = [];
  for (const part of isSound ? parts : []) {
    for (const inner of Object.values(part)) if (inner && typeof inner === 'object') parts.add(inner);
    const read = 'content' in part ? contextName.safeParse(part).data : undefined;
    if (!read) continue;
    const { line, column } = read.loc.start;
    problems.push({
      kind: 'undefined-name',
      within: 'template',
      name: read.content.slice(5),
      path,
      line,
      column: column - 1,
    });
  }
  return problems.sort((a, b) => a.line - b.line);
}
