import { posix } from 'node:path';
import { absent, beside, C_NOISE, type Dialect, EXTERNAL, found, matches, UNKNOWN } from '../dialect.js';
import { type Files, foldersAbove } from '../files.js';

const BLOCK = /^import[ \t]*(?<list>\([^)]*\)|.*)/gm;
const ITEM = /(?:(?<alias>[\w.]+)[ \t]+)?"(?<specifier>[^"]+)"/g;

/** A package is a folder. With no listing, its file of the same name is the only one that can be asked for. */
async function packageIn(folder: string, files: Files): Promise<string[]> {
  const listed = (await files.inFolder(folder)).filter((path) => /(?<!_test)\.go$/.test(path));
  const eponymous = await files.first([`${folder}/${posix.basename(folder)}.go`]);
  return [...new Set([eponymous ?? [], listed].flat())];
}

async function packageNameOf(path: string, files: Files): Promise<string | undefined> {
  return /^package (\w+)/m.exec((await files.text(path)) ?? '')?.[1];
}

export const go: Dialect = {
  endings: /\.go$/,
  noise: C_NOISE,
  imports: (code) =>
    matches(code, BLOCK).flatMap(([{ list = '' }, start]) =>
      matches(list, ITEM).map(([{ alias, specifier = '' }, line]) => ({
        specifier,
        line: start + line - 1,
        name: alias === '.' ? '*' : (alias ?? posix.basename(specifier.replace(/[/.]v\d+$/, ''))),
        imported: '*',
      })),
    ),
  async resolve({ specifier }, from, files) {
    const isWhole = await files.isWhole();
    if (!isWhole && !specifier.includes('/')) return UNKNOWN;
    const own = await files.first(foldersAbove(from).map((folder) => posix.join(folder, 'go.mod')));
    const modules: { home: string; name: string }[] = [];
    for (const home of new Set([own ?? [], await files.named('go.mod')].flat())) {
      const name = /^module\s+"?([^\s"]+)/m.exec((await files.text(home)) ?? '')?.[1];
      if (name && `${specifier}/`.startsWith(`${name}/`)) modules.push({ home, name });
    }
    const [module] = modules.sort((a, b) => b.name.length - a.name.length);
    if (module) {
      const folder = beside(module.home, `.${specifier.slice(module.name.length)}`);
      return found(await packageIn(folder, files)) ?? absent(`${folder}/`, files);
    }
    if (own || isWhole || !/^[\w-]+\./.test(specifier)) return own ? EXTERNAL : UNKNOWN;
    // Only some files are at hand, and go.mod is not among them. A module's name has two or three parts.
    const folders = [3, 2].map((parts) => specifier.split('/').slice(parts).join('/'));
    return found((await Promise.all(folders.map((folder) => packageIn(folder, files)))).flat()) ?? UNKNOWN;
  },
  async peers(_name, from, files) {
    const own = await packageNameOf(from, files);
    const paths = (await files.inFolder(posix.dirname(from))).filter(
      (path) => path.endsWith('.go') && (from.endsWith('_test.go') || !path.endsWith('_test.go')),
    );
    const names = await Promise.all(paths.map((path) => packageNameOf(path, files)));
    return paths.filter((_, at) => names[at] === own);
  },
};
