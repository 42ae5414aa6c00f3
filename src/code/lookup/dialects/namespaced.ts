import { posix } from 'node:path';
import { beside, bindingsIn, C_NOISE, type Dialect, EXTERNAL, found, matches, UNKNOWN } from '../dialect.js';
import type { Files } from '../files.js';

// Java, Kotlin, C# and PHP: a file declares its namespace, and an import names that and no path.

const CLASS_NAME = /^[A-Z]/;

async function namespaceOf(path: string, files: Files): Promise<string> {
  const declared = /^(?:<\?php\s+)?(?:package|namespace)\s+([\w.\\]+)/m.exec((await files.text(path)) ?? '');
  return declared?.[1]?.replaceAll('\\', '.') ?? '';
}

async function within(namespaces: readonly string[], paths: readonly string[], files: Files): Promise<string[]> {
  const declared = await Promise.all(paths.map((path) => namespaceOf(path, files)));
  return paths.filter((_, at) => namespaces.includes(declared[at] ?? ''));
}

/** The files of a class's name that declare one of the namespaces. The importer's own module goes first. */
async function classFiles(name: string, namespaces: readonly string[], from: string, files: Files): Promise<string[]> {
  if (!CLASS_NAME.test(name)) return [];
  const ending = posix.extname(from);
  const endings = jvm.endings.test(from) ? ['.java', '.kt'] : [ending];
  const paths = (await Promise.all(endings.map((each) => files.named(name + each)))).flat();
  if (paths.length === 0 && !(await files.isWhole())) {
    const own = (await namespaceOf(from, files)).split('.');
    const [wanted = ''] = namespaces;
    const relative = posix.relative(`/${own.join('/')}`, `/${wanted.replaceAll('.', '/')}`);
    if (wanted.split('.')[0] === own[0]) paths.push(beside(from, posix.join(relative, name + ending)));
  }
  const there = await Promise.all(paths.map((path) => files.first([path])));
  const all = await within(
    namespaces,
    there.flatMap((path) => path ?? []),
    files,
  );
  const near = all.filter((path) => path.split('/src/')[0] === from.split('/src/')[0]);
  return near.length > 0 ? near : all;
}

async function packageFiles(namespace: string, files: Files): Promise<string[]> {
  const folders = await files.foldersEndingIn(namespace.replaceAll('.', '/'));
  const paths = (await Promise.all(folders.map((folder) => files.inFolder(folder)))).flat();
  return paths.filter((path) => jvm.endings.test(path));
}

/** What shares the importer's first names may be generated, or be its authors' other library. */
async function notHere(namespace: string, from: string, files: Files): Promise<typeof UNKNOWN> {
  const owner = (name: string): string => name.split('.', jvm.endings.test(from) ? 2 : 1).join();
  return (await files.isWhole()) && owner(namespace) !== owner(await namespaceOf(from, files)) ? EXTERNAL : UNKNOWN;
}

const isKotlin = (path: string): boolean => path.endsWith('.kt');

export const jvm: Dialect = {
  endings: /\.(java|kts?)$/,
  noise: C_NOISE,
  hasImplicitThis: true,
  imports: (code) =>
    matches(code, /^import\s+(?:static\s+)?(?<specifier>[\w.]+)\.(?<imported>\w+|\*)(?:\s+as\s+(?<alias>\w+))?/gm).map(
      ([{ specifier = '', imported = '', alias }, line]) => ({ specifier, line, imported, name: alias ?? imported }),
    ),
  async resolve({ specifier, imported }, from, files) {
    const names = [...specifier.split('.'), imported];
    const at = names.findIndex((name) => CLASS_NAME.test(name));
    const namespace = names.slice(0, at).join('.');
    const exact = found(await classFiles(names[at] ?? '', [namespace], from, files));
    if (exact) return exact;
    // A Kotlin file may hold anything, whatever its name.
    const paths = (await packageFiles(namespace, files)).filter((path) => imported === '*' || isKotlin(path));
    const declares = new RegExp(
      String.raw`\b(class|interface|object|fun|va[lr]|typealias)\b[^=(\n]*\b${names.at(at)?.replace('*', '')}\b`,
    );
    const holding: string[] = [];
    for (const path of await within([namespace], paths, files)) {
      if (declares.test((await files.text(path)) ?? '')) holding.push(path);
    }
    return found(holding) ?? notHere(namespace, from, files);
  },
  async peers(name, from, files) {
    const own = await namespaceOf(from, files);
    const exact = await classFiles(name, [own], from, files);
    if (exact.length > 0) return exact;
    // Kotlin's folders need not spell out the package.
    const near = new Set([...(await packageFiles(own, files)), ...(await files.inFolder(posix.dirname(from)))]);
    return within([own], [...near].filter(isKotlin), files);
  },
};

const USING = /^[ \t]*(?:global\s+)?using\s+(?<specifier>[\w.]+);/gm;

export const csharp: Dialect = {
  endings: /\.cs$/,
  noise: C_NOISE,
  hasImplicitThis: true,
  imports: (code) => matches(code, USING).map(([{ specifier = '' }, line]) => ({ specifier, line, imported: '*' })),
  async resolve({ specifier }, from, files) {
    const hits = (await files.isWhole()) ? await files.search(`namespace ${specifier}`) : [];
    return found(await within([specifier], hits, files)) ?? notHere(specifier, from, files);
  },
  async peers(name, from, files) {
    const own = (await namespaceOf(from, files)).split('.');
    const outer = own.map((_, dropped) => own.slice(0, own.length - dropped).join('.'));
    const used = csharp.imports((await files.text(from)) ?? '').map(({ specifier }) => specifier);
    return classFiles(name, [...outer, ...used, ''], from, files);
  },
};

export const php: Dialect = {
  endings: /\.php$/,
  noise: C_NOISE,
  imports: (code) =>
    matches(code, /^use\s+\\?(?<specifier>[\w\\]+)\\\{?(?<list>[^;\\]+);/gm).flatMap(
      ([{ specifier = '', list = '' }, line]) => bindingsIn(list).map((bound) => ({ ...bound, specifier, line })),
    ),
  async resolve({ specifier, imported }, from, files) {
    const namespace = specifier.replaceAll('\\', '.');
    return found(await classFiles(imported, [namespace], from, files)) ?? notHere(namespace, from, files);
  },
  peers: async (name, from, files) => classFiles(name, [await namespaceOf(from, files)], from, files),
};
