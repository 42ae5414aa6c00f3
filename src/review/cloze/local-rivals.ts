import type { PredictedToken } from '../../model/model.js';
import { codeOf, type Lexeme } from '../syntax/lexemes.js';
import { editBetween } from './edit.js';
import { type EditKind, kindOf } from './edit-kinds.js';

const ONE_LEXEME_KINDS: ReadonlySet<EditKind | undefined> = new Set([
  'comparison',
  'boundary',
  'logic',
  'arithmetic',
  'opposite',
  'number',
]);

/**
 * Where the model leaves the real line it often goes on to write another statement altogether, though one of its
 * likeliest tokens there is the repair. These are the real line with just that one edit, each with how much less
 * likely its token was than the model's own.
 */
export function localRivals(
  line: string,
  column: number,
  before: string,
  token: PredictedToken,
): { text: string; behind: number }[] {
  const code = codeOf(line);
  const index = code.findIndex(
    ({ end }, at) => end > column || (end === column && isExtendedBy(token, before, code, at)),
  );
  const real = code[index];
  if (!real) return [];
  const spliced = (text: string, end: number): string => line.slice(0, real.start) + text + line.slice(end);

  const rivals = new Map<string, number>();
  for (const { text, logprob } of token.alternatives) {
    const written = codeOf(before + text);
    const wanted = written[index];
    if (!wanted || wanted.text === real.text || written[index - 1]?.text !== code[index - 1]?.text) continue;
    const replaced = spliced(wanted.text, real.end);
    const edit = editBetween(line, replaced);
    const next = code[index + 1];
    const rival =
      (edit && ONE_LEXEME_KINDS.has(kindOf(edit)) && replaced) ||
      (isNegation(wanted) && real.type === 'word' && spliced(wanted.text === '!' ? '!' : 'not ', real.start)) ||
      (isNegation(real) && next?.text.startsWith(wanted.text) && spliced('', next.start));
    if (rival && !rivals.has(rival)) rivals.set(rival, token.logprob - logprob);
  }
  return [...rivals].map(([text, behind]) => ({ text, behind }));
}

/** The model wrote `<=` where the line has `<`. */
function isExtendedBy(token: PredictedToken, before: string, code: readonly Lexeme[], index: number): boolean {
  return (codeOf(before + token.text)[index]?.text.length ?? 0) > (code[index]?.text.length ?? 0);
}

function isNegation({ text }: Lexeme): boolean {
  return text === '!' || text === 'not';
}
