import { codeOf, KEYWORDS, type Lexeme } from '../../code/syntax/lexemes.js';
import type { PredictedToken } from '../../model/model.js';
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
 * likely its token was than the model's own. `before` is the line up to that token.
 */
export function localRivals(
  line: string,
  column: number,
  before: string,
  token: PredictedToken,
): { text: string; behind: number }[] {
  const code = codeOf(line);
  const own = codeOf(before + token.text);
  // The second case is a `<=` where the line has `<`.
  const index = code.findIndex(({ end, text }, at) => end > column || (end === column && own[at]?.text !== text));
  const rivals = new Map<string, number>();
  for (const { text, logprob } of token.alternatives) {
    const written = codeOf(before + text);
    const wanted = written[index - 1]?.text === code[index - 1]?.text ? written[index] : undefined;
    const rival = wanted && editedToStartWith(wanted.text, line, code, index);
    if (rival && !rivals.has(rival)) rivals.set(rival, token.logprob - logprob);
  }
  return [...rivals].map(([text, behind]) => ({ text, behind }));
}

function editedToStartWith(wanted: string, line: string, code: readonly Lexeme[], index: number): string | undefined {
  const [real, next] = [code[index], code[index + 1]];
  if (!real || real.text === wanted) return undefined;
  const spliced = (text: string, end: number): string => line.slice(0, real.start) + text + line.slice(end);
  const edit = editBetween(line, spliced(wanted, real.end));
  if (edit && ONE_LEXEME_KINDS.has(kindOf(edit))) return edit.repaired;

  const opensOperand =
    real.type === 'word' ? /^(this|self)$/.test(real.text) || !KEYWORDS.has(real.text) : /^[(/]$/.test(real.text);
  if (opensOperand && wanted === '!') return spliced('!', real.start);
  if (opensOperand && (wanted === 'not' || wanted === 'await')) return spliced(`${wanted} `, real.start);
  return /^(!|not)$/.test(real.text) && next?.text.startsWith(wanted) ? spliced('', next.start) : undefined;
}
