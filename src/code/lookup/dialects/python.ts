import { posix } from 'node:path';
import { absent, beside, bindingsIn, type Dialect, EXTERNAL, found, HASH_NOISE, matches, UNKNOWN } from '../dialect.js';
import { type Files, foldersAbove } from '../files.js';

const FROM = /^[ \t]*from[ \t]+(?<specifier>[\w.]+)[ \t]+import[ \t]*(?<list>\([^)]*\)|(?:\\\r?\n|.)*)/gm;
const PLAIN = /^[ \t]*import[ \t]+(?<list>.*)/gm;

function moduleAt(stem: string, files: Files): Promise<string | undefined> {
  return files.first([`${stem}.py`, posix.join(stem, '__init__.py')]);
}

/** The folders that Python would search. A package's own folder is none of them, so `import json` is not its `json.py`. */
async function rootsFor(top: string, from: string, files: Files): Promise<string[]> {
  const above = foldersAbove(from);
  if (!(await files.isWhole())) return [posix.dirname(above.findLast((at) => posix.basename(at) === top) ?? '.')];
  const roots: string[] = [];
  for (const folder of above.flatMap((at) => [at, posix.join(at, 'src')])) {
    if (folder === '.' || !(await files.first([`${folder}/__init__.py`]))) roots.push(folder);
  }
  for (const project of [...(await files.named('pyproject.toml')), ...(await files.named('setup.py'))]) {
    for (const root of [beside(project, '.'), beside(project, 'src')]) {
      if (await files.first([posix.join(root, top, '__init__.py')])) roots.push(root);
    }
  }
  return roots;
}

export const python: Dialect = {
  endings: /\.pyi?$/,
  noise: HASH_NOISE,
  imports: (code) => [
    ...matches(code, FROM).flatMap(([{ specifier = '', list = '' }, line]) =>
      bindingsIn(list.replace(/[(\\]/g, '')).map((bound) => ({ ...bound, specifier, line })),
    ),
    ...matches(code, PLAIN).flatMap(([{ list = '' }, line]) =>
      list.split(',').map((item) => {
        const [specifier = '', , alias] = item.trim().split(/[\s;]+/);
        return { specifier, line, name: alias ?? specifier, imported: '*' };
      }),
    ),
  ],
  async resolve({ specifier, imported }, from, files) {
    const names = specifier.replace(/^\.+/, '').split('.');
    const dots = specifier.length - names.join('.').length;
    const [top = ''] = names;
    const isWhole = await files.isWhole();
    const roots = dots > 0 ? [beside(from, '../'.repeat(dots - 1))] : await rootsFor(top, from, files);
    for (const root of roots) {
      const stem = posix.join(root, ...names).replace(/\/$/, '');
      const file = await moduleAt(stem, files);
      const mayBeModule = imported !== '*' && (!file || file.endsWith('__init__.py'));
      const inner = mayBeModule ? await moduleAt(posix.join(stem, imported), files) : undefined;
      if (inner) return { kind: 'files', paths: [inner], isModule: true };
      if (file) return found(file) ?? UNKNOWN;
      if (!isWhole || (dots === 0 && !(await files.first([posix.join(root, top, '__init__.py')])))) continue;
      // A compiled module, or a package with no `__init__.py`.
      const hasOtherForm =
        (await files.foldersEndingIn(stem)).length > 0 ||
        (await files.inFolder(posix.dirname(stem))).some((path) => path.startsWith(`${stem}.`));
      return hasOtherForm || posix.basename(stem).startsWith('_') ? UNKNOWN : absent(`${stem}.py`, files);
    }
    // A script can put any folder on the path.
    return isWhole && (await files.named(`${top}.py`)).length === 0 ? EXTERNAL : UNKNOWN;
  },
};
