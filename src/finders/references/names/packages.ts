import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { foldersAbove, weakly } from '../../../code/lookup/files.js';
import { SCRIPT } from '../../../code/syntax/languages.js';
import type { Declaration, Family } from './family.js';
import { keysIn } from './nested-keys.js';
import { matchesIn, type Text } from './text.js';
import type { Tree } from './tree.js';

const pathsOf = weakly((tree: Tree) => new Set(tree.paths));

/** Every folder's and file's name, without its ending. An import of one may be the project's own. */
export const ownNames = weakly(
  (tree: Tree) => new Set(tree.paths.flatMap((path) => path.split('/').map((part) => part.replace(/\..*/, '')))),
);

function manifestsAbove(path: string, name: string, tree: Tree): Promise<Text[] | undefined> {
  return tree.readAll(
    foldersAbove(path)
      .map((folder) => posix.join(folder, name))
      .filter((manifest) => pathsOf(tree).has(manifest)),
  );
}

/** At the start of a line, so that neither an optional load nor code in a string counts. */
const IMPORT =
  /^(?:(?:import|export)\s(?!type\b)[\w\s{},*$]{1,2000}?\bfrom\s*|import\s*|(?:const|let|var)\s[\w\s{},:$]{1,500}=\s*require\()['"](?<name>(?:@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*)(?:\/[^'"\n]*)?['"]/gm;
/** The platform or the framework provides these. */
const PROVIDED = /^(vscode|electron|k6|meteor|bun|atom|@(theme|site|docusaurus|generated|ember|glimmer)\b.*)$/;

function dependenciesIn(text: Text): Declaration[] {
  return keysIn(text)
    .filter(({ name, parents }) => parents.length === 1 && /^\w*[dD]ependencies\./.test(name))
    .map((key) => ({ ...key, name: key.word, parents: [] }));
}

export const npmPackages: Family = {
  kind: 'missing-package',
  noun: 'package',
  failure: 'No package.json or lock file of the project has it, so the import fails after a clean install.',
  remedy: 'add it to package.json',
  users: SCRIPT,
  declarers: /(^|\/)package\.json$/,
  usesIn: (text) =>
    matchesIn(text, IMPORT)
      .filter(
        ({ name, start }) =>
          !isBuiltin(name) && !PROVIDED.test(name) && text.code.slice(0, start).split('`').length % 2 === 1,
      )
      .map(({ name, path, line, start }) => ({
        name,
        path,
        line,
        cue: /^[ie]/.test(text.code.charAt(start)) ? 'import' : 'require',
      })),
  manifests: ['package.json', 'tsconfig.json', 'jsconfig.json'],
  declaredIn: dependenciesIn,
  async resolve({ name, path }, tree) {
    const manifests = await manifestsAbove(path, 'package.json', tree);
    const declared = manifests?.flatMap(dependenciesIn).find((other) => other.name === name);
    if (declared || !manifests?.length) return declared ?? 'unknown';
    // Unlisted, any folder may be there for a base address to find.
    const configs = tree.isWhole
      ? []
      : await tree.readSome(tree.paths.filter((other) => other.endsWith('sconfig.json')));
    if (configs.some(({ code }) => /"(baseUrl|extends|references)"/.test(code))) return 'unknown';
    const [first = ''] = name.split('/');
    if (ownNames(tree).has(first.replace('@', '')) || ownNames(tree).has(first)) return 'unknown';
    // A lock file, a workspace, an alias or an import map would name it, and an alias may be a whole scope.
    const isSetup = (holder: string): boolean =>
      !/\.md$/.test(holder) &&
      (!SCRIPT.test(holder) || /config|webpack|\.d\.ts$|(^|\/)\.\w/.test(posix.basename(holder)));
    const aliases = (await tree.search(first)).filter(
      (holder) => isSetup(holder) && !/lock|package\.json$/.test(holder),
    );
    return aliases.length > 0 || (await tree.search(name)).some(isSetup) || pathsOf(tree).has('bun.lockb')
      ? 'unknown'
      : 'absent';
  },
};

function modulesIn(text: Text): Declaration[] {
  return matchesIn(text, /^(?:module|require|replace)?[ \t]+"?(?<name>[\w-]+\.[\w./~-]+)/gm).map(
    ({ name, path, line }) => ({ name, path, line, word: name }),
  );
}

export const goModules: Family = {
  kind: 'missing-go-module',
  noun: 'Go package',
  failure: 'No module in go.mod provides it, so the build fails.',
  remedy: 'add its module with `go get`',
  users: /\.go$/,
  declarers: /(^|\/)go\.mod$/,
  usesIn(text) {
    if (/(^|\/)(_|magefile|tools\.go)/.test(text.path)) return [];
    const header = { ...text, code: text.code.split(/^(?:func|type|var|const)\b/m)[0] ?? '' };
    return matchesIn(header, /"(?<name>[\w-]+\.[\w.-]+\/[\w./~-]+)"/g).map(({ name, path, line }) => ({
      name,
      path,
      line,
      cue: 'import',
    }));
  },
  manifests: ['go.mod', 'go.work'],
  declaredIn: modulesIn,
  async resolve({ name, path }, tree) {
    const [manifest] = (await manifestsAbove(path, 'go.mod', tree)) ?? [];
    if (!manifest) return 'unknown';
    const declared = modulesIn(manifest).find((module) => `${name}/`.startsWith(`${module.name}/`));
    // Before Go 1.17 the file left out indirect modules, and a workspace lends those of its other members.
    const isPartial =
      !/^go 1\.(1[7-9]|[2-9]\d)/m.test(manifest.code) || tree.paths.some((other) => other.endsWith('go.work'));
    return declared ?? (isPartial ? 'unknown' : 'absent');
  },
};
