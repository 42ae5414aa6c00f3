import type { SourceFile } from '../../../code/source-file.js';
import type { Language } from '../../../code/syntax/languages.js';
import { firstLine, type SyntaxNode } from '../../../code/syntax/parse.js';

/** A mistake that no version of the language allows. */
export interface Slip {
  line: number;
  removedIndex?: number;
  /** A sentence. */
  what: string;
}

/** A file in which the change has made the parser stumble. */
export interface Suspect {
  file: SourceFile;
  language: Language;
  tokens: Token[];
  /** The tokens before the change. */
  oldTokens: Token[];
  /** Whether these lines parse as well as the file did before the change. */
  parses(lines: readonly string[]): boolean;
}

export interface Token {
  /** A string, or other text that is not code, is `"…"`. */
  text: string;
  line: number;
  /** Where it ends in its line; `Infinity` if it runs on. */
  endColumn: number;
}

export const TEXT = '"…"';
const NOT_CODE =
  /string(_literal|_array)?$|^(string_(content|fragment)|regex|jsx_text|text|nowdoc|heredoc\w*|char(acter)?(_literal)?|rune_literal|symbol_array|delimited_symbol|subshell|template_literal_type|interpolated_string_expression|uninterpreted|hash_bang_line|shebang|preproc_arg|system_lib_string)$/;

/** Without comments, and without the tokens that the parser invented. */
export function tokensOf(root: SyntaxNode): Token[] {
  const tokens: Token[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const kind = String(node.kind());
    if (kind.endsWith('comment')) continue;
    const isText = node.isNamed() && NOT_CODE.test(kind);
    const children = isText ? [] : node.children();
    for (const child of children.toReversed()) pending.push(child);
    const text = children.length > 0 ? '' : isText ? TEXT : node.text().trim();
    if (!text) continue;
    const { start, end } = node.range();
    tokens.push({ text, line: firstLine(node), endColumn: end.line === start.line ? end.column : Infinity });
  }
  return tokens;
}

/** One added line, with its tokens joined by spaces. */
export interface Line {
  text: string;
  code: string;
  /** The text with something put behind its last token. */
  ending(suffix: string): string;
  /** The next line that is not blank. */
  next: string;
  /** How often the whole file has this token. */
  count(token: string): number;
}

/** A well-known slip, and the line without it. */
export interface Repair {
  what: string;
  only?: Language[];
  fix(line: Line): string | false | undefined;
}

const depthOf = (text: string): number => text.search(/\S/);
export const endsThere = ({ text, code, next }: Line): boolean =>
  /([\w)\]"]|\+\+|--)$/.test(code) && depthOf(next) <= depthOf(text) && /^\s*[\w$}"']/.test(next);
