import { wordsIn } from '../../code/syntax/lexemes.js';
import { linesOf, type Unit, unitOf } from '../../code/units/unit.js';
import { estimateTokens } from '../../model/tokens.js';
import type { Subject } from '../finder.js';
import { outlineText, paragraphs, spanText, unitsText, within } from './listing.js';
import { grown, type LookUps } from './look-ups.js';
import { MAX_SENTENCE } from './prompts.js';
import { namesIn, type Spot, type Suspicion } from './suspicion.js';

const LINES_AROUND_CLAIM = 30;
const LINES_AROUND_CITED = 12;
const MAX_NAMES_GATHERED = 4;
/** However large the context, a check reads no more than this unasked. */
const MAX_TOKENS = 9000;
/** Of the room. The rest is for the model's own look-ups. */
const UNASKED = 0.7;
const SHARES = { place: 0.25, change: 0.3, outline: 0.05, cited: 0.2, names: 0.2 };

/** All that the check is shown. It depends on the claim and the project alone, not on the reading that made the claim. */
export async function dossierOf(
  suspicion: Suspicion,
  { subject, units, title }: { subject: Subject; units: readonly Unit[]; title: string },
  lookUps: LookUps,
  inputRoom: number,
): Promise<string> {
  const { file, line, cited } = suspicion;
  const claim = claimText(suspicion);
  const room = Math.min(inputRoom * UNASKED - estimateTokens(claim + title), MAX_TOKENS);
  const names = namesIn(suspicion);
  const own = units.find((unit) => unit.file === file && unit.start <= line && line <= unit.end);
  const wanted = {
    start: Math.min(own?.start ?? line, line - LINES_AROUND_CLAIM),
    end: Math.max(own?.end ?? line, line + LINES_AROUND_CLAIM),
  };
  const place = unitOf(file, grown(file, Math.min(line, file.lines.length), wanted, room * SHARES.place));
  const others = units.flatMap((unit) => outside(unit, place));
  const related = closest(others, suspicion, names, room * SHARES.change);
  const shown = [place, ...related];
  const isShown = (path: string, at: number): boolean =>
    shown.some((unit) => unit.file.path === path && unit.start <= at && at <= unit.end);
  const unseen = cited.filter((spot) => !isShown(spot.file.path, spot.line));
  const hidden = others.filter((unit) => !related.includes(unit));
  return paragraphs([
    `Title: ${title}`,
    unitsText(shown),
    outlineText(subject, hidden, shown, room * SHARES.outline),
    ...unseen.map((spot) => citedText(spot, (room * SHARES.cited) / unseen.length)),
    ...(await namesText(names.slice(0, MAX_NAMES_GATHERED), lookUps, isShown, room * SHARES.names)),
    claim,
  ]);
}

function claimText({ file, line, removedIndex, code, defect, rule, replacement, cited, miscited }: Suspicion): string {
  const short = (text: string): string => text.trim().slice(0, MAX_SENTENCE).toWellFormed();
  const kept = `the ${file.added.has(line) ? 'added' : 'unchanged'} line ${line}`;
  const scope = file.outline.functions.findLast(({ name, start, end }) => name && start <= line && line <= end);
  const where =
    (removedIndex === undefined ? kept : `a line removed above line ${line}`) + (scope ? `, in ${scope.name}` : '');
  return [
    `The claim is about ${file.path}, ${where}: ${short(code)}`,
    `It says: ${short(defect.failure)}`,
    rule &&
      `It rests on this rule of the team: "${rule.text}" Confirm it if the rule applies here and the change plainly breaks it, even if nothing fails.`,
    ...cited.map((spot) => `It cites ${spot.file.path}, line ${spot.line}.`),
    ...miscited.map(({ path, code: quote }) => `It cites a line that was not found in ${short(path)}: ${short(quote)}`),
    replacement && `It proposes this code: ${short(replacement.lines.join('\n'))}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** The parts of a unit that the claim's place does not show. */
function outside(unit: Unit, place: Unit): Unit[] {
  if (unit.file !== place.file || unit.end < place.start || unit.start > place.end) return [unit];
  const parts = [
    { start: unit.start, end: place.start - 1 },
    { start: place.end + 1, end: unit.end },
  ];
  return parts.filter(({ start, end }) => start <= end).map((span) => unitOf(unit.file, span));
}

/** The rest of the change, as far as it fits: first what the claim cites or names, then its own file. */
function closest(units: readonly Unit[], { file, cited }: Suspicion, names: readonly string[], room: number): Unit[] {
  const scoreOf = (unit: Unit): number => {
    const words = new Set(linesOf(unit).flatMap(({ text }) => wordsIn(text)));
    const isCited = cited.some((spot) => spot.file === unit.file && unit.start <= spot.line && spot.line <= unit.end);
    return 10 * Number(isCited) + 2 * names.filter((name) => words.has(name)).length + Number(unit.file === file);
  };
  const ranked = units.map((unit) => ({ unit, score: scoreOf(unit) })).sort((a, b) => b.score - a.score);
  let left = room;
  return ranked.flatMap(({ unit }) => {
    const cost = estimateTokens(unitsText([unit]));
    if (cost > left) return [];
    left -= cost;
    return unit;
  });
}

function citedText({ file, line }: Spot, room: number): string {
  const wanted = { start: line - LINES_AROUND_CITED, end: line + LINES_AROUND_CITED };
  const lines = spanText(file, grown(file, line, wanted, room)).split('\n');
  return [`Cited: ${file.path}`, ...within(lines, room)].join('\n');
}

/** A name's definition, or where none is known or it is in view, the places that hold the name. */
async function namesText(
  names: readonly string[],
  lookUps: LookUps,
  isShown: (path: string, line: number) => boolean,
  room: number,
): Promise<string[]> {
  const blocks: string[] = [];
  for (const [index, target] of names.entries()) {
    const defined = await lookUps.resolve(target);
    const tool = defined && !isShown(defined.path, defined.start) ? 'definition' : 'search';
    const share = (room - estimateTokens(blocks.join(''))) / (names.length - index);
    const found = await lookUps.answer({ tool, target }, share);
    blocks.push(`${tool === 'search' ? 'Places that hold' : 'Definition of'} ${target}:\n${found}`);
  }
  return blocks;
}
