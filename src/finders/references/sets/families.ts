import { posix } from 'node:path';
import type { SourceFile } from '../../../code/source-file.js';
import { isTestPath } from '../../../code/syntax/languages.js';
import { literally } from '../../../code/words.js';
import type { Check } from '../../check.js';
import type { PlacedClaim, Subject } from '../../finder.js';

const INDEX =
  /^(index\.[cm]?[jt]s|__init__\.py|mod\.rs|registry\.\w+|CMakeLists\.txt|kustomization\.ya?ml|.*(changelog|master).*\.(xml|ya?ml))$/i;
// Translations are often listed only once they are complete, and these others are not members.
const NO_MEMBER =
  /^([a-z]{2,3}([_-][A-Za-z]{2,4})?\.(json|ya?ml|po)|_.*|(base|types?|utils?|helpers?|common|constants|main)\..*|.*\.(d\.ts|stories\.\w+|md))$|locale|i18n/i;
const MIN_SIBLINGS = 4;
const MAX_NEW_FILES = 30;

const stemOf = (path: string): string => posix.parse(path).name;

export const unlistedFiles: Check = {
  name: 'families of files',
  kinds: ['file-not-listed'],
  async find(subject): Promise<PlacedClaim[]> {
    const fresh = subject.files.filter(({ path, diff }) => diff.status === 'added' && isMember(path));
    const paths = fresh.length > 0 ? await subject.change.head.list() : undefined;
    const claims = new Map<string, PlacedClaim>();
    for (const file of paths ? fresh.slice(0, MAX_NEW_FILES) : []) {
      const folder = posix.dirname(file.path);
      const claim = claims.get(folder) ?? (await unlisted(file, paths ?? [], subject));
      if (claim) claims.set(folder, claim);
    }
    return [...claims.values()];
  },
};

function isMember(path: string): boolean {
  const name = posix.basename(path);
  return !INDEX.test(name) && !NO_MEMBER.test(name) && !isTestPath(path) && !/(locales?|i18n|lang)\//i.test(path);
}

/** The line that names a file as a path or a module, from 1, or 0. */
function lineNaming(path: string, lines: readonly string[]): number {
  const stem = literally(stemOf(path));
  const named = new RegExp(
    `/${stem}(\\.\\w+)?["']|(?<![\\w-])${literally(posix.basename(path))}\\b|\\.${stem} import |\\bmod ${stem};`,
  );
  return lines.findIndex((line) => named.test(line)) + 1;
}

async function unlisted(
  file: SourceFile,
  paths: readonly string[],
  subject: Subject,
): Promise<PlacedClaim | undefined> {
  const { change, lookups } = subject;
  const { dir, ext, base, name } = posix.parse(file.path);
  const added = new Set(change.files.flatMap(({ path, status }) => (status === 'added' ? path : [])));
  const inFolder = (folder: string): string[] =>
    paths.filter((path) => posix.parse(path).dir === folder && !added.has(path));
  const siblings = inFolder(dir).filter((path) => path.endsWith(ext) && isMember(path));
  if (siblings.length < MIN_SIBLINGS) return undefined;

  const nearby = new Set([...inFolder(dir), ...inFolder(posix.parse(dir).dir)]);
  for (const path of [...nearby].filter((each) => INDEX.test(posix.basename(each)))) {
    const lines = (await lookups.head.read(path))?.lines ?? [];
    if (!siblings.every((sibling) => lineNaming(sibling, lines) > 0)) continue;
    if (/includeAll|\bglob\b|require\.context|readdir|iter_modules/i.test(lines.join('\n'))) return undefined;
    // A file that anything names has another way in, and one with a main part needs none.
    const users = (await lookups.head.search(name)).filter((user) => user !== file.path);
    const isUsed = users.some((user) => !isTestPath(user) && !/\.(md|rst)$/.test(user));
    if (isUsed || /^#!|__main__/.test(file.lines.join('\n'))) return undefined;
    return {
      file,
      line: 1,
      kind: 'file-not-listed',
      severity: 'minor',
      title: `\`${base}\` is missing from \`${posix.basename(path)}\``,
      explanation: `\`${path}\` lists the ${siblings.length} files beside this one, but not this one, and no other code names it. Whatever goes by that list will not find it.`,
      advice: `Add it to \`${path}\`.`,
      evidence: [{ path, line: Math.max(...siblings.map((sibling) => lineNaming(sibling, lines))) }],
    };
  }
  return undefined;
}
