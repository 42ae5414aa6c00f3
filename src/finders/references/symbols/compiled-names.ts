import { setImmediate } from 'node:timers/promises';
import { inlineCode } from '../../../code/quotes.js';
import type { SourceFile } from '../../../code/source-file.js';
import { wordPattern } from '../../../code/words.js';
import { type Anchor, byCause, type Caused, onFile, onRemoved } from '../../anchors.js';
import type { Check } from '../../check.js';
import type { PlacedClaim, Subject } from '../../finder.js';
import { findStaleCall } from '../../rules/stale-callers.js';
import type { Declaration, Flaw, NamedLanguage, Reader } from './flaw.js';
import { go } from './go/go.js';
import { java } from './java/java.js';
import { isSample, touched } from './samples.js';

/** A declaration that the change took away, or gave another shape. */
interface Lost extends Declaration {
  file: SourceFile;
  now?: Declaration;
}

const MAX_SEARCHES = 25;
const MAX_UNTOUCHED = 80;
const HEADER_LINES = 20;

async function lostBy(file: SourceFile, head: Reader, base: Reader): Promise<Lost[]> {
  const { status, oldPath } = file.diff;
  if (status === 'added') return [];
  const after = status === 'deleted' ? [] : await head.declarations(file.path);
  if (after.length === 0 && status !== 'deleted' && file.removed.size === 0) return [];
  const hasMoved = oldPath.replace(/[^/]*\.go$/, '') !== file.path.replace(/[^/]*\.go$/, '');
  return (await base.declarations(oldPath)).flatMap((before) => {
    const namesakes = after.filter(({ name, owner }) => name === before.name && owner === before.owner);
    if (!hasMoved && namesakes.some(({ shape }) => shape === before.shape)) return [];
    return {
      ...before,
      file,
      now: hasMoved ? undefined : (namesakes.find(({ line }) => file.added.has(line)) ?? namesakes[0]),
    };
  });
}

function onLost({ file, line, now }: Lost): Anchor | undefined {
  if (now && file.added.has(now.line)) return { file, line: now.line };
  const removed = onRemoved(file, ({ oldLine }) => oldLine === line);
  if (removed || !now) return removed ?? (file.path === file.diff.oldPath ? undefined : onFile(file));
  const edit = file.diff.hunks
    .flat()
    .find(({ kind, oldLine }) => kind !== 'unchanged' && oldLine > line && oldLine <= line + HEADER_LINES);
  return edit?.kind === 'added'
    ? { file, line: edit.newLine }
    : edit && onRemoved(file, ({ oldLine }) => oldLine === edit.oldLine);
}

function causeOf(flaw: Flaw, lost: readonly Lost[]): Lost | undefined {
  const cause = lost.find(
    ({ name, owner, file }) =>
      name === flaw.name &&
      flaw.isHome?.(file.diff.oldPath) &&
      (flaw.owners ? flaw.owners.includes(owner ?? '') : !owner),
  );
  // A new parent or generator may well be where it went.
  const mayHaveGone =
    cause &&
    [...cause.file.added].some((line) => /\b(extends|implements|go:generate)\b/.test(cause.file.lines[line - 1] ?? ''));
  return flaw.isSure || !mayHaveGone ? cause : undefined;
}

/** The files outside the change that mention what it took away. */
async function untouched(
  lost: readonly Lost[],
  language: NamedLanguage,
  { change, lookups }: Subject,
): Promise<string[]> {
  const { files } = lookups.head.modules;
  const changed = new Set(change.files.map(({ path }) => path));
  const shared = lost.filter(
    ({ shape, owner, file }) => shape !== 'import' && !(owner && file.diff.status === 'deleted'),
  );
  const suspects = new Set<string>();
  for (const name of [...new Set(shared.map((each) => each.name))].slice(0, MAX_SEARCHES)) {
    const paths = (await files.search(name)).filter(
      (path) => language.endings.test(path) && !changed.has(path) && !isSample(path),
    );
    const texts = await Promise.all(paths.map((path) => files.text(path)));
    const homes = shared.filter((each) => each.name === name).map(({ file }) => file.diff.oldPath);
    for (const [at, path] of paths.entries())
      if (homes.some((home) => language.mayReach(path, texts[at] ?? '', home))) suspects.add(path);
  }
  return [...suspects].slice(0, MAX_UNTOUCHED);
}

