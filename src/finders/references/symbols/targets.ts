import { posix } from 'node:path';
import { absent } from '../../../code/lookup/dialect.js';
import { dialectOf } from '../../../code/lookup/modules.js';
import type { SourceFile } from '../../../code/source-file.js';
import { wordPattern } from '../../../code/words.js';
import type { FileDiff } from '../../../diff/hunks.js';
import type { Subject } from '../../finder.js';
import type { Link } from './links.js';

export const BUILD_FILE =
  /(^|\/)(pom\.xml|[^/]*\.(gradle(\.kts)?|csproj|props|cmake|gemspec|toml|proto|mk|am|ac)|(package|composer|[jt]sconfig[^/]*)\.json|go\.(mod|work)|requirements[^/]*|setup\.(py|cfg)|Gemfile|CMakeLists\.txt|Makefile|meson\.build|BUILD(\.bazel)?|[^/]*\.config\.\w+)$/;
const SYSTEM_HEADER =
  /^(std\w+|string|strings|time|math|getopt|unistd|errno|assert|inttypes|limits|dirent|endian|config)\.h$/;

const stemOf = (path: string): string => posix.basename(path).replace(/\..*/, '');

/** The word that an import of the file has to hold. */
export function wordsFor(path: string): string[] {
  const isEntry = /^(index|__init__|mod)$/.test(stemOf(path)) || path.endsWith('.go');
  return [isEntry ? posix.basename(posix.dirname(path)) : stemOf(path)].filter((word) => /\w/.test(word));
}

/** A class of one of the project's own packages that nothing declares, and that nothing else has heard of. */
export async function isUnheardOf({ entry }: Link, from: string, { change, lookups }: Subject): Promise<boolean> {
  const { files } = lookups.head.modules;
  const name = entry?.imported ?? '';
  if (
    !entry ||
    !/\.(java|kt)$/.test(from) ||
    !/^[a-z][a-z\d_.]*$/.test(entry.specifier) ||
    !/^[A-Z][a-z][^_]{2,}$/.test(name)
  )
    return false;
  const folders = await files.foldersEndingIn(entry.specifier.replaceAll('.', '/'));
  const siblings = (await Promise.all(folders.map((folder) => files.inFolder(folder))))
    .flat()
    .filter((path) => /\.(java|kt)$/.test(path));
  // Generated classes are named after their source, as `TaskBuilder` and `ImmutableTask` are.
  if (
    siblings.length < 3 ||
    /^(BuildConfig|Manifest|Dagger.*|Hilt.*|.*(Binding|Grpc|Proto|Kt|Args|Directions))$/.test(name)
  )
    return false;
  if (siblings.some((path) => name.includes(stemOf(path))) || !(await files.isWhole())) return false;
  const mentions = await files.search(name);
  const texts = await Promise.all(mentions.map((path) => files.text(path)));
  const declares = new RegExp(
    String.raw`\b(class|interface|enum|record|object|typealias|fun|va[lr])\b[^=(\n]*\b${name}\b`,
  );
  return mentions.every(
    (path, at) => dialectOf(path) && !declares.test(texts[at] ?? '') && change.files.some((each) => each.path === path),
  );
}

/** It may now be generated, come from a package, or lie where we do not look. */
async function mayBeElsewhere(oldPath: string, { written }: Link, { change, lookups }: Subject): Promise<boolean> {
  const [name, stem] = [posix.basename(oldPath), oldPath.replace(/\.\w+$/, '')];
  const declares = new RegExp(
    String.raw`\b(class|interface|enum|record|trait|typealias|mod) ${stemOf(name).replace(/\W/g, '.')}\b`,
  );
  const standsIn = ({ path, hunks }: FileDiff): boolean =>
    path.startsWith(`${stem}.`) ||
    path.startsWith(`${stem}/`) ||
    (/\.(java|kt|php|rs)$/.test(path) &&
      posix.dirname(path) === posix.dirname(oldPath) &&
      hunks.flat().some(({ kind, text }) => kind === 'added' && declares.test(text)));
  // The search path, which the build sets, may reach a namesake.
  const namesakes = /\.(h|hh|hpp|hxx|rb|py)$/.test(name) ? await lookups.head.modules.files.named(name) : [];
  return (
    change.files.some((diff) => BUILD_FILE.test(diff.path) || (diff.status !== 'deleted' && standsIn(diff))) ||
    namesakes.some((path) =>
      [path, path.replace(/\.\w+$/, '')].some((each) => `/${each}`.endsWith(`/${written.replace(/[<>]/g, '')}`)),
    ) ||
    SYSTEM_HEADER.test(name) ||
    // A namespace is spread over files and assemblies.
    name.endsWith('.cs')
  );
}

/** The moved or deleted file that a link led to, if it now leads nowhere. */
export async function lostTarget(
  link: Link,
  from: string,
  oldFrom: string,
  gone: readonly SourceFile[],
  subject: Subject,
): Promise<SourceFile | undefined> {
  const [head, base] = [subject.lookups.head.modules, subject.lookups.base.modules];
  const words = new Set([...link.written.split(/[^\w-]+/), link.entry?.imported]);
  const isRelative = /^\.+\/?$/.test(link.written);
  if (!isRelative && !gone.some(({ diff }) => wordsFor(diff.oldPath).some((word) => words.has(word)))) return undefined;
  const [before, after] = [await link.target(oldFrom, base), await link.target(from, head)];
  if (before.kind !== 'files') return undefined;
  const causes = before.paths.map((path) => gone.find(({ diff }) => diff.oldPath === path));
  const [cause] = causes;
  if (!cause || causes.includes(undefined)) return undefined;
  if (after.kind === 'missing') return cause;
  const { oldPath } = cause.diff;
  const name = link.entry?.imported ?? '';
  if (after.kind === 'files') {
    // `from package import module` now finds only the package.
    const text = before.isModule && !after.isModule ? await head.files.text(after.paths[0] ?? '') : undefined;
    if (text === undefined || /\*|__getattr__/.test(text) || wordPattern(name).test(text)) return undefined;
  }
  if (await mayBeElsewhere(oldPath, link, subject)) return undefined;
  // A lone name may be one of the language's own modules, which the file only hid.
  if (after.kind === 'external' && /^\w+$/.test(link.written) && !/_/.test(link.written)) return undefined;
  if (!(await head.files.isWhole())) return from.endsWith('.go') ? undefined : cause;
  return (await absent(oldPath, head.files)).kind === 'missing' ? cause : undefined;
}
