import { squeeze, wordsIn } from '../../code/syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../../code/syntax/terms.js';
import type { Unit } from '../../code/units/unit.js';
import { estimateTokens } from '../../model/tokens.js';
import type { Passage, ScopedPassage } from '../../team/passages.js';

/** A written rule that bears on a unit. */
export interface Guidance extends Passage {
  /** The added lines that share the most words with it. */
  lines: number[];
}

const TOKENS_PER_UNIT = 500;
const MAX_GUIDELINES_PER_UNIT = 3;
const LINES_PER_PASSAGE = 2;
const MAX_LINE_LENGTH = 200;
const CODE_NAME_WEIGHT = 2;
/** In a long document, one plain word in common with a line is chance. */
const MIN_SCORE = { instructions: 1, guidelines: 2 };

export function guidanceFrom(passages: readonly ScopedPassage[]): (unit: Unit) => Guidance[] {
  const indexed = passages.map((passage) => ({
    passage,
    terms: termsOf(passage.text),
    names: new Set(codeNamesIn(passage.text)),
  }));
  return (unit) => {
    const lines = linesToCheck(unit).map((line) => {
      const text = unit.file.lines[line - 1] ?? '';
      return { line, terms: termsOf(text), words: new Set(wordsIn(text)) };
    });
    if (lines.length === 0) return [];
    const scored = indexed
      .filter(({ passage }) => passage.appliesTo(unit.file.path))
      .map(({ passage: { kind, source, text, severity }, terms, names }) => {
        const best = lines
          .map((line) => ({
            ...line,
            score: sharedTerms(line.terms, terms).length + CODE_NAME_WEIGHT * sharedTerms(line.words, names).length,
          }))
          .filter(({ score }) => score >= MIN_SCORE[kind])
          .sort((a, b) => b.score - a.score)
          .slice(0, LINES_PER_PASSAGE);
        return { kind, source, text, severity, lines: best.map(({ line }) => line), score: best[0]?.score ?? 0 };
      })
      .sort((a, b) => b.score - a.score);
    const configured = scored.filter(({ kind }) => kind === 'instructions');
    const guidelines = scored.filter(({ kind, score }) => kind === 'guidelines' && score > 0);
    let room = TOKENS_PER_UNIT;
    return [...configured, ...guidelines.slice(0, MAX_GUIDELINES_PER_UNIT)].flatMap(
      ({ score: _score, ...guidance }) => {
        room -= estimateTokens(guidance.text);
        return room >= 0 ? [guidance] : [];
      },
    );
  };
}

/** A line that only moved is not this change's doing. */
export function linesToCheck({ file, focus }: Unit): number[] {
  return focus.filter((line) => {
    const text = file.lines[line - 1] ?? '';
    return (
      file.added.has(line) && /\w/.test(text) && text.length <= MAX_LINE_LENGTH && !file.removedCode.has(squeeze(text))
    );
  });
}
