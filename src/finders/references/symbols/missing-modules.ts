import { posix } from 'node:path';
import type { Modules } from '../../../code/lookup/modules.js';
import { inlineCode } from '../../../code/quotes.js';
import type { SourceFile } from '../../../code/source-file.js';
import { languageOf } from '../../../code/syntax/languages.js';
import { byCause, type Caused, onFile } from '../../anchors.js';
import type { Check } from '../../check.js';
import type { Subject } from '../../finder.js';
import { type Link, linksIn } from './links.js';
import { isSample, touched } from './samples.js';
import { BUILD_FILE, isUnheardOf, lostTarget, wordsFor } from './targets.js';

const MAX_SEARCHES = 40;
const MAX_IMPORTERS = 400;

async function importersOf(gone: readonly SourceFile[], { files }: Modules): Promise<string[]> {
  const words = [...new Set(gone.flatMap(({ diff }) => wordsFor(diff.oldPath)))].slice(0, MAX_SEARCHES);
  const paths = new Set<string>();
  for (const word of words)
    for (const path of await files.search(word)) if (languageOf(path) && !isSample(path)) paths.add(path);
  const chosen = [...paths].slice(0, MAX_IMPORTERS);
  await Promise.all(chosen.map((path) => files.text(path)));
  return chosen;
}

const COMMON = { severity: 'major', kind: 'missing-module' } as const;

function failureIn(path: string): string {
  return /\.(py|rb|php|sh|bash|c?js)$/.test(path)
    ? 'Loading it fails as soon as that line runs.'
    : 'The build fails on that line.';
}

async function claimsOf(
  path: string,
  file: SourceFile | undefined,
  gone: readonly SourceFile[],
  subject: Subject,
): Promise<Caused[]> {
  const [head, base] = [subject.lookups.head.modules, subject.lookups.base.modules];
  const oldPath = file?.diff.oldPath ?? path;
  const claims: Caused[] = [];
  for (const link of await linksIn(path, head)) {
    const { written, line } = link;
    const lost = await lostTarget(link, path, oldPath, gone, subject);
    // An import may span lines, and its specifier be on the last.
    const at = (file?.lines.findIndex((text, index) => index >= line - 1 && text.includes(written)) ?? -1) + 1 || line;
    const isAdded = file?.added.has(at) === true;
    if (lost && !isAdded) {
      const [isDeleted, name] = [lost.diff.status === 'deleted', inlineCode(lost.diff.oldPath)];
      claims.push([
        lost.path.endsWith('.go') ? posix.dirname(lost.diff.oldPath) : lost.path,
        {
          ...COMMON,
          ...onFile(lost),
          title: `A ${isDeleted ? 'deleted' : 'moved'} file is still imported`,
          explanation: `${name} is gone, and ${inlineCode(path)} still imports it. ${failureIn(path)}`,
          advice: isDeleted
            ? 'Remove or replace the imports of it, or keep the file.'
            : `Point the imports at ${inlineCode(lost.path)}.`,
          evidence: [{ path, line: at }],
        },
      ]);
    } else if (file && (isAdded || oldPath !== path) && file.lines[at - 1]?.includes(written)) {
      const { kind } = await link.target(path, head);
      const mayBeUnheardOf =
        kind === 'unknown' && isAdded && !subject.change.files.some((each) => BUILD_FILE.test(each.path));
      if (!lost && kind !== 'missing' && !(mayBeUnheardOf && (await isUnheardOf(link, path, subject)))) continue;
      if (!lost && (await wasMissingBefore(link, file, base))) continue;
      const isInPackage = link.entry && (await head.target(link.entry, path)).kind === 'files';
      const wanted = isInPackage ? `${written.replace(/\.$/, '')}.${link.entry?.imported}` : written;
      claims.push([
        isAdded ? (lost?.path ?? `${posix.dirname(path)} ${wanted}`) : `moved ${path}`,
        {
          ...COMMON,
          ...(isAdded ? { file, line: at } : onFile(file)),
          title: `${inlineCode(wanted)} is not in the repository`,
          explanation: `${isAdded ? 'No' : 'From where this file now lies, no'} file matches ${inlineCode(wanted)}. ${failureIn(path)}`,
          advice: 'Correct the path, or commit the file.',
          evidence: [{ path, line: at }],
        },
      ]);
    }
  }
  return claims;
}

/** Then something supplies it that the repository does not show. */
async function wasMissingBefore({ written }: Link, { diff }: SourceFile, base: Modules): Promise<boolean> {
  const word = written.match(/\w[\w-]*/g)?.findLast((each) => each.length > 3) ?? '';
  const others = (await base.files.search(word)).filter((path) => languageOf(path)).slice(0, MAX_SEARCHES);
  for (const path of new Set([diff.oldPath, ...others])) {
    for (const link of await linksIn(path, base)) {
      if (link.written === written && (await link.target(path, base)).kind !== 'files') return true;
    }
  }
  return false;
}

/** Imports of the project's own files that are not there, and deleted or moved files that are still imported. */
export const missingModules: Check = {
  name: 'imports',
  kinds: [COMMON.kind],
  async find(subject, { signal }) {
    const all = touched(subject);
    const gone = all.filter(
      ({ path, diff }) => diff.status === 'deleted' || (diff.status !== 'added' && diff.oldPath !== path),
    );
    const remaining = new Map(
      all.filter(({ path, diff }) => diff.status !== 'deleted' && languageOf(path)).map((file) => [file.path, file]),
    );
    const importable = gone.filter(
      ({ diff }) => languageOf(diff.oldPath) || /\.(json|s?css|less|svg|png)$/.test(diff.oldPath),
    );
    const claims: Caused[] = [];
    for (const path of new Set([
      ...remaining.keys(),
      ...(await importersOf(importable, subject.lookups.head.modules)),
    ])) {
      signal?.throwIfAborted();
      claims.push(...(await claimsOf(path, remaining.get(path), gone, subject)));
    }
    return byCause(claims);
  },
};
