import { termsOf } from '../../code/syntax/terms.js';
import { halve, linesOf, type Unit } from '../../code/units/unit.js';
import { estimateTokens } from '../../model/tokens.js';
import { unitsText } from './listing.js';

const CHANGED_LINES = 150;
/** A little more is better than a second reading of a few lines. */
const MOST_CHANGED_LINES = 220;
/** Long lines and long functions around short edits count too. */
const TOKENS_PER_LINE = 60;

function weightOf(units: readonly Unit[]): number {
  const changed = units.flatMap(linesOf).filter(({ kind, text }) => kind !== 'unchanged' && text.trim() !== '');
  return Math.max(changed.length, estimateTokens(unitsText(units)) / TOKENS_PER_LINE);
}

/** So that a change of thousands of files is not weighed anew for each reading. */
const MAX_CANDIDATES = 200;

/** The first of the units and those that are read with it: the rest of its file, and then the closest files. */
export function nextReading(waiting: readonly Unit[]): Unit[] {
  const units = waiting.slice(0, MAX_CANDIDATES);
  if (weightOf(units) <= MOST_CHANGED_LINES) return units;
  const [own = [], ...others] = [...new Set(units.map(({ file }) => file))].map((file) =>
    units.filter((unit) => unit.file === file),
  );
  if (weightOf(own) > MOST_CHANGED_LINES) return leading(own, (some) => weightOf(some) <= CHANGED_LINES);
  const terms = termsIn(own);
  const closeness = (other: readonly Unit[]): number => {
    const theirs = termsIn(other);
    const shared = [...theirs].filter((term) => terms.has(term)).length / (theirs.size + terms.size);
    return Number(uses(own, other) || uses(other, own)) + shared;
  };
  const ranked = others.map((other) => ({ other, score: closeness(other) })).sort((a, b) => b.score - a.score);
  const reading = [...own];
  let weight = weightOf(own);
  for (const { other } of ranked) {
    if (weight >= CHANGED_LINES || weight + weightOf(other) > MOST_CHANGED_LINES) continue;
    reading.push(...other);
    weight += weightOf(other);
  }
  return reading;
}

function termsIn(units: readonly Unit[]): ReadonlySet<string> {
  const changed = units.flatMap(linesOf).filter(({ kind }) => kind !== 'unchanged');
  return termsOf([units[0]?.file.path, ...changed.map(({ text }) => text)].join('\n'));
}

function uses(users: readonly Unit[], [used]: readonly Unit[]): boolean {
  return users.some(({ definitions }) => definitions.some(({ path }) => path === used?.file.path));
}

/** At least one. */
function leading(units: readonly Unit[], fits: (some: Unit[]) => boolean): Unit[] {
  const tooMany = units.findIndex((_, index) => index > 0 && !fits(units.slice(0, index + 1)));
  return units.slice(0, tooMany < 0 ? undefined : tooMany);
}

/** A reading that is too long for the model's context is split, never cut. */
export function splitToFit(reading: readonly Unit[], room: number): Unit[][] {
  const fits = (units: readonly Unit[]): boolean => estimateTokens(unitsText(units)) <= room;
  const small = (unit: Unit): Unit[] => (fits([unit]) || unit.start >= unit.end ? [unit] : halve(unit).flatMap(small));
  const left = reading.flatMap(small);
  const parts: Unit[][] = [];
  while (left.length > 0) parts.push(left.splice(0, leading(left, fits).length));
  return parts;
}
