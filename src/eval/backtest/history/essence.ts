import type { Edit } from './edits.js';

const COMMENT = /^\s*(\/\/|\/\*|\*(\s|\/|$)|#(\s|$)|<!--|-- |""")/;
const MARKUP = /\.(vue|svelte|[jt]sx)$/;
const STYLE_ATTRIBUTE = /(?<![:\w-])(class|className|style)="[^"]*"/g;
const STYLE_LINE = /^\s*([a-z-]+: [^;]+;|[.&][\w.:&> -]*\{|\})\s*$/;
const DEBUG_LINE = /^\s*(console\.(log|debug)\(|debugger\b)/;

export function isStatement(line: string): boolean {
  return /\w/.test(line) && !COMMENT.test(line);
}

/** Code without its comments, layout, kind of quotes and sentences. */
export function essence(lines: readonly string[]): string {
  return lines
    .filter((line) => !COMMENT.test(line))
    .map((line) => line.replace(/\s(\/\/|#) .*/, ''))
    .join('\n')
    .replaceAll("'", '"')
    .replace(/"[A-Z][a-z]+( [\w.,:!?]+)+ ?"/g, '""')
    .replace(/,(?=\s*([)\]}]|$))|[\s;]/g, '');
}

/** The essence of one side of an edit, without styling and debug output. */
export function behaviour(edit: Edit, side: 'added' | 'removed'): string {
  const lines = edit[side].filter((line) => !DEBUG_LINE.test(line));
  if (!MARKUP.test(edit.path)) return essence(lines);
  return essence(lines.filter((line) => !STYLE_LINE.test(line)).map((line) => line.replace(STYLE_ATTRIBUTE, '')));
}
