import { inlineCode } from '../../code/quotes.js';
import { codeOf, KEYWORDS, squeeze } from '../../code/syntax/lexemes.js';
import { range, textOf, type Unit } from '../../code/units/unit.js';
import type { FinderContext } from '../finder.js';
import type { Claim } from '../finding.js';
import { textOfTokens } from './divergence.js';
import { surroundingsOf } from './gaps.js';

const GUARD = /^\s*(if|unless)\b/;
const EXIT = /\b(return|throw|raise|continue|break)\b/;
const MAX_GUARD_LINES = 4;
const LINES_BELOW = 15;

/** A check that the change deletes, and that the model writes back word for word without having seen it. */
export async function findRemovedGuards(unit: Unit, { model, title, signal }: FinderContext): Promise<Claim[]> {
  const { file } = unit;
  const claims: Claim[] = [];
  for (const line of unit.contract ? [] : range(unit.start + 1, unit.end)) {
    const removed = file.removed.get(line) ?? [];
    const removedIndex = removed.findIndex(({ text }) => text.trim() !== '');
    const guard = removed
      .slice(removedIndex)
      .map(({ text }) => text)
      .filter((text) => text.trim() !== '');
    const [condition = ''] = guard;
    if (
      !GUARD.test(condition) ||
      guard.length > MAX_GUARD_LINES ||
      !EXIT.test(guard.join('\n')) ||
      isKept(unit, condition, line)
    )
      continue;

    const wanted = squeeze(condition);
    const surroundings = surroundingsOf({ ...unit, focus: [line] }, title, { start: line, end: line - 1 }, LINES_BELOW);
    const { tokens } = await model.fill(
      {
        ...surroundings,
        written: '',
        maxTokens: 48,
        enough: (sofar) => squeeze(textOfTokens(sofar)) === wanted || !wanted.startsWith(squeeze(textOfTokens(sofar))),
      },
      signal,
    );
    if (!squeeze(textOfTokens(tokens)).startsWith(wanted)) continue;
    claims.push({
      line,
      removedIndex,
      severity: 'major',
      kind: 'removed-guard',
      title: 'A check that the code relies on may be gone',
      explanation: `This change removes ${inlineCode(condition.trim())}. Shown only the code that is left, the model writes that same check back. If its removal is a slip, the lines below now run in the case that it stopped.`,
      advice: 'Put the check back, unless that case can no longer occur.',
    });
  }
  return claims;
}

/** The check was rewritten or moved, or what it tested has gone with it. */
function isKept({ file, start, end }: Unit, condition: string, line: number): boolean {
  const added = [...file.added].map((number) => file.lines[number - 1] ?? '');
  const [subject] = codeOf(condition).filter(({ type, text }) => type === 'word' && !KEYWORDS.has(text));
  const isRewritten = file.added.has(line) || added.some((text) => squeeze(text) === squeeze(condition));
  return isRewritten || !subject || !textOf(file, start, end).includes(subject.text);
}
