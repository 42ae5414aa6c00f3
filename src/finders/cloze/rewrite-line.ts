import { codeOf, KEYWORDS, type Lexeme } from '../../code/syntax/lexemes.js';
import type { Gap, PredictedToken } from '../../model/model.js';
import type { FinderContext } from '../finder.js';
import { boundariesOf, findDivergence, textOfTokens } from './divergence.js';
import { localRivals } from './local-rivals.js';

/** A line that the model would have written in place of the real one. */
export interface Rival {
  text: string;
  /** Where in the real line the two part. */
  column: number;
  margin: number;
}

/** Below this, a rival is not worth the time of finishing it. */
const MIN_MARGIN = 2.5;
const MAX_TOKENS = 48;
/** A rival with more lexemes than this that the real line lacks is another statement, not a repair. */
const MAX_NEW_LEXEMES = 7;
/** A line that surprises the model this often is simply new to it. */
const MAX_REQUESTS = 4;

/** The column from which a line can hold a slip: past its opening keywords and any name that it declares. */
export function firstSuspectColumn(line: string): number | undefined {
  const code = codeOf(line);
  const binders = /^for(each)?$/.test(code[0]?.text ?? '') ? /^(:?=|in|of|:)$/ : /^:?=$/;
  const assignment = code.findIndex(({ text }) => binders.test(text));
  const target = code.slice(0, Math.max(assignment, 0));
  const isPlain = target.every(({ type, text }) => type === 'word' || /^[,:<>{}|(]$/.test(text));
  const declares = assignment > 0 && isPlain && !(target[1]?.text === '(' && target[0]?.text !== 'for');
  const isKey = code[1]?.text === ':' && code.length > 2;
  const from = declares
    ? assignment + 1
    : isKey
      ? 2
      : code.findIndex(({ text }) => !(KEYWORDS.has(text) || text === '}') || text === 'not');
  const rest = from < 0 ? [] : code.slice(from);
  const hasLogic = rest.some(({ type, text }) => type === 'number' || (type === 'word' && !KEYWORDS.has(text)));
  return hasLogic ? (code[from - 1]?.end ?? 0) : undefined;
}

/**
 * Has the model write a line again, from a column on. While it agrees with the real line it goes on; where it
 * differs by a wide margin it finishes its rival, and is then put back on the real line.
 */
export async function rewriteLine(
  line: string,
  from: number,
  gap: Omit<Gap, 'maxTokens'>,
  { model, signal }: FinderContext,
): Promise<Rival[]> {
  const code = codeOf(line);
  const boundaries = boundariesOf(line);
  const end = code.at(-1)?.end ?? 0;
  const rivals: Rival[] = [];
  let column = boundaries.findLast((boundary) => boundary <= Math.max(from, (code[0]?.start ?? 0) - 1)) ?? 0;
  for (let request = 0; request < MAX_REQUESTS && /\w/.test(line.slice(column, end)); request += 1) {
    const [head, real] = [line.slice(0, column), `${line.slice(column)}\n`];
    const enough = (tokens: PredictedToken[]): boolean => {
      const divergence = findDivergence(tokens, real);
      return (
        divergence !== undefined &&
        (divergence.margin < MIN_MARGIN || isHopeless(code, head + textOfTokens(tokens), column + divergence.offset))
      );
    };
    const { tokens } = await model.fill(
      { ...gap, written: gap.written + head, maxTokens: MAX_TOKENS, stop: ['\n'], enough },
      signal,
    );
    const divergence = findDivergence(tokens, real);
    if (!divergence) break;
    const at = column + divergence.offset;
    const [text = '', nextLine] = (head + textOfTokens(tokens)).split('\n');
    if (nextLine !== undefined && !enough(tokens)) {
      rivals.push({ text, column: at, margin: divergence.margin });
    }
    const [token, agreed] = tokenAt(tokens, divergence.offset);
    for (const local of token ? localRivals(line, at, head + agreed, token) : []) {
      rivals.push({ text: local.text, column: at, margin: divergence.margin - local.behind });
    }
    const past = code.find((lexeme) => lexeme.end > at)?.end ?? line.length;
    column = boundaries.find((boundary) => boundary >= past) ?? line.length;
  }
  return rivals;
}

function isHopeless(real: readonly Lexeme[], rival: string, column: number): boolean {
  const known = new Set(real.map(({ text }) => text));
  const written = codeOf(rival);
  const [opener] = written;
  const startsOtherStatement =
    opener === undefined
      ? rival.trim() !== ''
      : opener.end > column && KEYWORDS.has(opener.text) && !/^(await|return)$/.test(opener.text);
  // Wording differs freely; only a short string, such as a key or an event's name, can be a slip.
  const inProse = real.some(
    ({ type, text, start, end }) => type === 'string' && start < column && column < end && /\s/.test(text),
  );
  return startsOtherStatement || inProse || written.filter(({ text }) => !known.has(text)).length > MAX_NEW_LEXEMES;
}

/** The token that holds a character, and the text of those before it. */
function tokenAt(tokens: readonly PredictedToken[], offset: number): [PredictedToken | undefined, string] {
  const index = tokens.findIndex((_, at) => textOfTokens(tokens.slice(0, at + 1)).length > offset);
  return [tokens[index], textOfTokens(tokens.slice(0, index))];
}
