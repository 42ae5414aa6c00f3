/** A word, number, string, comment or operator of one line, in any C-like or scripting language. */
export interface Lexeme {
  type: 'word' | 'number' | 'string' | 'comment' | 'sign';
  text: string;
  start: number;
  end: number;
}

// A line that the model is still writing has no syntax tree, so lines are compared by their lexemes.
const LEXEME = new RegExp(
  [
    String.raw`(?<comment>//\s.*|/\*.*?(?:\*/|$)|(?<!\S)#\s.*)`,
    String.raw`(?<string>[fbru]{0,2}(?:"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?)|\x60[^\x60]*\x60?)`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    String.raw`(?<word>[\p{L}_$][\p{L}\p{N}_$]*)`,
    String.raw`(?<sign>[=!]==?|\.\.\.|<<|&&|\|\||\?\?|\?\.|\+\+|--|=>|->|<-|::|//|\*\*|[-+*/%<>:|&^]=|\S)`,
  ].join('|'),
  'gu',
);

const TYPES = ['comment', 'string', 'number', 'word', 'sign'] as const;

function lex(line: string): Lexeme[] {
  return [...line.matchAll(LEXEME)].map(({ 0: text, index, groups }) => ({
    type: TYPES.find((type) => groups?.[type] !== undefined) ?? 'sign',
    text,
    start: index,
    end: index + text.length,
  }));
}

export function codeOf(line: string): Lexeme[] {
  return lex(line).filter(({ type }) => type !== 'comment');
}

/** Also those inside strings, which may be interpolated. */
export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [];
}

export function squeeze(code: string): string {
  return code.replace(/\s+/g, '');
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `and as assert async await boolean bool break byte case catch char class const continue def default defer del do double
  elif else elsif end enum except export extends final finally float fn for foreach from func function go if implements
  import in instanceof int interface is lambda let long match mut new nil None not null of or pass private protected pub
  public raise range readonly return self static string struct super switch this throw throws try typeof undefined unless
  val var void while with yield`.split(/\s+/),
);
