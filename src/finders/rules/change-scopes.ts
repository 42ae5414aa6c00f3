import type { SourceFile } from '../../code/source-file.js';
import type { CodeNode } from './code-node.js';
import { functionOf, siblingsAfter, statementOf } from './structure.js';

// These scopes are read in the old file, whose `removed` lines are those that the change adds.

const NOT_CODE = /^\s*(\/[/*]|\*\s|#(?!\[)|import\b|from \S+ import\b|using [\w.]+;)|\brequire\(["']/;

/** Neither a comment, an import nor bare punctuation. */
export function isCode(line: string): boolean {
  return /\w/.test(line) && !NOT_CODE.test(line);
}

/** The code that the change adds anywhere in the file. */
export function addedCode({ removed }: SourceFile): string {
  return [...removed.values()]
    .flatMap((lines) => lines.map(({ text }) => text))
    .filter(isCode)
    .join('\n');
}

/** The code that the change puts in the place of the node's lines. */
export function codeInstead({ code, start, end }: CodeNode): string {
  const lines: string[] = [];
  const last = code.lineAt(end - 1);
  for (let line = code.lineAt(start) + 1; line <= last + 1 || code.file.added.has(line - 1); line++) {
    lines.push(...addedAbove(code.file, line));
  }
  return lines.join('\n');
}

/** The words in the place of the node's lines that its statement did not have. */
export function novelWords(node: CodeNode): string {
  const known = new Set(statementOf(node).text.match(/\w+/g));
  return (codeInstead(node).match(/\w+/g) ?? []).filter((word) => !known.has(word)).join(' ');
}

/** The unchanged lines of the node's function up to the node, and what the change puts in its place. */
export function stayingCode(node: CodeNode): string {
  const { code } = node;
  const owner = functionOf(node);
  const lines: string[] = [];
  const first = code.lineAt((owner === code.root ? statementOf(node) : owner).start);
  for (let line = first; line <= code.lineAt(node.start); line++) {
    if (!code.file.added.has(line)) lines.push(code.text.slice(code.startOfLine(line), code.startOfLine(line + 1)));
  }
  return lines.join('') + codeInstead(node);
}

/** The new text of what followed the node in its block; undefined when most of that has gone too. */
export function remainingCode(node: CodeNode): string | undefined {
  const { code } = node;
  if (isEcho(node)) return undefined;
  const [first, last] = [code.lineAt(node.end - 1) + 1, code.lineAt(extentOf(node).end - 1)];
  const before: string[] = [];
  const after: string[] = [];
  for (let line = first; line <= last; line++) {
    const text = code.text.slice(code.startOfLine(line), code.startOfLine(line + 1)).trim();
    after.push(...addedAbove(code.file, line));
    if (isCode(text)) before.push(text);
    if (!code.file.added.has(line)) after.push(text);
  }
  const kept = new Set(after);
  const staying = before.filter((text) => kept.has(text)).length;
  return staying > 0 && staying * 2 >= before.length ? after.join('\n') : undefined;
}

/** Where code repeats itself, a diff may keep a deleted neighbour's copy of a line and remove this one instead. */
function isEcho({ code, start }: CodeNode): boolean {
  const { added, lines } = code.file;
  const line = code.lineAt(start);
  let [first, last] = [line, line];
  while (added.has(first - 1)) first--;
  while (added.has(last + 1)) last++;
  return lines[line - (last - first + 1) - 1] === lines[line - 1];
}

function addedAbove({ removed }: SourceFile, line: number): string[] {
  return (removed.get(line) ?? []).map(({ text }) => text.trim()).filter(isCode);
}

/** A decorator stands outside the definition that it belongs to. */
function extentOf(node: CodeNode): CodeNode {
  if (/annotation$|attribute$|parameter$/.test(node.kind)) return functionOf(node);
  if (node.kind !== 'decorator') return statementOf(node).parent ?? node;
  return node.parent?.kind === 'class_body'
    ? (siblingsAfter(node).find(({ kind }) => kind !== 'decorator') ?? node)
    : (node.parent ?? node);
}
