import { squeeze, wordsIn } from '../../code/syntax/lexemes.js';
import { type ListedLine, linesOf, type Unit } from '../../code/units/unit.js';

/** The lines that a quote covers. */
export interface Fit<L> {
  lines: L[];
  /** It begins and ends where lines do. */
  isWhole: boolean;
}

export interface Anchor extends Fit<ListedLine> {
  unit: Unit;
  line: number;
  removedIndex?: number;
  isChanged: boolean;
}

/** Less than this, such as `}` or `x`, says nothing of which line is meant, unless it is all of one. */
const MIN_PART = 4;
const LONG_QUOTE = 150;
const MAX_FITS = 50;

function plain(text: string): string {
  return squeeze(text).replace(/['`]/g, '"');
}

/** Every place where a quote fits, whatever its white space, line breaks, signs and line numbers. */
export function fitsOf<L extends { text: string }>(quote: string, all: readonly L[]): Fit<L>[] {
  const lines = all.filter(({ text }) => text.trim() !== '');
  const texts = lines.map(({ text }) => plain(text));
  const starts = [0];
  for (const text of texts) starts.push((starts.at(-1) ?? 0) + text.length);
  const haystack = texts.join('');
  const bare = [/^[+-]/gm, /^\s*[+-]/gm, /^\s*\d+: /gm].map((prefix) => quote.replace(prefix, ''));
  const fits: Fit<L>[] = [];
  for (const [needle, variant] of new Map([quote, ...bare].map((text) => [plain(text), text]))) {
    // The last word of a long quote may be cut short.
    const words = (variant.match(/\w+/g) ?? []).slice(0, variant.length < LONG_QUOTE ? undefined : -1);
    let at = needle === '' ? -1 : haystack.indexOf(needle);
    for (; at >= 0 && fits.length < MAX_FITS; at = haystack.indexOf(needle, at + 1)) {
      const first = starts.findLastIndex((start) => start <= at);
      const after = starts.findIndex((start) => start >= at + needle.length);
      const covered = lines.slice(first, after);
      const isWhole = starts[first] === at && starts[after] === at + needle.length;
      const held = new Set(covered.flatMap(({ text }) => text.match(/\w+/g) ?? []));
      const isPart = needle.length >= MIN_PART && words.every((word) => held.has(word));
      if (isWhole || isPart) fits.push({ lines: covered, isWhole });
    }
  }
  return fits;
}

/** Undefined where the quote fits nowhere, or fits different lines equally well. `about` is the claim's text. */
export function anchorOf(quote: string, about: string, units: readonly Unit[]): Anchor | undefined {
  // Of a quote that skips lines or miscopies a later one, the first line still tells the place.
  const [opening = ''] = quote.split('\n').filter((line) => /\w/.test(line));
  const whole = anchorsOf(quote, units);
  const anchors = whole.length > 0 ? whole : anchorsOf(opening, units).filter(({ isWhole }) => isWhole);
  const wantsRemoved = quote.startsWith('-') && !/^\+/m.test(quote);
  const words = new Set(wordsIn(about));
  const sharedWords = ({ unit }: Anchor): number =>
    new Set(linesOf(unit).flatMap(({ text }) => wordsIn(text).filter((word) => words.has(word)))).size;
  const criteria: ((anchor: Anchor) => number | boolean)[] = [
    ({ removedIndex, lines }) => wantsRemoved && removedIndex !== undefined && !lines[0]?.text.trim().startsWith('-'),
    ({ isWhole }) => isWhole,
    ({ isChanged }) => isChanged,
    ({ removedIndex }) => removedIndex === undefined,
    sharedWords,
  ];
  const best = criteria.reduce((left, score) => {
    const top = Math.max(...left.map((anchor) => Number(score(anchor))));
    return left.filter((anchor) => Number(score(anchor)) === top);
  }, anchors);
  // Copies of one line hold the same defect, and the check examines the one that is taken.
  const texts = new Set(best.map(({ lines }) => plain(lines.map(({ text }) => text).join(''))));
  return texts.size === 1 ? best[0] : undefined;
}

function anchorsOf(quote: string, units: readonly Unit[]): Anchor[] {
  return units.flatMap((unit) => {
    const all = linesOf(unit);
    const views = [all.filter(({ kind }) => kind !== 'removed'), all.filter(({ kind }) => kind !== 'added'), all];
    return views
      .flatMap((view) => fitsOf(quote, view))
      .flatMap((fit): Anchor[] => {
        const ofKind = (wanted: ListedLine['kind']): ListedLine | undefined =>
          fit.lines.find(({ kind }) => kind === wanted);
        const at = ofKind('added') ?? ofKind('removed') ?? fit.lines[0];
        if (!at) return [];
        const removed = all.filter(({ kind, newLine }) => kind === 'removed' && newLine === at.newLine);
        const removedIndex = at.kind === 'removed' ? removed.indexOf(at) : undefined;
        return [{ ...fit, unit, line: at.newLine, removedIndex, isChanged: at.kind !== 'unchanged' }];
      });
  });
}
