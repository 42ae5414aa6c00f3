import { KEYWORDS, wordsIn } from './lexemes.js';

const FILLERS: ReadonlySet<string> = new Set(
  `about after all also always and any are avoid been before being but can code could did does each ever every for from had has
  have here how into its just may must need needs never not one only other our out please rather same shall should some such
  than that the their them then there these they this those through use used uses using was were what when where which who
  why will with without would you your`.split(/\s+/),
);

/** The stems of the words in prose or code, by which the two are matched: `sendProblems` gives `send` and `problem`. */
export function termsOf(text: string): Set<string> {
  const parts = wordsIn(text).flatMap((word) =>
    word.split(/[_$]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u),
  );
  return new Set(
    parts
      .map((part) => part.toLowerCase())
      .filter((part) => part.length > 2 && !FILLERS.has(part) && !KEYWORDS.has(part))
      .map(stemOf),
  );
}

export function sharedTerms(a: ReadonlySet<string>, b: ReadonlySet<string>): string[] {
  return [...a].filter((term) => b.has(term));
}

/** The words of a text that are written as code: in backticks, or shaped like an identifier. */
export function codeNamesIn(text: string): string[] {
  const spans = [...text.matchAll(/`([^`]+)`/g)].flatMap(([, code = '']) => wordsIn(code));
  const shaped =
    text.match(/[\p{L}_$][\w$]*(?:\.[\p{L}_$][\w$]+)+|[\w$]*(?:\p{Ll}\p{Lu}|\w_\w)[\w$]*|[\p{L}_$][\w$]*(?=\()/gu) ??
    [];
  return [...new Set([...spans, ...shaped.flatMap(wordsIn)])].filter((name) => name.length > 1);
}

function stemOf(word: string): string {
  const stem = word.replace(/ies$/, 'y').replace(/(?<=\w{3})(ing|ed|(?<!s)s)$/, '');
  return stem.replace(/(?<=\w{3})e$/, '').replace(/(?<=\w\w)([bgmnprt])\1$/, '$1');
}
