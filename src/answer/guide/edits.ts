import { setImmediate } from 'node:timers/promises';
import { weakly } from '../../code/lookup/files.js';
import type { SourceFile } from '../../code/source-file.js';
import { isComponent, isProgram, isTestPath } from '../../code/syntax/languages.js';
import { squeeze } from '../../code/syntax/lexemes.js';
import { type Declared, type Outline, readSyntax } from '../../code/syntax/outline.js';
import { kindOf, type Syntax, type SyntaxNode } from '../../code/syntax/parse.js';
import { type FileDiff, otherSide } from '../../diff/hunks.js';
import type { Subject } from '../../finders/finder.js';
import { textOf } from '../../finders/references/names/text.js';

export interface Definition extends Declared {
  /** With its holder's, as in `Cart.total` or `new Cart`. */
  label: string;
  holder?: Declared;
  /** Its first lines, up to the one that names it. */
  header: string;
  /** Without comments, spaces and what its members hold. */
  essence: string;
}

/** A changed file on both sides, and what became of its definitions. */
export interface Edit {
  file: SourceFile;
  before: string[];
  isFormatting: boolean;
  all: Definition[];
  added: Definition[];
  removed: Definition[];
  changed: { was: Definition; now: Definition }[];
}

/** Parsing the old side of more would take over a second. */
export const MAX_OUTLINED = 60;
const MAX_LINES = 8000;
const ASSIGNED_EXPORT = /^(?:module\.)?exports\.([\w$]+)\s*=\s*(?:async\b\s*)?(?:function\b|\(|[\w$]+\s*=>)/;

/** Of the files that are known in full. */
export async function editsOf({ files, deleted, change }: Subject): Promise<Edit[]> {
  const edits: Edit[] = [];
  let outlined = 0;
  for (const file of [...files, ...deleted]) {
    const { path, diff, lines, syntax } = file;
    if (file.partial || diff.hunks.length === 0) continue;
    const before = otherSide(lines, diff.hunks, 'newLine');
    const edit: Edit = { file, before, isFormatting: false, all: [], added: [], removed: [], changed: [] };
    edits.push(edit);
    const isTable = Math.max(lines.length, before.length) > MAX_LINES;
    if (!isProgram(path) || isTestPath(path) || isTable || ++outlined > MAX_OUTLINED) continue;
    await setImmediate();
    const old = readSyntax(diff.oldPath, before);
    // Masked, two secrets look alike.
    const unmasked = change.files.find((each) => each.path === path) ?? diff;
    edit.isFormatting = !isComponent(path) && hasSameLetters(unmasked) && isSameTree(old.syntax, syntax);
    edit.all = definitionsIn(path, lines, file.outline);
    if (!edit.isFormatting) pair(definitionsIn(path, before, old.outline), edit);
  }
  return edits;
}

function pair(earlier: readonly Definition[], edit: Edit): void {
  const unlike = (these: readonly Definition[], those: readonly Definition[]): Definition[] => {
    const known = new Set(those.map(({ label, essence }) => `${label} ${essence}`));
    return these.filter(({ label, essence }) => !known.has(`${label} ${essence}`));
  };
  const gone = unlike(earlier, edit.all);
  const fresh = unlike(edit.all, earlier);
  for (const now of fresh) {
    const [olds, news] = [gone, fresh].map((some) => some.filter(({ label }) => label === now.label));
    // Overloads are told apart by their parameters.
    const was =
      olds?.length === 1 && news?.length === 1 ? olds[0] : olds?.find((old) => signatureOf(old) === signatureOf(now));
    if (was) edit.changed.push({ was, now });
    else edit.added.push(now);
  }
  edit.removed = gone.filter((old) => !edit.changed.some(({ was }) => was === old));
}

function definitionsIn(path: string, lines: readonly string[], outline: Outline): Definition[] {
  const code = textOf(path, lines.join('\n')).code.split('\n');
  const holds = (outer: Declared, inner: Declared): boolean => outer.start < inner.start && inner.end <= outer.end;
  // The outline takes a function that is assigned to `exports.name` for an anonymous one.
  const assigned = outline.functions.flatMap((each, at) => {
    const name = ASSIGNED_EXPORT.exec(code[each.start - 1] ?? '')?.[1];
    return name && !each.name && outline.functions[at - 1]?.start !== each.start ? { ...each, name } : [];
  });
  const open = [...outline.definitions, ...assigned].filter(
    (each) =>
      /^[\w$#]+$/.test(each.name) && each.name !== '_' && !outline.functions.some((outer) => holds(outer, each)),
  );
  return open.map((declared) => {
    const { name, start, end } = declared;
    const own = code.slice(start - 1, end);
    const header = own.slice(0, own.findIndex((text) => text.includes(name) && !/^\s*@\w+(\(.*)?$/.test(text)) + 1);
    const receiver = path.endsWith('.go') ? /^func \((?:\w+ )?\*?(\w+)/.exec(own[0] ?? '')?.[1] : undefined;
    const around = open.filter((outer) => holds(outer, declared)).sort((a, b) => b.start - a.start);
    const holder = receiver ? { name: receiver, start, end } : around[0];
    for (const member of open.filter((inner) => holds(declared, inner))) {
      let first = member.start - start;
      while (/^\s*@/.test(own[first - 1] ?? '') && first > header.length) first -= 1;
      own.fill('', first, member.end - start + 1);
    }
    const isConstructor = holder && !receiver && ['constructor', '__init__', holder.name].includes(name);
    const label = isConstructor ? `new ${holder.name}` : holder ? `${holder.name}.${name}` : name;
    return { ...declared, label, holder, header: header.join(' '), essence: withoutLayout(own.join('')) };
  });
}

export function withoutLayout(code: string): string {
  return squeeze(code)
    .replace(/,(?=[)\]}])|;/g, '')
    .replaceAll("'", '"');
}

/** A function's parameters and what it returns, on one line. */
export const signatureOf = weakly(({ parameters }: Definition): string | undefined => {
  const whole = parameters?.parent();
  if (!parameters || !whole) return undefined;
  const result = (field: string, sign: string): string =>
    whole
      .field(field)
      ?.text()
      .replace(/^(: *)?/, sign) ?? '';
  const returns = result('result', ' ') || result('returns', ': ') || result('type', ': ');
  const annotated = result('return_type', whole.field('return_type')?.prev()?.text() === '->' ? ' -> ' : ': ');
  const comments = parameters.findAll({ rule: { regex: '^(//|/\\*|#)' } }).map((node) => node.text());
  const list = comments.reduce((text, comment) => text.replace(comment, ''), parameters.text());
  return (list + returns + annotated).replace(/\s+/g, ' ').replace(/(?<=\() |,? (?=\))/g, '');
});

function hasSameLetters({ hunks, status }: FileDiff): boolean {
  const lettersBut = (absent: string): string =>
    hunks
      .flat()
      .flatMap(({ kind, text }) => (kind === absent ? [] : text))
      .join('')
      .replace(/[\s,;'"]/g, '');
  return status === 'modified' && lettersBut('added') === lettersBut('removed');
}

/** Indentation and the spaces in a string can carry meaning, so the trees decide. */
function isSameTree(a: Syntax | undefined, b: Syntax | undefined): boolean {
  if (!a || !b) return false;
  const hasTwoQuotes = /^(tsx|typescript|python)$/.test(a.language);
  const shapeOf = (node: SyntaxNode): string => {
    const kind = kindOf(node);
    if (kind === 'string' && hasTwoQuotes) return node.text().replace(/^(\w*)'([^'"]*)'$/, '$1"$2"');
    if (/string|heredoc|ERROR|^preproc/.test(kind) || node.isLeaf()) return node.text();
    const parts = node.children().map(shapeOf);
    const isIdle = (part: string, at: number): boolean =>
      (part === ';' && !kind.startsWith('for')) ||
      (part === ',' && /^[)\]}]$/.test(parts[at + 1] ?? '') && !/subscript|tuple/.test(kind));
    return `${kind}(${parts.filter((part, at) => !isIdle(part, at)).join(' ')})`;
  };
  return shapeOf(a.root) === shapeOf(b.root);
}
