import { posix } from 'node:path';
import { inlineCode } from '../../code/quotes.js';
import { isComponent } from '../../code/syntax/languages.js';
import { codeOf, type Lexeme } from '../../code/syntax/lexemes.js';
import { lastLine } from '../../code/syntax/parse.js';
import { type ChangedContract, linesOf, range, textOf, type Unit, unitOf } from '../../code/units/unit.js';
import type { Claim } from '../finding.js';

interface Parameter {
  name: string;
  isRequired: boolean;
}

type Mismatch = Pick<Claim, 'line' | 'title'> & { problem: string };

const CALL_LINES = 10;

/** A call that the change left alone and that no longer fits. The claim is on the changed line, where a thread can go. */
export function findStaleCall(caller: Unit): Claim[] {
  const {
    contract,
    file,
    focus: [line = 0],
  } = caller;
  if (!contract || !isSurelyTheSame(caller, contract)) return [];
  const mismatch = wrongArguments(contract, textOf(file, line, line + CALL_LINES)) ?? testedAsBoolean(contract, caller);
  if (!mismatch) return [];
  const place = inlineCode(`${file.path}:${line}`);
  return [
    {
      line: mismatch.line,
      severity: 'major',
      kind: 'stale-caller',
      title: mismatch.title,
      explanation: `The call of ${inlineCode(contract.declared.name)} at ${place} was not changed, and ${mismatch.problem}.`,
      advice: 'Update that call, and look for others like it.',
    },
  ];
}

/** There are no types to go by: the name must have one definition, in a file that the caller imports, names or shares a Go package with. */
function isSurelyTheSame({ file, isProven }: Unit, { file: home, declared }: ChangedContract): boolean {
  if (home.outline.functions.filter(({ name }) => name === declared.name).length > 1 || declared.name.length < 5)
    return false;
  const { dir, name, ext } = posix.parse(home.path);
  return (
    isProven ||
    file === home ||
    (ext === '.go' && posix.dirname(file.path) === dir) ||
    file.lines.some((text) => text.includes(name))
  );
}

function wrongArguments(
  { file, declared: { name, start, parameters } }: ChangedContract,
  call: string,
): Mismatch | undefined {
  const header = linesOf(unitOf(file, { start, end: parameters ? lastLine(parameters) : start }));
  const without = (kind: string): Parameter[] | undefined =>
    parametersOf(header.flatMap((line) => (line.kind === kind ? [] : line.text)).join('\n'), name, file.path);
  const [before, after, given] = [without('added'), without('removed'), listAfter(call, name)];
  const line = header.find(({ kind }) => kind === 'added')?.newLine;
  if (!before || !after || !given || !line || given.some(isSpread) || !fits(before, given.length)) return undefined;

  const title = 'A caller still uses the old parameters';
  const positional = given.filter((argument) => !/^[=:]$/.test(argument[1]?.text ?? '')).length;
  for (const [index, { name: meant }] of before.slice(0, positional).entries()) {
    const taker = after[index]?.name;
    const isShifted =
      taker &&
      taker !== meant &&
      [...after.filter((other) => other.name === meant), ...before.filter((other) => other.name === taker)].length > 0;
    if (isShifted)
      return { line, title, problem: `what it passes for ${inlineCode(meant)} now arrives as ${inlineCode(taker)}` };
  }
  // Plain JavaScript lets a call leave out arguments at the end, or pass more, and code often means to.
  const isUntyped = isComponent(file.path) ? file.syntax?.language !== 'typescript' : /\.[cm]?jsx?$/.test(file.path);
  if (fits(after, given.length) || isUntyped) return undefined;
  return {
    line,
    title,
    problem: `the function no longer takes ${given.length} argument${given.length === 1 ? '' : 's'}`,
  };
}

function testedAsBoolean(
  { file, declared: { name, start, end } }: ChangedContract,
  caller: Unit,
): Mismatch | undefined {
  const returns = range(start + 1, end).filter((line) => /\breturn\b/.test(file.lines[line - 1] ?? ''));
  const line = returns.find((number) => file.added.has(number));
  if (!line || !returns.every((number) => /\breturn \{\s*($|[^}\s])/.test(file.lines[number - 1] ?? '')))
    return undefined;
  const [first = 0] = caller.focus;
  const text = textOf(caller.file, first, caller.focus.at(-1) ?? first);
  const call = String.raw`(?:await )?[\w.]*\b${name.replaceAll('$', '\\$')}\((?:[^()]|\([^()]*\))*\)`;
  const variable = new RegExp(String.raw`(\w+) = ${call};?\n`).exec(text)?.[1];
  const tested = variable ?? String.raw`\(?${call}\)?`;
  const isTested = new RegExp(String.raw`\bif\s*\(?(?:!|not )?${tested}(?:\)[\s{]|:)`).test(text);
  return isTested
    ? {
        line,
        title: 'A caller still expects true or false',
        problem: 'tests the result itself. That is now always an object, so it always counts as true',
      }
    : undefined;
}

function fits(parameters: readonly Parameter[], given: number): boolean {
  return given >= parameters.filter(({ isRequired }) => isRequired).length && given <= parameters.length;
}

function isSpread(item: readonly Lexeme[]): boolean {
  return item.some(({ text }) => text === '...') || /^[*/]+$/.test(item[0]?.text ?? '');
}

/** Undefined where the list is open-ended or takes its arguments apart. */
function parametersOf(header: string, name: string, path: string): Parameter[] | undefined {
  const items = listAfter(header, name)?.filter((item) => !item.some(({ text }) => /^(self|cls|this)$/.test(text)));
  if (!items || items.some((item) => isSpread(item) || /^[[{]$/.test(item[0]?.text ?? ''))) return undefined;
  return items.map((item) => {
    const end = item.findIndex(({ text }) => /^[=:?]$/.test(text));
    const words = item.slice(0, end < 0 ? undefined : end).filter(({ type }) => type === 'word');
    const isOptional = item.some(({ text }) => text === '=') || item[1]?.text === '?';
    return { name: (path.endsWith('.go') ? words[0] : words.at(-1))?.text ?? '', isRequired: !isOptional };
  });
}

/** The items between the brackets after a name; undefined if they do not close. */
function listAfter(text: string, name: string): Lexeme[][] | undefined {
  const code = text.split('\n').flatMap(codeOf);
  const at = code.findIndex((lexeme, index) => lexeme.text === name && code[index + 1]?.text === '(');
  const items: Lexeme[][] = [[]];
  let depth = 0;
  for (const lexeme of at < 0 ? [] : code.slice(at + 2)) {
    if (depth === 0 && lexeme.text === ')') return items.filter((item) => item.length > 0);
    // `<` and `>` enclose type arguments. A comparison upsets the count, and the list is then given up on.
    depth += Number(/^[([{<]$/.test(lexeme.text)) - Number(/^[)\]}>]$/.test(lexeme.text));
    if (depth < 0) return undefined;
    if (depth === 0 && lexeme.text === ',') items.push([]);
    else items.at(-1)?.push(lexeme);
  }
  return undefined;
}
