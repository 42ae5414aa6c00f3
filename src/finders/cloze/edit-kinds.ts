import { KEYWORDS, type Lexeme } from '../../code/syntax/lexemes.js';
import { type Edit, spelled, textsOf } from './edit.js';

export type EditKind =
  | 'comparison'
  | 'boundary'
  | 'logic'
  | 'arithmetic'
  | 'negation'
  | 'opposite'
  | 'await'
  | 'swap'
  | 'off-by-one'
  | 'name'
  | 'string'
  | 'condition'
  | 'wrap'
  | 'member'
  | 'number';

const OPERATORS: [EditKind, string[][]][] = [
  [
    'boundary',
    [
      ['<', '<='],
      ['>', '>='],
    ],
  ],
  ['comparison', [['<', '<=', '>', '>=', '==', '!=', '===', '!==']]],
  [
    'logic',
    [
      ['&&', '||'],
      ['and', 'or'],
    ],
  ],
  [
    'arithmetic',
    [
      ['+', '-', '*', '/', '%'],
      ['+=', '-=', '*=', '/=', '='],
      ['++', '--'],
    ],
  ],
];
const EQUIVALENT = new Set(['== ===', '=== ==', '!= !==', '!== !=']);

const OPPOSITES =
  `true false, min max, before after, first last, start end, left right, floor ceil, any all, some every,
  asc desc, starts ends, prefix suffix, upper lower, add remove, enable disable, enabled disabled, open close, push pop,
  encode decode, encrypt decrypt, width height, break continue, plus minus, increment decrement, lt gt, lte gte,
  previous next, present empty, old new`
    .split(',')
    .map((pair) => pair.trim().split(' '));

/** The sort of slip that the edit would repair. Most edits are of no sort: the rival is merely other code. */
export function kindOf(edit: Edit): EditKind | undefined {
  const { from, to } = edit;
  if (from.length === 1 && to.length === 1 && from[0] && to[0]) return kindOfReplacement(from[0], to[0]);
  if (isSwap(edit)) return 'swap';
  const [added, dropped] = [insertion(from, to), insertion(to, from)];
  const differing = spelled((added ?? dropped ?? []).filter(({ text }) => text !== '(' && text !== ')'));
  if (differing === '!' || differing === 'not')
    return edit.head.at(-1)?.text === '!' || isAssertion(edit) ? undefined : 'negation';
  if (differing === '+ 1' || differing === '- 1') return 'off-by-one';
  if (!added) return undefined;
  if (differing === 'await') return 'await';
  return kindOfInsertion(edit, added);
}

function kindOfReplacement(from: Lexeme, to: Lexeme): EditKind | undefined {
  if (EQUIVALENT.has(`${from.text} ${to.text}`)) return undefined;
  const operator = OPERATORS.find(([, families]) =>
    families.some((family) => family.includes(from.text) && family.includes(to.text)),
  );
  if (operator) return operator[0];
  if (from.type !== to.type) return undefined;
  if (areOpposites(from.text, to.text)) return 'opposite';
  if (from.type === 'number') return Math.abs(Number(from.text) - Number(to.text)) === 1 ? 'number' : undefined;
  if (from.type === 'string') return 'string';
  return from.type === 'word' && !KEYWORDS.has(from.text) && !KEYWORDS.has(to.text) ? 'name' : undefined;
}

function partsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((part) => part.toLowerCase());
}

function areOpposites(a: string, b: string): boolean {
  const [first, second] = [partsOf(a), partsOf(b)];
  const differing = first.flatMap((part, index) => (part === second[index] ? [] : [[part, second[index] ?? '']]));
  return (
    first.length === second.length &&
    differing.length === 1 &&
    OPPOSITES.some((pair) => differing[0]?.every((part) => pair.includes(part)))
  );
}

/** TypeScript's `value!` is no negation. */
function isAssertion({ head }: Edit): boolean {
  const last = head.at(-1);
  return last !== undefined && (/^[)\]]$/.test(last.text) || (last.type === 'word' && !KEYWORDS.has(last.text)));
}

/** Two operands or arguments change places, across a sign for which the order matters. */
function isSwap({ from, to }: Edit): boolean {
  const [real, rival] = [textsOf(from), textsOf(to)];
  if (real.length !== rival.length || real.toSorted().join(' ') !== rival.toSorted().join(' ')) return false;
  return (
    !real.some((text) => /^(&&|\|\||and|or|[=!]==?|[+*|&:=]|equals)$/.test(text)) &&
    real.some((text) => /^([,/%(-]|[<>]=?|in)$/.test(text))
  );
}

/** What `longer` has beyond `shorter`, if it holds all of it in one piece. */
function insertion(shorter: readonly Lexeme[], longer: readonly Lexeme[]): Lexeme[] | undefined {
  for (let at = 0; at + shorter.length <= longer.length; at += 1) {
    if (spelled(longer.slice(at, at + shorter.length)) === spelled(shorter))
      return longer.toSpliced(at, shorter.length);
  }
  return undefined;
}

function kindOfInsertion({ from }: Edit, added: Lexeme[]): EditKind | undefined {
  const text = spelled(added);
  if (/^(&&|\|\||and|or) | (&&|\|\||and|or)$/.test(text) || /^[\w .()[\]]+ [=!]==? null \?/.test(text))
    return 'condition';
  if (from.length > 0 && /^[\w .]+ \( \)$/.test(text)) return 'wrap';
  return /^\. \w+$/.test(text) ? 'member' : undefined;
}
