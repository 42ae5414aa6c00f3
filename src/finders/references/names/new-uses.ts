import { inlineCode } from '../../../code/quotes.js';
import type { SourceFile } from '../../../code/source-file.js';
import { isProgram } from '../../../code/syntax/languages.js';
import type { PlacedClaim } from '../../finder.js';
import { type Declaration, type Family, sameGoesFor, type Use, usesOf } from './family.js';
import { MAX_BLIND_NAMES, type Sides } from './sides.js';
import { MARKUP, textOf } from './text.js';
import { isProduct, type Tree } from './tree.js';

const MAX_NAMES = 60;
const MAX_SIBLINGS = 10;
const MAX_BLIND_SIBLINGS = 3;
const MAX_SIBLING_FILES = 20;

/** The added uses that find nothing, as one claim for each file. `told` are names that have a thread already. */
export async function newUses<U extends Use>(
  family: Family<U>,
  sides: Sides,
  told: ReadonlySet<string>,
): Promise<PlacedClaim[]> {
  const claims: PlacedClaim[] = [];
  const seen = new Set(told);
  for (const file of sides.subject.files.filter(
    ({ path, partial }) => !partial && isProduct(path) && family.users.test(path),
  )) {
    const uses = family.usesIn(textOf(file.path, file.lines.join('\n')));
    const dangling: U[] = [];
    let example: Declaration | undefined;
    const fresh = uses.filter(({ line, isOpen }) => file.added.has(line) && !isOpen);
    for (const use of sides.head.isWhole ? fresh : fresh.slice(0, MAX_BLIND_NAMES)) {
      if (seen.has(use.name) || seen.size >= told.size + MAX_NAMES) continue;
      seen.add(use.name);
      if (!(await isNewlyAbsent(family, use, file, sides))) continue;
      const sibling = await resolvedSibling(family, use, uses, sides);
      if (sibling) dangling.push(use);
      example ??= sibling;
    }
    const [first] = dangling;
    if (!first || !example) continue;
    claims.push({
      file,
      line: first.line,
      kind: family.kind,
      severity: family.severity ?? 'major',
      title: `The ${first.noun ?? family.noun} ${inlineCode(first.name)} is not declared`,
      explanation: family.failure + sameGoesFor(dangling),
      advice: `Correct the name, or ${family.remedy}.`,
      evidence: [{ path: example.path, line: example.line }],
    });
  }
  return claims;
}

async function isNewlyAbsent<U extends Use>(
  family: Family<U>,
  use: U,
  file: SourceFile,
  { subject, head, base }: Sides,
): Promise<boolean> {
  if (family.needsListing && !head.isWhole) return false;
  if ((await family.resolve(use, head)) !== 'absent' || family.isExcused?.(use, subject)) return false;
  // A name that the project already used without declaring it comes from somewhere else.
  const earlier = new Set([
    ...(file.diff.status === 'added' ? [] : [file.diff.oldPath]),
    ...(await base.search(use.name)),
  ]);
  const before = usesOf(family, await base.readSome([...earlier]));
  return !before.some(({ name }) => name === use.name) && !(await isSpelledElsewhere(family, use, head));
}

/** Code may declare it in a way of its own, and an ignored file may be generated. */
async function isSpelledElsewhere<U extends Use>(family: Family<U>, { name }: U, head: Tree): Promise<boolean> {
  const paths = await head.search(name);
  if (paths.some((path) => path.endsWith('.gitignore'))) return true;
  const texts = await head.readSome(paths.filter((path) => isProduct(path) && (isProgram(path) || MARKUP.test(path))));
  return texts.some(
    (text) =>
      !family.declarers.test(text.path) &&
      [`"${name}"`, `'${name}'`].some((quoted) => text.code.includes(quoted)) &&
      !usesOf(family, [text]).some((use) => use.name === name),
  );
}

/** Where another use of the sort is declared, if nearly all that were there before the change resolve. */
async function resolvedSibling<U extends Use>(
  family: Family<U>,
  use: U,
  inFile: readonly U[],
  { subject, head }: Sides,
): Promise<Declaration | undefined> {
  const paths = (await head.search(use.cue)).filter(
    (path) => path !== use.path && isProduct(path) && family.users.test(path),
  );
  const others = [...inFile, ...usesOf(family, await head.readSome(paths.slice(0, MAX_SIBLING_FILES)))];
  const siblings = new Map(
    others
      .filter(({ cue, name, isOpen }) => cue === use.cue && name !== use.name && !isOpen)
      .map((other) => [other.name, other]),
  );
  const found: Declaration[] = [];
  let absent = 0;
  for (const sibling of [...siblings.values()].slice(0, head.isWhole ? MAX_SIBLINGS : MAX_BLIND_SIBLINGS)) {
    const resolution = await family.resolve(sibling, head);
    const isAdded = subject.files.some(({ path, added }) => path === sibling.path && added.has(sibling.line));
    if (typeof resolution === 'object') found.push(resolution);
    else if (resolution === 'absent' && !isAdded) absent += 1;
  }
  return found.length >= Math.max(family.minSiblings ?? 1, absent * (MAX_SIBLINGS - 1)) ? found[0] : undefined;
}
