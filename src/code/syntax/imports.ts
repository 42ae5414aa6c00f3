import { posix } from 'node:path';
import type { Language } from './languages.js';
import { wordsIn } from './lexemes.js';

interface Importer {
  path: string;
  text: string;
  /** The names whose definitions are wanted. */
  wanted: ReadonlySet<string>;
}

/** For each import, the paths where its file may be, likeliest first. */
type Resolver = (importer: Importer) => string[][];

function imports({ text, wanted }: Importer, pattern: RegExp): Record<string, string>[] {
  const all = [...text.matchAll(pattern)].map(({ groups }) => ({ ...groups }));
  return all.filter(({ names }) => names === undefined || wordsIn(names).some((name) => wanted.has(name)));
}

function beside(path: string, relative: string): string {
  return posix.join(posix.dirname(path), relative);
}

/** Java and C# need no import for a class in the same folder. */
function siblings({ path, text, wanted }: Importer): string[][] {
  const classes = [...wanted].filter((name) => /^[A-Z]\w*[a-z]\w*$/.test(name) && !text.includes(`.${name};`));
  return classes.map((name) => [beside(path, name + posix.extname(path))]);
}

const script: Resolver = (importer) =>
  imports(importer, /^(?:import|const)\s(?<names>[^;'"()=]{1,500}?)(?:from|= require\()\s*['"](?<from>\.[^'"]+)/gm).map(
    ({ from = '' }) => {
      const stem = beside(importer.path, from.replace(/\.[jt]sx?$/, ''));
      const endings = /\.tsx?$/.test(importer.path) ? ['.ts', '.tsx', '/index.ts'] : ['.js', '.jsx', '/index.js'];
      return /\.[cm][jt]s$/.test(from) ? [stem] : endings.map((ending) => stem + ending);
    },
  );

const RESOLVERS: Record<Language, Resolver> = {
  tsx: script,
  typescript: script,
  python: (importer) =>
    imports(importer, /^from (?<dots>\.*)(?<from>[\w.]*) import (?<names>\([^)]*\)|.*)/gm).map(
      ({ dots = '', from = '', names = '' }) => {
        const module = from.replaceAll('.', '/');
        const top = importer.path.indexOf(`${module.split('/')[0]}/`);
        const stem = dots
          ? beside(importer.path, '../'.repeat(dots.length - 1) + module)
          : importer.path.slice(0, Math.max(top, 0)) + module;
        return [`${stem}.py`, posix.join(stem, `${wordsIn(names).find((name) => importer.wanted.has(name))}.py`)];
      },
    ),
  // A Go package is a folder. Only its file of the same name can be guessed.
  go: (importer) =>
    imports(importer, /^(?:import)?\s+"[\w-]+\.[\w.-]+\/(?<from>(?:[\w.-]+\/)*)(?<names>\w+)"$/gm).map(
      ({ from = '', names }) =>
        [2, 1].map((skipped) => posix.join(from.split('/').slice(skipped).join('/'), `${names}/${names}.go`)),
    ),
  java: (importer) => {
    const own = /^package ([\w.]+);/m.exec(importer.text)?.[1]?.split('.') ?? [];
    const inProject = imports(importer, /^import (?<from>[\w.]+)\.(?<names>[A-Z]\w*);/gm).filter(({ from }) =>
      from?.startsWith(own.slice(0, 2).join('.')),
    );
    const paths = inProject.map(({ from = '', names }) => [
      beside(importer.path, `${'../'.repeat(own.length)}${from.replaceAll('.', '/')}/${names}.java`),
    ]);
    return [...paths, ...siblings(importer)];
  },
  csharp: siblings,
  ruby: (importer) =>
    imports(importer, /^require_relative ['"](?<from>[^'"]+)/gm).map(({ from }) => [
      beside(importer.path, `${from}.rb`),
    ]),
  php: (importer) =>
    imports(importer, /^use \w+\\(?<from>(?:\w+\\)*)(?<names>\w+);/gm).map(({ from = '', names }) => [
      `${importer.path.split('/')[0]}/${from.replaceAll('\\', '/')}${names}.php`,
    ]),
  rust: (importer) =>
    imports(importer, /^use crate::(?<from>(?:\w+::)+)(?<names>[^;]+);/gm).map(({ from = '' }) => {
      const stem = `${/^(.*\/)?src\//.exec(importer.path)?.[0] ?? ''}${from.slice(0, -2).replaceAll('::', '/')}`;
      return [`${stem}.rs`, `${stem}/mod.rs`];
    }),
};

/** Goes by each language's conventions alone: build files and path aliases are not read. */
export function importedPaths(language: Language, importer: Importer): string[][] {
  return RESOLVERS[language](importer).map((paths) => paths.filter((path) => !path.startsWith('../')));
}
