import { posix } from 'node:path';
import { absent, beside, type Import, matches, type Target, UNKNOWN } from '../../../code/lookup/dialect.js';
import type { Modules } from '../../../code/lookup/modules.js';
import { wordPattern } from '../../../code/words.js';

/** An import, an include or any other line that loads a file of code. */
export interface Link {
  written: string;
  line: number;
  entry?: Import;
  /** At any commit, and from wherever its file then lies. */
  target(from: string, modules: Modules): Promise<Target>;
}

interface ByPath {
  endings: RegExp;
  pattern: RegExp;
  candidates(written: string, from: string): string[];
}

const near = (written: string, from: string): string[] => [beside(from, written)];

/** Those that name a path from their own file, and that no dialect reads as an import. */
const BY_PATH: readonly ByPath[] = [
  {
    endings: /\.php$/,
    pattern:
      /^(?:require|include)(?:_once)?[ (]+(?:__DIR__|dirname\(__FILE__\))\s*\.\s*['"]\/(?<path>[\w./-]+)['"]\s*\)?;/gm,
    candidates: near,
  },
  {
    endings: /\.(sh|bash)$/,
    pattern: /^(?:source|\.) +"?\$\(dirname "?\$(?:0|\{0\}|\{BASH_SOURCE(?:\[0\])?\})"?\)"?\/(?<path>[\w./-]+)"?$/gm,
    candidates: near,
  },
  {
    endings: /\.rs$/,
    // An attribute may give it another path, or leave it out.
    pattern: /(?<!\]\s{0,20})^(?:pub(?:\(\w+\))? )?mod (?<path>\w+);/gm,
    candidates: (name, from) =>
      [posix.dirname(from), from.replace(/\.rs$/, '')].flatMap((folder) =>
        [`${name}.rs`, `${name}/mod.rs`].map((file) => posix.join(folder, file)),
      ),
  },
];

const FILLS_ITSELF = /import \*|__getattr__|__path__|globals\(|locals\(|setattr\(|sys\.modules|exec\(|[lL]azy/;
const IS_WAIVED =
  /@ts-(ignore|expect-error)|type: *ignore|pyright: *ignore|import-error|no-unresolved|webpackIgnore|@vite-ignore/;
const IS_CONDITION =
  /^\s*(\} *)?(try\b|begin\b|except\b|else\b|elif\b|if\b|with\b.*(suppress|raises)|.*\b(throws|toThrow|rejects)\b)/;

/** The code expects that it may not be there. */
function isOptional(lines: readonly string[], line: number, path: string): boolean {
  if (IS_WAIVED.test(lines.slice(Math.max(0, line - 2), line).join())) return true;
  if (/\.(c|h)\w*$/.test(path) && /^\s*#/.test(lines[line - 1] ?? ''))
    return lines.slice(Math.max(0, line - 3), line).some((text) => text.includes('__has_include'));
  let depth = Number.POSITIVE_INFINITY;
  for (const text of lines.slice(0, line).reverse()) {
    const indent = text.search(/\S/);
    if (indent < 0 || indent >= depth) continue;
    if (IS_CONDITION.test(text) && !text.includes('TYPE_CHECKING')) return true;
    depth = indent;
  }
  return false;
}

/** `from package import name`, where the name is neither a module of the package nor in its `__init__.py`. */
async function inPackage(target: Target, { imported }: Import, { files }: Modules): Promise<Target> {
  const [home = ''] = target.kind === 'files' && !target.isModule ? target.paths : [];
  const text = home.endsWith('/__init__.py') && /^[a-z]/.test(imported) ? await files.text(home) : undefined;
  if (text === undefined || FILLS_ITSELF.test(text) || wordPattern(imported).test(text)) return target;
  const stem = beside(home, imported);
  const hasOtherForm =
    (await files.foldersEndingIn(stem)).length > 0 ||
    (await files.inFolder(posix.dirname(home))).some(
      (path) => path === stem || path.startsWith(`${stem}.`) || path.endsWith('/__init__.pyi'),
    );
  return hasOtherForm || (await absent(`${stem}.py`, files)).kind !== 'missing' ? target : { kind: 'missing' };
}

export async function linksIn(path: string, modules: Modules): Promise<Link[]> {
  const text = (await modules.files.text(path)) ?? '';
  const lines = text.split('\n');
  const bare = (await modules.code(path, true)).split('\n');
  const imports = (await modules.imports(path))
    // One that is inside a string is left out.
    .filter(
      ({ line }) =>
        path.endsWith('.go') ||
        /\b(import|export|require|require_relative|include|use|using|from)\b/.test(bare[line - 1] ?? ''),
    )
    .map(
      (entry): Link => ({
        written: /\.(java|kts?|php)$/.test(path)
          ? [entry.specifier, entry.imported].join(path.endsWith('.php') ? '\\' : '.')
          : entry.specifier,
        line: entry.line,
        entry,
        // A copy, as the answer for an entry is remembered.
        target: async (from, at) => inPackage(await at.target({ ...entry }, from), entry, at),
      }),
    );
  const code = (await modules.code(path)) || text;
  const byPath = BY_PATH.filter(({ endings }) => endings.test(path)).flatMap(({ pattern, candidates }) =>
    matches(code, pattern).map(
      ([{ path: written = '' }, line]): Link => ({
        written,
        line,
        async target(from, { files }) {
          const paths = candidates(written, from);
          const file = await files.first(paths);
          if (file) return { kind: 'files', paths: [file] };
          return /(^|\/)vendor\/|config|local|env|secret/.test(written) ? UNKNOWN : absent(paths[0] ?? '', files);
        },
      }),
    ),
  );
  return [...imports, ...byPath].filter(({ line }) => !isOptional(lines, line, path));
}
