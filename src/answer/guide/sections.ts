import { isTestPath } from '../../code/syntax/languages.js';
import { count } from '../../config/count.js';
import type { Contract, Guide, Spot, UnmetAsk } from '../../review/guide.js';

/** How a note or a terminal shows text that is not ours. */
export interface Style {
  code(text: string): string;
  prose(text: string): string;
  place(spot: Spot): string;
  issue(iid: number): string;
}

export const PLAIN: Style = {
  code: (text) => text,
  prose: (text) => text,
  place: ({ path, line }) => (line ? `${path}:${line}` : path),
  issue: (iid) => `issue #${iid}`,
};

export interface Section {
  heading: string;
  items: string[];
}

// Together, about a screen. The JSON report has all of it.
const MAX_ROWS = { start: 4, reaches: 5, contracts: 7, tests: 3 };
const MAX_IN_A_ROW = 4;
const MAX_PLACES = 6;
const MAX_SIGNATURE_LENGTH = 160;

const NOUNS: Partial<Record<Contract['kind'], string>> = {
  export: 'Exports',
  route: 'Routes',
  setting: 'Settings',
  migration: 'Migrations',
  dependency: 'Dependencies',
};

export function guideSections(guide: Guide | undefined, style: Style): Section[] {
  if (!guide) return [];
  const { code, place } = style;
  const { about, start, reaches, contracts, untouchedTests } = guide;
  const starts = start.map(({ names, dependents, ...spot }) => {
    const what = names.length > 0 ? `: ${inRow(names.map(code))}` : '';
    return `${place(spot)}${what}${dependents > 0 ? ` (used in at least ${count(dependents, 'other file')})` : ''}`;
  });
  const apart = setApartRows(guide, style);
  // With one file, there is no choice of where to start.
  const hasChoice = starts.length + apart.length > 1;
  const reached = reaches.flatMap(({ name, uses }) => {
    const places = firstInEachFile(uses).map(place);
    return places.length > 0 ? `${code(name)} is used in ${inRow(places, MAX_PLACES)}` : [];
  });
  const tests = untouchedTests.map(
    ({ path, tests: all }) =>
      `${code(path)}: ${inRow(
        all.map((test) => place({ path: test })),
        2,
      )}`,
  );
  return [
    { heading: "What it does, in the model's words", items: about ? [style.prose(about)] : [] },
    { heading: 'Where to start', items: [...(hasChoice ? rows(starts, MAX_ROWS.start) : []), ...apart] },
    { heading: 'What else this reaches', items: rows(reached, MAX_ROWS.reaches) },
    { heading: 'What changed for others', items: rows(contractRows(contracts, style), MAX_ROWS.contracts) },
    { heading: 'Changed code with tests that were not touched', items: rows(tests, MAX_ROWS.tests) },
  ].filter(({ items }) => items.length > 0);
}

export function unmetSections(unmet: readonly UnmetAsk[] | undefined, { prose, issue }: Style): Section[] {
  return [...new Set(unmet?.map((ask) => ask.issue))].map((iid) => ({
    heading: `Asked for in ${issue(iid)}, and the model does not find it in this change`,
    items: (unmet ?? [])
      .filter((ask) => ask.issue === iid)
      .map(({ quote, missing }) => `“${prose(quote)}” ${prose(missing)}`.trim()),
  }));
}

/** Tests have a section of their own. */
function firstInEachFile(uses: readonly Spot[]): Spot[] {
  return uses.filter(({ path }, at) => !isTestPath(path) && uses[at - 1]?.path !== path);
}

function setApartRows({ setApart }: Guide, { code }: Style): string[] {
  const moved = setApart.flatMap(({ path, from, name }) =>
    from === undefined ? [] : `${name ? `${code(name)} from ` : ''}${code(from)} to ${code(path)}`,
  );
  const formatted = setApart.flatMap(({ path, how }) => (how === 'formatted' ? code(path) : []));
  return [
    ...(moved.length > 0 ? [`Only moved: ${inRow(moved, 2)}`] : []),
    ...(formatted.length > 0 ? [`Only formatted: ${inRow(formatted)}`] : []),
  ];
}

/** A row for each signature, and for each other sort of change. New exports break nothing, so they come last. */
function contractRows(contracts: readonly Contract[], { code, place }: Style): string[] {
  const groups = new Map<string, Contract[]>();
  for (const contract of contracts.filter(({ kind }) => kind !== 'signature')) {
    const { kind, change } = contract;
    const title = `${NOUNS[kind]} ${kind === 'dependency' && change === 'changed' ? 'raised a major version' : change}`;
    groups.set(title, [...(groups.get(title) ?? []), contract]);
  }
  const grouped = [...groups].map(([title, all]) => {
    const shown = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
    const items = shown.map(({ kind, name, path, before, after }, at) => {
      const versions = before && after ? ` ${code(before)} → ${code(after)}` : '';
      const isLastOfFile = kind !== 'migration' && (shown[at + 1]?.path !== path || at === MAX_IN_A_ROW - 1);
      return `${code(name)}${versions}${isLastOfFile ? ` in ${code(path)}` : ''}`;
    });
    return `${title}: ${inRow(items)}`;
  });
  const signatures = contracts.flatMap(({ kind, name, before = '', after = '', ...spot }) => {
    if (kind !== 'signature') return [];
    return before.length + after.length > MAX_SIGNATURE_LENGTH
      ? `${code(name)} has a new signature, at ${place(spot)}`
      : `${code(name)}: ${code(before)} → ${code(after)}`;
  });
  const isNewExport = (row: string): boolean => row.startsWith(`${NOUNS.export} added`);
  return [...grouped.filter((row) => !isNewExport(row)), ...signatures, ...grouped.filter(isNewExport)];
}

function inRow(items: readonly string[], most: number = MAX_IN_A_ROW): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

function rows(items: readonly string[], most: number): string[] {
  return items.length > most + 1 ? [...items.slice(0, most), `and ${items.length - most} more`] : [...items];
}
