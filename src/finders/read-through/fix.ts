import { squeeze } from '../../code/syntax/lexemes.js';
import type { Claim } from '../finder.js';
import { stillParses } from '../replacement.js';
import type { Anchor } from './anchor.js';
import type { Defect } from './prompts.js';

/** Undefined unless the fix takes the very place of the quote, and parses. The indentation is the file's. */
export function replacementOf(anchor: Anchor, { code, fixed_code: fixedCode = '' }: Defect): Claim['replacement'] {
  const { unit, lines, line } = anchor;
  if (fixedCode.trim() === '' || lines[0]?.newLine !== line || lines.some(({ kind }) => kind === 'removed'))
    return undefined;
  const extraLines = (lines.at(-1)?.newLine ?? line) - line;
  const original = unit.file.lines.slice(line - 1, line + extraLines).join('\n');
  const unsigned = (text: string): string => text.replace(/^\+(?!\+)/gm, '').trimEnd();
  const [quote, fixed] = [unsigned(code).trim(), unsigned(fixedCode)];
  const indent = indentOf(original);
  const isWhole = squeeze(original) === squeeze(quote);
  if (!isWhole && original.split(quote).length !== 2) return undefined;
  const body = reindented(fixed, indent);
  const edited = isWhole ? indent + body : original.replace(quote, () => body);
  const replacement = { lines: edited.split('\n'), extraLines };
  return edited !== original && stillParses(unit.file, { line, replacement }) ? replacement : undefined;
}

function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? '';
}

/** Without the first line's indentation. Models indent the later lines as in the file, or from the first one. */
function reindented(fixed: string, indent: string): string {
  const [first = '', ...rest] = fixed.split('\n');
  const own = indentOf(first);
  const isAsInFile = own === '' && rest.every((text) => text === '' || text.startsWith(indent));
  const shifted = (text: string): string => indent + (text.startsWith(own) ? text.slice(own.length) : text);
  return [first.trimStart(), ...rest.map((text) => (isAsInFile || text === '' ? text : shifted(text)))].join('\n');
}