async function isSaidByRules({ kind, name }: Flaw, subject: Subject): Promise<boolean> {
  const calls = kind === 'call-mismatch' ? await subject.callers() : [];
  return calls.some((call) => call.contract?.declared.name === name && findStaleCall(call).length > 0);
}

function anchorOf(flaw: Flaw, file: SourceFile | undefined, cause: Lost | undefined): Anchor | undefined {
  if (!flaw.isSure && !cause) return undefined;
  if (file?.added.has(flaw.line)) return { file, line: flaw.line };
  if (cause) return onLost(cause);
  // The last use of an import or a variable went, or a local declaration did.
  const word = wordPattern(flaw.name);
  return file && onRemoved(file, ({ text }) => word.test(text.replace(/\/\/.*/, '')));
}

async function findIn(language: NamedLanguage, subject: Subject, signal?: AbortSignal): Promise<PlacedClaim[]> {
  const files = touched(subject).filter(
    ({ path, partial, diff }) => language.endings.test(path) && (!partial || diff.status === 'deleted'),
  );
  if (files.length === 0) return [];
  const [head, base] = [language.reader(subject.lookups.head.modules), language.reader(subject.lookups.base.modules)];
  const lost = (await Promise.all(files.map((file) => lostBy(file, head, base)))).flat();
  const lostNames = new Set(lost.map(({ name }) => name));
  const remaining = new Map(
    files.flatMap((file) => (file.diff.status === 'deleted' ? [] : [[file.path, file] as const])),
  );
  const claims: Caused[] = [];
  for (const path of [...remaining.keys(), ...(await untouched(lost, language, subject))]) {
    signal?.throwIfAborted();
    await setImmediate();
    const file = remaining.get(path);
    const gone = new Set([...(file?.removed.values() ?? [])].flat().flatMap(({ text }) => text.match(/\w+/g) ?? []));
    const placed = (
      await head.flaws(path, (name, line) => lostNames.has(name) || gone.has(name) || !!file?.added.has(line))
    ).flatMap((flaw) => {
      const cause = causeOf(flaw, lost);
      const anchor = anchorOf(flaw, file, cause);
      return anchor ? { flaw, cause, anchor } : [];
    });
    const names = new Set(placed.map(({ flaw }) => flaw.name));
    const before =
      names.size === 0 || file?.diff.status === 'added'
        ? []
        : await base.flaws(file?.diff.oldPath ?? path, (name) => names.has(name));
    for (const { flaw, cause, anchor } of placed) {
      const { kind, name, line, title, problem, advice, definition } = flaw;
      const isHere = anchor.file === file && anchor.line === line && anchor.removedIndex === undefined;
      if (before.some((old) => old.problem === problem) || (await isSaidByRules(flaw, subject))) continue;
      const still =
        kind === 'unused-in-go'
          ? 'This removes its last use. '
          : `${inlineCode(name)} is still used in ${inlineCode(path)}. `;
      const explanation = isHere ? problem : still + problem;
      const evidence = [{ path, line }, ...(isHere && definition ? [definition] : [])];
      const key = cause ? `${cause.file.path} ${cause.file.diff.status === 'deleted' || name}` : `${path} ${problem}`;
      const todo =
        cause && !isHere && cause.shape !== 'import'
          ? 'Update its uses too, or keep the declaration as it was.'
          : advice;
      claims.push([key, { ...anchor, severity: 'major', kind, title, explanation, advice: todo, evidence }]);
    }
  }
  return byCause(claims);
}

/** What the compilers of Go and Java refuse, as far as the project's own source shows it. */
export const compiledNames: Check = {
  name: 'Go and Java names',
  kinds: ['missing-symbol', 'call-mismatch', 'unused-in-go'],
  find: async (subject, { signal }) => [
    ...(await findIn(go, subject, signal)),
    ...(await findIn(java, subject, signal)),
  ],
};
