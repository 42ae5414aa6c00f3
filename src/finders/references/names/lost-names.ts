import { inlineCode } from '../../../code/quotes.js';
import { maskSecrets } from '../../../code/secret-scan.js';
import type { SourceFile } from '../../../code/source-file.js';
import { type Anchor, evidenceFor } from '../../anchors.js';
import type { PlacedClaim } from '../../finder.js';
import { type Declaration, type Family, sameGoesFor, type Use, usesOf } from './family.js';
import type { Sides } from './sides.js';
import { isProduct } from './tree.js';

const MAX_SEARCHES = 25;
const MAX_USES = 300;

interface Loss {
  declared: Declaration;
  anchor: Anchor;
}

/** What the change takes away while it is still used, as one claim for each file, and the names of those uses. */
export async function lostNames<U extends Use>(
  family: Family<U>,
  sides: Sides,
): Promise<{ claims: PlacedClaim[]; told: Set<string> }> {
  const { subject, head, base } = sides;
  const files = [...subject.files, ...subject.deleted].filter(
    ({ diff }) => family.declarers.test(diff.oldPath) && isProduct(diff.oldPath),
  );
  const losses = (await Promise.all(files.map((file) => lossesIn(family, file, sides)))).flat();
  const byName = new Map(losses.map((loss) => [loss.declared.name, loss]));
  const uses = new Map<string, U>();
  for (const word of [...new Set(losses.map(({ declared }) => declared.word))].slice(0, MAX_SEARCHES)) {
    const paths = (await head.search(word)).filter((path) => isProduct(path) && family.users.test(path));
    for (const use of usesOf(family, await head.readSome(paths))) {
      if (use.name.includes(word)) uses.set(`${use.path}:${use.line}:${use.name}`, use);
    }
  }

  const broken = new Map<string, Loss & { uses: U[] }>();
  for (const use of [...uses.values()].slice(0, MAX_USES)) {
    const before = await family.resolve(use, base);
    const loss = typeof before === 'object' ? byName.get(before.name) : undefined;
    if (!loss || (await family.resolve(use, head)) !== 'absent' || family.isExcused?.(use, subject)) continue;
    const key = loss.anchor.file.path;
    broken.get(key)?.uses.push(use) ?? broken.set(key, { ...loss, uses: [use] });
  }
  return {
    claims: await Promise.all([...broken.values()].map((loss) => claimOf(family, loss, loss.uses))),
    told: new Set([...broken.values()].flatMap((loss) => loss.uses.map(({ name }) => name))),
  };
}

async function lossesIn<U extends Use>(family: Family<U>, file: SourceFile, { head, base }: Sides): Promise<Loss[]> {
  const { status, oldPath, path } = file.diff;
  const isGone = status === 'deleted' || oldPath !== path;
  const mayLose = status !== 'added' && (isGone || file.removed.size > 0);
  if (!mayLose && !family.droppedIn) return [];
  const after = status === 'deleted' ? undefined : await head.read(path);
  const dropped = ((after && family.droppedIn?.(after)) ?? []).filter(({ line }) => file.added.has(line));
  const losses = dropped.map((declared): Loss => ({ declared, anchor: { file, line: declared.line } }));
  const before = mayLose ? await base.read(oldPath) : undefined;
  if (!before) return losses;

  const kept = new Set(after ? family.declaredIn(after).map(({ name }) => name) : []);
  const removed = new Map<number, Anchor>();
  for (const [line, lines] of file.removed) {
    for (const [removedIndex, { oldLine }] of lines.entries()) removed.set(oldLine, { file, line, removedIndex });
  }
  const whole = isGone ? (removed.values().next().value ?? { file, line: [...file.added][0] ?? 1 }) : undefined;
  for (const declared of family.declaredIn(before).filter(({ name }) => !kept.has(name))) {
    // The outermost line that went is the one cause of all that it held.
    const cause = [declared.line, ...(declared.parents ?? [])].findLast((line) => removed.has(line));
    const anchor = status === 'deleted' || cause === undefined ? whole : removed.get(cause);
    if (anchor) losses.push({ declared, anchor });
  }
  return losses;
}

async function claimOf<U extends Use>(family: Family<U>, { anchor }: Loss, uses: readonly U[]): Promise<PlacedClaim> {
  const { name = '', path = '', noun = family.noun } = uses[0] ?? {};
  const others = uses.length - 1;
  const more = (await maskSecrets(path, sameGoesFor(uses))).trimEnd();
  const users =
    others > 0
      ? `${inlineCode(path)} and ${others} other ${others > 1 ? 'places' : 'place'} still use`
      : `${inlineCode(path)} still uses`;
  return {
    ...anchor,
    kind: family.kind,
    severity: family.severity ?? 'major',
    title: `The ${noun} ${inlineCode((await maskSecrets(path, name)).trim())} is gone, but still used`,
    explanation: `${users} what this change takes away. ${family.failure}${more}`,
    advice: `Update what uses it, or keep the ${noun}.`,
    evidence: evidenceFor(anchor, uses),
  };
}
