import type { OpenFile } from '../../../code/lookup/files.js';
import type { SourceFile } from '../../../code/source-file.js';
import { isTestPath, languageOf } from '../../../code/syntax/languages.js';
import { firstLine, lastLine, parseAs, parseFile } from '../../../code/syntax/parse.js';
import { otherSide } from '../../../diff/hunks.js';
import type { Check } from '../../check.js';
import type { PlacedClaim, Subject } from '../../finder.js';
import { type ClosedSet, closedSetsIn } from './closed-sets.js';
import { hasFallback, type Listing, listingsWith } from './listings.js';

interface Growth {
  file: SourceFile;
  set: ClosedSet;
  old: string[];
  fresh: string[];
}

interface Gap {
  path: string;
  line: number;
  sort: Listing['sort'];
  missing: string[];
}

const MAX_SETS = 10;
const MAX_FILES = 40;
// Such a member counts the others or stands for none of them.
const SENTINEL =
  /(^|_)(count|max|last|end|num|size|unknown|unspecified|none|invalid)$|[a-z](Count|Max|Unknown|None)$|^(NUM|MAX)_|^num[A-Z]/i;
const WAIVER = /exhaustive|incomplete-switch|Wswitch/i;

const holds = (text: string, word: string): boolean => text.split(/[^\w-]+/).includes(word);
const familyOf = (path: string): string | undefined =>
  languageOf(path)?.replace('tsx', 'typescript').replace('cpp', 'c').replace('kotlin', 'java');

export const missingMembers: Check = {
  name: 'closed sets',
  kinds: ['member-not-handled'],
  async find(subject): Promise<PlacedClaim[]> {
    const claims: PlacedClaim[] = [];
    for (const growth of subject.files.flatMap(growthsIn).slice(0, MAX_SETS)) {
      const gaps = await gapsOf(growth, subject);
      if (gaps[0]) claims.push(claimOf(growth, gaps[0], gaps));
    }
    return claims;
  },
};

function growthsIn(file: SourceFile): Growth[] {
  const { syntax, path, lines, diff, added } = file;
  if (!syntax || file.partial || diff.status === 'added' || isTestPath(path)) return [];
  const touched = closedSetsIn(syntax).filter(({ members }) => [...members.values()].some((line) => added.has(line)));
  if (touched.length === 0) return [];
  const earlier = closedSetsIn(parseAs(syntax.language, path, otherSide(lines, diff.hunks, 'newLine')));
  return touched.flatMap((set) => {
    const [before, ...namesakes] = earlier.filter(({ name }) => name === set.name);
    const names = [...set.members].filter(([name]) => /^[\w-]+$/.test(name) && !SENTINEL.test(name));
    const old = names.flatMap(([name]) => (before?.members.has(name) ? name : []));
    const fresh = names.flatMap(([name, line]) => (!before?.members.has(name) && added.has(line) ? name : []));
    // Two strings are together in many places by chance.
    const isSet = old.length >= (set.written === 'string' ? 3 : 2) && namesakes.length === 0;
    return isSet && fresh.length > 0 ? { file, set, old, fresh } : [];
  });
}

async function gapsOf(growth: Growth, { lookups, files }: Subject): Promise<Gap[]> {
  const { file, set, old } = growth;
  const [longest = '', second = ''] = old.toSorted((a, b) => b.length - a.length);
  const withSecond = new Set(await lookups.head.search(second));
  const found = (await lookups.head.search(longest)).filter((path) => withSecond.has(path));
  const paths = [...new Set([file.path, ...found])].filter(
    (path) => familyOf(path) === familyOf(file.path) && !isTestPath(path),
  );
  const gaps: Gap[] = [];
  for (const path of paths.slice(0, MAX_FILES)) {
    const user = await lookups.head.read(path);
    const words = new Set(user?.lines.join('\n').split(/[^\w-]+/));
    const syntax = user && old.every((name) => words.has(name)) && parseFile(path, user.lines);
    if (!user || !syntax) continue;
    // Where another set has the same members, a place could be about either.
    const isTwin = ({ name, members, written }: ClosedSet): boolean =>
      (name === set.name ? path !== file.path : written === set.written && written !== 'qualified') &&
      old.every((each) => members.has(each));
    if (closedSetsIn(syntax).some(isTwin)) return [];
    const owner = /(\w+)\.\w+$/.exec(file.path)?.[1] ?? '';
    const isGo = syntax.language === 'go' && old.length > 2;
    if (!words.has(set.name) && !(set.written === 'name' && (isGo || words.has(owner)))) continue;
    const written = files.find((each) => each.path === path)?.added;
    for (const listing of listingsWith(syntax.root, longest)) {
      // Whoever writes a place beside the new member leaves it out on purpose.
      const line = firstLine(listing.node);
      const missing = !written?.has(line) && listsAll(listing, growth, user) ? missingFrom(listing, growth, user) : [];
      if (missing.length > 0) gaps.push({ path, line, sort: listing.sort, missing });
    }
  }
  return gaps;
}

