import { stillParses } from '../replacement.js';
import { codeOf, wordsIn } from '../syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../syntax/terms.js';
import type { Unit } from '../units/unit.js';

const FORBIDS = String.raw`\b(?:never|not|no|don['’]t|avoid|rather than|instead of)\b(?: use\b)?`;
const CLAUSE_END = String.raw`[.;:!](?:\s|$)|, (?:call|go|but|so|and)\b|\b(?:without|unless|except|use)\b|$`;
/** Captures the clause that names what is not wanted. */
const PROHIBITION = new RegExp(`${FORBIDS}(.*?)(?:${CLAUSE_END})`, 'gis');

/** Undefined when the edit brings in a word that the rule asks for, or takes out a name that it forbids. */
export function objectionTo(edited: string, line: number, rule: string, { file, focus }: Unit): string | undefined {
  const original = file.lines[line - 1] ?? '';
  const replacement = { lines: [(/^\s*/.exec(original)?.[0] ?? '') + edited], extraLines: 0 };
  if (codeOf(edited).length === 0 || !stillParses(file, { line, replacement })) return 'the fix does not parse';

  const wanted = rule.replace(PROHIBITION, ' ');
  const [wantedWords, wantedTerms] = [new Set(wordsIn(wanted)), termsOf(wanted)];
  const forbidden = [...rule.matchAll(PROHIBITION)]
    .flatMap(([, clause = '']) => codeNamesIn(clause))
    .filter((name) => !wantedWords.has(name));
  const [before, after] = [wordsIn(original), wordsIn(edited)];
  const gained = after.filter((word) => !before.includes(word));
  if (gained.some((word) => forbidden.includes(word))) return 'the fix brings in what the rule forbids';

  const brought = gained.filter((word) => wantedWords.has(word) || sharedTerms(termsOf(word), wantedTerms).length > 0);
  const written = new Set(focus.flatMap((other) => wordsIn(file.lines[other - 1] ?? '')));
  if (brought.some((word) => written.has(word))) return 'the change has that on another line';
  const dropsForbidden = forbidden.some((name) => before.includes(name) && !after.includes(name));
  return brought.length > 0 || dropsForbidden ? undefined : 'the fix touches nothing that the rule names';
}
