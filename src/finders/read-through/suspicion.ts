import type { SourceFile } from '../../code/source-file.js';
import { KEYWORDS, wordsIn } from '../../code/syntax/lexemes.js';
import type { Unit } from '../../code/units/unit.js';
import type { Passage } from '../../team/passages.js';
import type { Claim } from '../finder.js';
import { type Anchor, anchorOf, fitsOf } from './anchor.js';
import { replacementOf } from './fix.js';
import type { Shown } from './listing.js';
import type { LookUps } from './look-ups.js';
import { type Citation, type Defect, MAX_CITED } from './prompts.js';

export interface Spot {
  file: Shown;
  line: number;
}

/** A claim that has its place, and has yet to be checked. */
export interface Suspicion extends Pick<Claim, 'line' | 'removedIndex' | 'replacement'> {
  file: SourceFile;
  /** The text of that line. */
  code: string;
  defect: Defect;
  /** The written rule that the line is said to break. */
  rule?: Passage;
  /** The cited lines that exist, and the citations that fit none. */
  cited: Spot[];
  miscited: Citation[];
}

const MAX_NAMES = 6;
const MIN_NAME_LENGTH = 3;

/** Gives the reason instead, for a claim that has no place in these units. */
export async function suspicionOf(
  defect: Defect,
  units: readonly Unit[],
  lookUps: LookUps,
): Promise<Suspicion | string> {
  if (defect.failure.trim() === '') return 'it names no failure';
  const place = async (citation: Citation): Promise<Anchor | undefined> => {
    const named = units.filter(({ file }) => `/${file.path}`.endsWith(`/${citation.path}`));
    const anchor = anchorOf(citation.code, defect.failure, named);
    // The path may be a slip. But if that file has the line, the same text in another file is another line.
    if (anchor || (await verified([citation], lookUps)).cited.length > 0) return anchor;
    return anchorOf(citation.code, defect.failure, units);
  };
  const own = { path: defect.path ?? '', code: defect.code };
  const others = (defect.evidence ?? []).slice(0, MAX_CITED);
  const quoted = await place(own);
  const { cited: ownSpots } = await verified([own], lookUps);
  // It quotes the place that breaks, and cites the changed line that breaks it.
  const isElsewhere = quoted ? !quoted.isChanged : ownSpots.length > 0;
  const cause = isElsewhere ? (await Promise.all(others.map(place))).find((each) => each?.isChanged) : undefined;
  const anchor = cause ?? quoted;
  if (!anchor) return 'the quote fits no single line of the reading';
  const { unit, line, removedIndex } = anchor;
  const { file } = unit;
  const { cited, miscited } = await verified(others, lookUps);
  return {
    file,
    line,
    removedIndex,
    code: (removedIndex === undefined ? file.lines[line - 1] : file.removed.get(line)?.[removedIndex]?.text) ?? '',
    defect,
    replacement: cause ? undefined : replacementOf(anchor, defect),
    cited: cause ? [...ownSpots, ...cited] : cited,
    miscited,
  };
}

/** A line that fits in several places is taken to be the nearest to what changed, or else the first. */
export async function verified(
  citations: readonly Citation[],
  lookUps: LookUps,
): Promise<Pick<Suspicion, 'cited' | 'miscited'>> {
  const [cited, miscited]: [Spot[], Citation[]] = [[], []];
  for (const citation of citations.slice(0, MAX_CITED)) {
    const file = await lookUps.open(citation.path.replace(/:\d+(-\d+)?$/, ''));
    const fits = fitsOf(citation.code, file?.lines.map((text, index) => ({ text, line: index + 1 })) ?? []);
    const whole = fits.filter(({ isWhole }) => isWhole);
    const changed = file && 'diff' in file ? [...file.added, ...file.removed.keys()] : [];
    const distance = (line: number): number => changed.reduce((least, at) => Math.min(least, Math.abs(at - line)), 1e9);
    const [line] = (whole.length > 0 ? whole : fits)
      .flatMap(({ lines }) => lines[0]?.line ?? [])
      .sort((a, b) => distance(a) - distance(b));
    const removed = file && 'diff' in file ? [...file.removed.values()].flat() : [];
    if (file && line) cited.push({ file, line });
    // A removed line is real, but there is nothing to link to.
    else if (fitsOf(citation.code, removed).length === 0) miscited.push(citation);
  }
  return { cited, miscited };
}

/** What the claim is about: the names that it sets in backticks, and those that it shares with its line. */
export function namesIn({ defect: { failure }, code }: Suspicion): string[] {
  const quoted = [...failure.matchAll(/`([^`]+)`/g)].flatMap(([, span = '']) => wordsIn(span));
  const shared = wordsIn(failure).filter((word) => wordsIn(code).includes(word));
  const names = (quoted.length > 0 ? quoted : shared).filter(
    (word) => word.length >= MIN_NAME_LENGTH && !KEYWORDS.has(word) && !/^(true|false)$/i.test(word),
  );
  return [...new Set(names)].slice(0, MAX_NAMES);
}
