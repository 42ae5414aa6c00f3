import { distance } from 'fastest-levenshtein';
import globals from 'globals';
import ts from './compiler.cjs';
import { descendants, isAssigned, type Judge, type Sighting } from './nodes.js';

const ENVIRONMENTS = [
  ...['builtin', 'browser', 'node', 'worker', 'serviceworker', 'audioWorklet', 'webextensions', 'greasemonkey'],
  ...['amd', 'jquery', 'jest', 'vitest', 'mocha', 'jasmine', 'qunit', 'vue', 'svelte'],
];
const GLOBALS = new Set(
  Object.entries(globals).flatMap(([name, members]) => (ENVIRONMENTS.includes(name) ? Object.keys(members) : [])),
);
const CYPRESS = /^(cy|Cypress)$/;

export function undefinedName({ node }: Sighting): ReturnType<Judge> {
  if (!ts.isIdentifier(node) || GLOBALS.has(node.text) || CYPRESS.test(node.text) || node.text.startsWith('__'))
    return undefined;
  const { parent, text } = node;
  const source = node.getSourceFile();
  // A type may come from any installed package, and a store in Svelte is read as `$name`.
  const isType = (each: ts.Node): boolean =>
    ts.isPartOfTypeNode(each) ||
    ts.isTypeQueryNode(each) ||
    ts.isExportSpecifier(each) ||
    (ts.isComputedPropertyName(each) && ts.isTypeElement(each.parent));
  if (ts.findAncestor(node, isType) || (text.startsWith('$') && source.fileName.includes('.svelte.'))) return undefined;
  // The file tests for it, or Svelte declares it in a reactive statement.
  if (source.text.includes(`typeof ${text}`) || new RegExp(`^\\s*\\$:.*\\b${text}\\b.*=`, 'm').test(source.text))
    return undefined;
  // Outside strict mode, an assignment makes a global.
  const isStrict = source.fileName.includes('.component.') || /^(import|export)\b|^['"]use strict/m.test(source.text);
  const uses = descendants(source).filter((other) => ts.isIdentifier(other) && other.text === text);
  const isLoopVariable = (use: ts.Node): boolean =>
    (ts.isForInStatement(use.parent) || ts.isForOfStatement(use.parent)) && use.parent.initializer === use;
  if (!isStrict && uses.some((use) => isAssigned(use) || isLoopVariable(use))) return undefined;
  const isEntry =
    ts.isPropertyAccessExpression(parent) || (ts.isCallOrNewExpression(parent) && parent.expression === node);
  const isBoundInFile = uses.some((use) => ts.isParameter(use.parent) && use.parent.name === use);
  const isPlainScript = !isStrict && !/\brequire\(|\bexports\b/.test(source.text);
  const looksGlobal = isPlainScript || /^[A-Z_$]/.test(text) || (isEntry && !/[A-Z]/.test(text));
  const meant = misspeltGlobal(text);
  if (meant && isEntry) return { kind: 'undefined-name', meant };
  return { kind: 'undefined-name', looksGlobal: looksGlobal && !isBoundInFile };
}

/** One letter off, or two swapped. Short names are that near to each other by chance. */
function misspeltGlobal(name: string): string | undefined {
  if (!/^[a-z]\w{5,}$/.test(name)) return undefined;
  const sorted = (word: string): string => [...word].sort().join('');
  return [...GLOBALS].find(
    (known) => known[0] === name[0] && distance(name, known) <= (sorted(name) === sorted(known) ? 2 : 1),
  );
}
