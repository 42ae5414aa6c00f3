import { codeOf, wordsIn } from '../../code/syntax/lexemes.js';
import type { Unit } from '../../code/units/unit.js';
import { type Edit, editBetween } from './edit.js';
import { type EditKind, kindOf } from './edit-kinds.js';
import type { LineRival } from './scan.js';

export interface Repair {
  kind: EditKind;
  edit: Edit;
}

/**
 * What the margins of the first and second look must add up to, in nats. The more freely sound code varies in a way,
 * the more it takes. Set on qwen2.5-coder:1.5b; docs/quality.md has the method.
 */
const EVIDENCE_NEEDED: Record<EditKind, number> = {
  swap: 7,
  'off-by-one': 7,
  opposite: 7,
  arithmetic: 6.5,
  negation: 8.5,
  boundary: 8.5,
  await: 9,
  comparison: 10,
  logic: 10,
  condition: 10,
  member: 10,
  wrap: 10,
  name: 13,
  number: 13,
  string: 20,
};
const MIN_SECOND_MARGIN = 2.5;
/** A rival with less than this share of the evidence after the first look is not worth a second. */
const MIN_FIRST_SHARE = 0.2;

/** Gives the reason instead, for a rival that is merely different. */
export function repairOf(unit: Unit, { line, text, margin }: LineRival): Repair | string {
  const edit = editBetween(unit.file.lines[line - 1] ?? '', text);
  const kind = edit && kindOf(edit);
  if (!edit || !kind) return 'not a kind of edit that repairs a slip';
  if (margin < EVIDENCE_NEEDED[kind] * MIN_FIRST_SHARE) return 'the model is not sure enough';
  return objectionTo({ kind, edit }, unit, line) ?? { kind, edit };
}

export function isConfirmed({ kind }: Repair, firstMargin: number, secondMargin: number): boolean {
  return secondMargin >= MIN_SECOND_MARGIN && firstMargin + secondMargin >= EVIDENCE_NEEDED[kind];
}

function objectionTo({ kind, edit }: Repair, { file, definitions }: Unit, line: number): string | undefined {
  const elsewhere = [...file.lines.toSpliced(line - 1, 1), ...definitions.map(({ text }) => text)];
  if (kind === 'await' && (file.lines[line - 1] ?? '').includes('await')) return 'the line awaits already';
  if (kind === 'string') {
    const strings = elsewhere.flatMap(codeOf).map(({ text }) => text.slice(1, -1));
    const [found = '', expected = ''] = [edit.from[0]?.text.slice(1, -1), edit.to[0]?.text.slice(1, -1)];
    return /^[\w:.-]+$/.test(expected) && strings.includes(expected) && !strings.includes(found)
      ? undefined
      : 'the strings are not a key and its counterpart';
  }
  const known = new Set(wordsIn(elsewhere.join('\n')));
  const isKnown = (side: Edit['from']): boolean => side.every(({ type, text }) => type !== 'word' || known.has(text));
  // The model replaces a name that it has not met with one that it has, and makes names up.
  if (kind === 'name' && !isKnown(edit.from)) return 'the name is new here, so the model could not have known it';
  if ((kind === 'name' || kind === 'member') && !isKnown(edit.to)) return 'the name that it wants is not in the code';
  return undefined;
}
