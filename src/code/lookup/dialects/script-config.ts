import { posix } from 'node:path';
import { z } from 'zod';
import { beside, matches } from '../dialect.js';
import { cached, type Files, foldersAbove } from '../files.js';

/** A pattern with at most one `*`, and the paths from the root that it stands for. */
type Alias = [pattern: string, targets: string[]];

const compilerSchema = z.object({
  extends: z.union([z.string(), z.array(z.string())]).optional(),
  references: z.array(z.object({ path: z.string() })).optional(),
  compilerOptions: z
    .object({ baseUrl: z.string().optional(), paths: z.record(z.string(), z.array(z.string())).optional() })
    .optional(),
});
const manifestSchema = z.object({
  name: z.string().optional(),
  exports: z.unknown().optional(),
  imports: z.record(z.string(), z.unknown()).optional(),
  source: z.unknown().optional(),
  module: z.unknown().optional(),
  main: z.unknown().optional(),
});

const MAX_EXTENDS = 5;
const BUNDLER_FILE = /(^|\/)(vite|vitest|webpack|vue|nuxt|svelte|rollup|craco)\.config\.[cm]?[jt]s$/;
const BUNDLER_ALIAS =
  /(?:find:\s*)?(?<key>['"][@~#$\w/-]+['"]|[$\w]+)\s*(?::|,\s*replacement:)\s*(?:[\w.]*(?:resolve|join|fileURLToPath)\((?:new URL\(|__dirname,|import\.meta\.dirname,|process\.cwd\(\),)?\s*)?['"](?<to>[\w./-]+)['"]\s*(?!,\s*['"][^'"]*['"]\s*\))/g;

/** Comments and trailing commas are allowed. A file that does not parse declares nothing. */
async function readJson<T>(path: string, schema: z.ZodType<T>, files: Files): Promise<T | undefined> {
  const json = (await files.text(path))
    ?.replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*[\s\S]*?\*\//g, '$1')
    .replace(/("(?:\\.|[^"\\])*")|,(?=\s*[\]}])/g, '$1');
  try {
    return json === undefined ? undefined : schema.safeParse(JSON.parse(json)).data;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

interface Compiler {
  baseUrl?: string;
  mapping?: { home: string; paths: Record<string, string[]> };
}

async function compilerOf(path: string, files: Files, seen: Set<string> = new Set()): Promise<Compiler> {
  if (seen.has(path) || seen.size > MAX_EXTENDS) return {};
  const config = await readJson(path, compilerSchema, files);
  seen.add(path);
  const compiler: Compiler = {};
  const referenced = config?.references?.map((other) => other.path).filter((other) => other.endsWith('.json')) ?? [];
  for (const parent of [...referenced, config?.extends ?? []].flat()) {
    const [named] = parent.startsWith('.') ? [beside(path, parent)] : ((await packagePaths(parent, path, files)) ?? []);
    if (named) Object.assign(compiler, await compilerOf(named.replace(/(\.json)?$/, '.json'), files, seen));
  }
  const { baseUrl, paths } = config?.compilerOptions ?? {};
  if (baseUrl !== undefined) compiler.baseUrl = beside(path, baseUrl);
  if (paths) compiler.mapping = { home: posix.dirname(path), paths };
  return compiler;
}

/** The configuration is a program, so it is only read, never run. */
async function bundlerAliases(path: string, files: Files): Promise<Alias[]> {
  const text = (await files.text(path)) ?? '';
  const block = /\balias\s*[:=]\s*(\{[^}]*\}|\[[^\]]*\])/.exec(text)?.[1] ?? '';
  const written = matches(block, BUNDLER_ALIAS).map(([{ key = '', to = '' }]) => [key.replace(/['"]/g, ''), to]);
  const nuxtRoot = /\bsrcDir:\s*['"]([^'"]+)/.exec(text)?.[1] ?? '.';
  const builtIn: Record<string, string[][]> = {
    nuxt: ['~', '@'].flatMap((key) => [
      [key, nuxtRoot],
      [key, 'app'],
      [key + key, '.'],
    ]),
    svelte: [['$lib', 'src/lib']],
    vue: [['@', 'src']],
  };
  return [...written, ...(builtIn[BUNDLER_FILE.exec(path)?.[2] ?? ''] ?? [])].flatMap(
    ([key = '', to = '']): Alias[] => [
      [key, [beside(path, to)]],
      [`${key}/*`, [beside(path, `${to}/*`)]],
    ],
  );
}

function configsOf(files: Files) {
  return {
    manifest: cached((path) => readJson(path, manifestSchema, files)),
    compiler: cached((path) => compilerOf(path, files)),
    bundler: cached(async (folder) => {
      const paths = (await files.inFolder(folder)).filter((path) => BUNDLER_FILE.test(path));
      return (await Promise.all(paths.map((path) => bundlerAliases(path, files)))).flat();
    }),
  };
}

const CONFIGS = new WeakMap<Files, ReturnType<typeof configsOf>>();

function configs(files: Files): ReturnType<typeof configsOf> {
  const made = CONFIGS.get(files) ?? configsOf(files);
  CONFIGS.set(files, made);
  return made;
}

/** The most exact pattern goes first. */
function expand(specifier: string, aliases: readonly Alias[]): string[] {
  const exactness = ([pattern]: Alias): number => (pattern.includes('*') ? pattern.indexOf('*') : specifier.length + 1);
  return aliases
    .toSorted((a, b) => exactness(b) - exactness(a))
    .flatMap(([pattern, targets]) => {
      const [start = '', end] = pattern.split('*');
      if (end === undefined) return pattern === specifier ? targets : [];
      if (!specifier.startsWith(start) || !specifier.endsWith(end)) return [];
      const middle = specifier.slice(start.length, specifier.length - end.length);
      return targets.map((target) => posix.normalize(target.split('*').join(middle)));
    });
}

function nearest(from: string, names: readonly string[], files: Files): Promise<string | undefined> {
  return files.first(foldersAbove(from).flatMap((folder) => names.map((name) => posix.join(folder, name))));
}

/** `isClaimed`: an alias matches, so that the specifier is no package even if it leads nowhere. */
export async function aliasedPaths(
  specifier: string,
  from: string,
  files: Files,
): Promise<{ paths: string[]; isClaimed: boolean }> {
  // Nearly all such imports are packages, and not worth requests.
  if (!(await files.isWhole()) && !/^(@\/|[~#$]|src\/)/.test(specifier)) return { paths: [], isClaimed: false };
  const config = await nearest(from, ['tsconfig.json', 'jsconfig.json'], files);
  const { baseUrl, mapping } = config ? await configs(files).compiler(config) : ({} as Compiler);
  const mapped = Object.entries(mapping?.paths ?? {}).map(
    ([pattern, targets]): Alias => [
      pattern,
      targets.map((target) => posix.join(baseUrl ?? mapping?.home ?? '.', target)),
    ],
  );
  const bundled = await Promise.all(foldersAbove(from).map(configs(files).bundler));
  const aliases = [...mapped, ...(bundled.find(({ length }) => length > 0) ?? [])];
  return {
    paths: [...expand(specifier, aliases), ...(baseUrl === undefined ? [] : [posix.join(baseUrl, specifier)])],
    isClaimed:
      expand(
        specifier,
        aliases.filter(([pattern]) => pattern !== '*'),
      ).length > 0,
  };
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** For a package of the repository, or a `#name` of the importer's own. Undefined if there is no such package. */
export async function packagePaths(specifier: string, from: string, files: Files): Promise<string[] | undefined> {
  const { manifest } = configs(files);
  const through = (home: string, wanted: string, map: object): string[] =>
    expand(
      wanted,
      Object.entries(map).map(([pattern, value]) => [pattern, stringsIn(value)]),
    )
      // What a package offers is often built, and only its source is in the repository.
      .flatMap((path) => [path, posix.normalize(path).replace(/^(dist|build|lib|out)\/(?:(?:esm|cjs|src)\/)?/, 'src/')])
      .map((path) => beside(home, path));
  if (specifier.startsWith('#')) {
    const home = await nearest(from, ['package.json'], files);
    return home ? through(home, specifier, (await manifest(home))?.imports ?? {}) : undefined;
  }
  const [, name, rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
  const homes = (await files.named('package.json')).filter((path) => !/(node_modules|fixtures?|vendor)\//.test(path));
  const manifests = await Promise.all(homes.map(manifest));
  const [home, twin] = homes.filter((_, at) => name && manifests[at]?.name === name);
  if (!home) return undefined;
  if (twin) return [];
  const { exports, source, module, main } = (await manifest(home)) ?? {};
  const hasSubpaths = typeof exports === 'object' && Object.keys(exports ?? {}).some((key) => key.startsWith('.'));
  const entries = [exports, source, module, main, 'index'].flatMap(stringsIn).map(posix.normalize);
  const map = hasSubpaths ? (exports ?? {}) : { '.': entries, './*': './*' };
  return through(home, `.${rest}`, map).map(posix.normalize);
}
