import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Fault } from './problem.js';

/** Read by tools that allow comments and trailing commas. */
const LENIENT =
  /\.jsonc$|(^|\/)\.[^/]+\/|(^|\/)(\.[^/]*|[^/]*([jt]sconfig|settings|devcontainer|config|rc)[^/]*|(deno|turbo|biome|renovate|nx|project|angular|rush|tslint|typedoc|cspell|wrangler|launch|tasks|api-extractor|host|global)(\.[^/]*)?)\.json$/i;

const COMMENT_KEY = /^(\W*|[_$#/]+\s?comment.*|comment|(\/\/|#).*|_+)$/i;

export const isStrictJson = (path: string): boolean => /(^|\/)(package|composer)\.json$/.test(path);

export function readJsonFaults(path: string, text: string): Fault[] {
  const lineOf = (offset: number): number => text.slice(0, offset).split('\n').length;
  const isStrict = isStrictJson(path);
  // Nobody writes a comment by accident, so the reader of such a file is a lenient one.
  const allowTrailingComma = !isStrict && (LENIENT.test(path) || /^\s*\/[/*]/m.test(text));
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: isStrict, allowTrailingComma, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return root ? repeatedKeys(root, text, lineOf) : [];
  const rest = text.slice(first.offset);
  const code = printParseErrorCode(first.error);
  // One value on each line, Python's numbers and front matter are dialects of their own.
  if ((code === 'EndOfFileExpected' && /^[[{]/.test(rest)) || /^(-?Infinity|NaN|---)/.test(rest)) return [];
  const before = text.slice(0, first.offset).trimEnd();
  if (before.endsWith(',') && /^[\]}]/.test(rest))
    return [{ line: lineOf(before.length), reason: 'no comma may follow the last entry' }];
  const reason = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return [{ line: lineOf(code === 'CommaExpected' ? before.length : first.offset), reason }];
}

function repeatedKeys(node: Node, text: string, lineOf: (offset: number) => number): Fault[] {
  const faults = (node.children ?? []).flatMap((child) => repeatedKeys(child, text, lineOf));
  if (node.type !== 'object') return faults;
  const written = ({ offset, length }: Node): string => text.slice(offset, offset + length).replace(/\s/g, '');
  const seen = new Map<string, Node>();
  for (const property of node.children ?? []) {
    const key = String(property.children?.[0]?.value);
    const first = seen.get(key);
    // JSON parsers take the last, so the same value twice does no harm.
    if (first && !COMMENT_KEY.test(key) && written(first) !== written(property))
      faults.push({ line: lineOf(property.offset), key, firstLine: lineOf(first.offset), isSame: false });
    seen.set(key, property);
  }
  return faults;
}
