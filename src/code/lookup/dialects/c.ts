import { posix } from 'node:path';
import { C_NOISE, type Dialect, EXTERNAL, found, matches, UNKNOWN } from '../dialect.js';
import { foldersAbove } from '../files.js';

export const c: Dialect = {
  endings: /\.(c|h|cc|cpp|cxx|hh|hpp|hxx)$/,
  noise: C_NOISE,
  hasImplicitThis: true,
  imports: (code) =>
    matches(code, /^[ \t]*#[ \t]*include[ \t]*(?<specifier>"[^"\n]+"|<[^>\n]+>)/gm).map(
      ([{ specifier = '' }, line]) => ({
        specifier: specifier.replaceAll('"', ''),
        line,
        name: '*',
        imported: '*',
      }),
    ),
  // The build sets the include path, so a header is never known to be missing.
  async resolve({ specifier }, from, files) {
    const isAngled = specifier.startsWith('<');
    const header = specifier.replace(/[<>]/g, '');
    const near = isAngled ? undefined : await files.first([posix.join(posix.dirname(from), header)]);
    if (near || !(await files.isWhole())) return found(near) ?? UNKNOWN;
    const included = await files.first(foldersAbove(from).map((folder) => posix.join(folder, 'include', header)));
    const all = (await files.named(posix.basename(header))).filter((path) => `/${path}`.endsWith(`/${header}`));
    const only = all.length === 1 && (!isAngled || header.includes('/')) ? all : undefined;
    return found(included ?? only) ?? (isAngled && all.length === 0 ? EXTERNAL : UNKNOWN);
  },
  /** A header only declares: the body is in the source file of its name. */
  async peers(_name, from, files) {
    const bodies: string[] = [];
    for (const entry of c.imports((await files.text(from)) ?? '')) {
      const target = await c.resolve(entry, from, files);
      for (const header of target.kind === 'files' ? target.paths : []) {
        const { dir, name } = posix.parse(header);
        const all = (
          await Promise.all(['.c', '.cc', '.cpp', '.cxx'].map((ending) => files.named(name + ending)))
        ).flat();
        bodies.push(...(all.length === 1 ? all : all.filter((path) => posix.parse(path).dir === dir)));
      }
    }
    return bodies;
  },
};
