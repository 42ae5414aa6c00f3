import { codeOf, wordsIn } from '../../code/syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../../code/syntax/terms.js';
import type { Unit } from '../../code/units/unit.js';
import { stillParses } from '../replacement.js';

const FORBIDS = String.raw`\b(?:never|not|no|don['’]t|avoid|rather than|instead of)\b(?: use\b)?`;
const CLAUSE_END = String.raw`[.;:!](?:\s|$)|, (?:call|go|but|so|and)\b|\b(?:without|unless|except|use)\b|$`;
/** Captures the clause that names what is not wanted. */
const PROHIBITION = new RegExp(`${FORBIDS}(.*?)(?:${CLAUSE_END})`, 'gis');

/** Undefined when the edit takes out a name that the rule forbids or, if it names none, brings in a word that it asks for. */
export function objectionTo(edited: string, line: number, rule: string, { file, focus }: Unit): string | undefined {
  const original = file.lines[line - 1] ?? '';
  const replacement = { lines: [(/^\s*/.exec(original)?.[0] ?? '') + edited], extraLines: 0 };
  if (codeOf(edited).length === 0 || !stillParses(file, { line, replacement })) return 'the fix does not parse';

  const wanted = rule.replace(PROHIBITION, ' ');
  const [wantedWords, wantedTerms] = [new Set(wordsIn(wanted)), termsOf(wanted)];
  const forbidden = [...rule.matchAll(PROHIBITION)]
    .flatMap(([, clause = '']) => dottedNamesIn(clause))
    .filter((name) => !holds(wanted, name));
  // The model likes to copy the rule into a comment.
  const [before, after] = [withoutComment(original), withoutComment(edited)];
  if (forbidden.some((name) => holds(after, name) && !holds(before, name)))
    return 'the fix brings in what the rule forbids';

  const gained = wordsIn(after).filter((word) => !holds(before, word));
  const brought = gained.filter((word) => wantedWords.has(word) || sharedTerms(termsOf(word), wantedTerms).length > 0);
  const written = new Set(focus.flatMap((other) => wordsIn(file.lines[other - 1] ?? '')));
  if (brought.some((word) => written.has(word))) return 'the change has that on another line';
  const isOnTopic =
    forbidden.length > 0 ? forbidden.some((name) => holds(before, name) && !holds(after, name)) : brought.length > 0;
  return isOnTopic ? undefined : 'the fix touches nothing that the rule names';
}

/** A rule against `os.Exit` says nothing of `os`. */
function dottedNamesIn(clause: string): string[] {
  const names = new Set(codeNamesIn(clause));
  return (clause.match(/[\w$]+(?:\.[\w$]+)*/g) ?? []).filter((name) => wordsIn(name).some((word) => names.has(word)));
}

function holds(text: string, name: string): boolean {
  return new RegExp(`(?<![\\w$])${name.replace(/[.$]/g, '\\$&')}(?![\\w$])`).test(text);
}

function withoutComment(line: string): string {
  return line.slice(0, codeOf(line).at(-1)?.end ?? 0);
}
