import { blank, C_NOISE, matches } from '../../../../code/lookup/dialect.js';
import type { Arity, Declaration } from '../flaw.js';

export interface GoDeclaration extends Declaration {
  path: string;
  arity?: Arity;
  results?: number;
  /** The first one's type, if it is a plain name. */
  result?: string;
  /** Set for a struct or an interface: the types whose members it takes over. */
  embeds?: string[];
}

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
const FUNCTION = new RegExp(
  String.raw`^func\s*(?:\((?:\s*${NAME}(?=[\s*]))?[\s*]*(?<owner>${NAME})[^)]*\))?\s*(?<name>${NAME})\s*(?<rest>[(\[][\s\S]*)`,
  'u',
);
const NAMES = new RegExp(String.raw`^(?<names>${NAME}(?:\s*,\s*${NAME})*)(?<rest>[\s\S]*)`, 'u');

interface Item {
  text: string;
  line: number;
}

/** Cuts at the separators that no bracket encloses, and stops at a bracket that closes what it did not open. */
function split(code: string, separators: string, first: number): { items: Item[]; rest: string } {
  const items: Item[] = [];
  let [depth, start, line, startLine, at] = [0, 0, first, first, 0];
  const cut = (): void => {
    const text = code.slice(start, at).trim();
    if (text) items.push({ text, line: startLine });
    [start, startLine] = [at + 1, line];
  };
  for (; at < code.length; at += 1) {
    const character = code.charAt(at);
    if (character === '\n') line += 1;
    if ('([{'.includes(character)) depth += 1;
    else if (')]}'.includes(character) && --depth < 0) break;
    else if (depth === 0 && separators.includes(character) && code[at - 1] !== ',') cut();
  }
  cut();
  return { items, rest: code.slice(at + 1) };
}

function signature(fromBracket: string): Pick<GoDeclaration, 'arity' | 'results' | 'result' | 'shape'> {
  const { items, rest } = split(fromBracket.slice(1), ',', 0);
  if (fromBracket.startsWith('[')) return { ...signature(rest.trim()), result: undefined };
  const isOpen = /^(\S+\s*)?\.\.\./.test(items.at(-1)?.text.replace(/\(.*/s, '') ?? '');
  const after = rest.trim();
  const results = after.startsWith('(') ? split(after.slice(1), ',', 0).items.length : Number(/^[^{]/.test(after));
  const arity = { least: items.length - Number(isOpen), most: isOpen ? Number.POSITIVE_INFINITY : items.length };
  const result = /^(?:\((?!chan\b)(?:\w+ )?)?\*?(\w+(?:\.\w+)?)\s*(?:[{)]|, *(?:\w+ )?(?:error|bool)\))/.exec(
    after,
  )?.[1];
  return { arity, results, result, shape: `${arity.least} ${arity.most} ${results}` };
}

function specified({ text, line }: Item, isType: boolean, path: string): GoDeclaration[] {
  const { names = '', rest = '' } = NAMES.exec(text)?.groups ?? {};
  const [opening, sort] = (isType && /^\s+(struct|interface)\s*\{/.exec(rest)) || [];
  if (!opening) return names.split(/\s*,\s*/).map((name) => ({ name, line, path, shape: '' }));
  const embeds: string[] = [];
  const members = split(rest.slice(opening.length), '\n;', line).items.flatMap((item): GoDeclaration[] => {
    const { names: fields = '', rest: type = '' } = NAMES.exec(item.text)?.groups ?? {};
    const member = { owner: names, line: item.line, path, shape: '' };
    if (sort === 'interface' && type.startsWith('(')) return [{ ...member, name: fields, ...signature(type) }];
    if (sort === 'struct' && /^[\s*]/.test(type)) return fields.split(/\s*,\s*/).map((name) => ({ ...member, name }));
    embeds.push(item.text.replace(/^\*/, ''));
    return [{ ...member, name: item.text.replace(/^\*?(\w+\.)?|\[.*/g, '') }];
  });
  return [{ name: names, line, path, shape: '', embeds }, ...members];
}

/** Read from the text, since a package may have hundreds of files and only its top level is needed. */
export function declarationsIn(path: string, source: string): GoDeclaration[] {
  const code = source.replace(C_NOISE, blank);
  return split(code, '\n;', 1).items.flatMap(({ text, line }): GoDeclaration[] => {
    const { owner, name, rest = '' } = FUNCTION.exec(text)?.groups ?? {};
    if (name) return [{ name, owner, line, path, ...signature(rest) }];
    const [[{ word, group, body = '' } = {}] = []] = matches(
      text,
      /^(?<word>type|var|const)\b\s*(?<group>\()?(?<body>[\s\S]*)/g,
    );
    const items = group ? split(body, '\n;', line).items : [{ text: body, line }];
    return word ? items.flatMap((item) => specified(item, word === 'type', path)) : [];
  });
}