function memberOf(label: string, { name, written }: ClosedSet, { sort }: Listing, path: string): string | undefined {
  if (written === 'string') {
    const [, quoted, symbol, bare] = /^(?:["']([\w-]+)["']|:(\w+)|(\w+))$/.exec(label) ?? [];
    return quoted ?? symbol ?? (sort === 'table' ? bare : undefined);
  }
  const [member, owner] = label.split(/\.|::/).reverse();
  if (owner === undefined) return written === 'name' ? member : undefined;
  return owner === name || /^self$/i.test(owner) || path.endsWith('.go') ? member : undefined;
}

function listsAll(listing: Listing, { set, old }: Growth, { path }: OpenFile): boolean {
  const listed = listing.labels.map((label) => memberOf(label, set, listing, path) ?? '');
  return listed.every((name) => set.members.has(name)) && old.every((name) => listed.includes(name));
}

function missingFrom({ node, sort }: Listing, { set, fresh }: Growth, { lines, outline }: OpenFile): string[] {
  const [start, end] = [firstLine(node), lastLine(node)];
  if (WAIVER.test(lines.slice(Math.max(0, start - 3), start).join('\n'))) return [];
  const holder = outline.definitions.findLast((each) => each.start <= start && end <= each.end) ?? { start, end };
  const around = lines.slice(holder.start - 1, holder.end).join('\n');
  if (sort === 'switch') return hasFallback(node) ? [] : fresh.filter((name) => !holds(around, name));

  const opening = lines[start - 1] ?? '';
  const table = /(\w+)\s*(?::[^=]*)?:?=(?!>)/.exec(opening)?.[1];
  if (!table || /\bPartial\b|\?:/.test(opening)) return [];
  if (set.written === 'string' && !holds(opening, set.name)) return [];
  const uses = lines.filter((line, at) => at !== start - 1 && holds(line, table));
  const hasDefault = new RegExp(
    `\\?\\?|\\|\\||\\bor\\b|\\bif\\b|, \\w+ :?=|\\bin ${table}|\\.(get|fetch)\\(.*,|getOrDefault`,
  );
  if (uses.some((line) => hasDefault.test(line))) return [];
  return fresh.filter((name) => !holds([node.text(), ...uses].join('\n'), name));
}

function claimOf({ file, set }: Growth, { path, sort, missing }: Gap, gaps: Gap[]): PlacedClaim {
  const [member = ''] = missing;
  const all = missing.map((name) => `\`${name}\``).join(', ');
  const outcome = sort === 'switch' ? 'has no default, so no branch runs for' : 'a look-up finds nothing for';
  const others = gaps.length > 1 ? ' It is not the only such place.' : '';
  return {
    file,
    line: set.members.get(member) ?? 1,
    kind: 'member-not-handled',
    severity: 'major',
    title: `\`${member}\` is new in \`${set.name}\`, and is not handled where the others are`,
    explanation: `A ${sort} in \`${path}\` lists every earlier member of \`${set.name}\`, and ${outcome} ${all}.${others}`,
    advice: `Add ${all} there, or a default if nothing is needed.`,
    evidence: gaps.slice(0, 5).map(({ path, line }) => ({ path, line })),
  };
}
