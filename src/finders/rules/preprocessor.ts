import type { SourceFile } from '../../code/source-file.js';
import { codeOf } from '../../code/syntax/lexemes.js';

/** By convention, a name in capitals. It can stand for anything: a label, a jump, an assignment, half a block. */
export const MACRO = /\b(?!NULL\b)[A-Z][A-Z\d_]{2,}\b/;
export const MACRO_STATEMENT = /(^|[;{})])\s*[A-Z][A-Z\d_]{2,}\s*([(;]|$)/m;

const DIRECTIVE = /^\s*#\s*(if|el|endif)\w*(.*)/;

export function isPreprocessed({ syntax }: SourceFile): boolean {
  return syntax?.language === 'c' || syntax?.language === 'cpp';
}

/** The conditions of the `#if` branches around a line, without the guard of a header. */
export function conditionsAt({ lines }: SourceFile, line: number): string[] {
  const open: (string | undefined)[] = [];
  for (const [index, text] of lines.slice(0, line).entries()) {
    const [, directive, condition = ''] = DIRECTIVE.exec(text) ?? [];
    if (directive === 'el' || directive === 'endif') open.pop();
    const isGuard = /^\s*#\s*ifndef/.test(text) && lines[index + 1]?.trim() === `#define${condition.trimEnd()}`;
    if (directive === 'if' || directive === 'el') open.push(isGuard ? undefined : condition.trim());
  }
  return open.flatMap((condition) => condition ?? []);
}

/** No build has the line, or only one that is made for debugging. */
export function isLeftOut(file: SourceFile, line: number): boolean {
  return isPreprocessed(file) && conditionsAt(file, line).some((each) => /^(0|false)\b|DEBUG/.test(each));
}

/** Whether brackets may pair up only once the preprocessor has run. */
export function hidesBrackets({ lines, added }: SourceFile): boolean {
  const surplusOf = (text: string): number =>
    codeOf(text).reduce((sum, sign) => sum + Number(/^[{(]$/.test(sign.text)) - Number(/^[})]$/.test(sign.text)), 0);
  if ([...added].some((line) => /^\s*[A-Z][A-Z\d_]{2,}(\(.*\))?\s*$/.test(lines[line - 1] ?? ''))) return true;
  const definitions = lines.join('\n').match(/^[ \t]*#\s*define(.*\\\n)*.*/gm) ?? [];
  if (definitions.some((text) => surplusOf(text) !== 0)) return true;
  const depths: number[] = [];
  let depth = 0;
  for (const [index, text] of lines.entries()) {
    const directive = DIRECTIVE.exec(text)?.[1];
    if (!directive) depth += surplusOf(text);
    const isGuard = /^\s*#\s*ifndef/.test(text) && /^\s*#\s*define/.test(lines[index + 1] ?? '') && depths.length === 0;
    if (directive === 'if') depths.push(isGuard ? Number.NaN : depth);
    else if (directive && Math.abs(depth - (depths.at(-1) ?? depth)) > 0) return true;
    if (directive === 'endif') depths.pop();
  }
  return false;
}
