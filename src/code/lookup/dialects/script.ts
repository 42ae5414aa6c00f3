import { builtinModules } from 'node:module';
import { posix } from 'node:path';
import { SCRIPT } from '../../syntax/languages.js';
import { literally } from '../../words.js';
import {
  absent,
  beside,
  bindingsIn,
  type Dialect,
  EXTERNAL,
  found,
  type Import,
  matches,
  type Target,
  UNKNOWN,
} from '../dialect.js';
import { type Files, foldersAbove } from '../files.js';
import { aliasedPaths, packagePaths } from './script-config.js';

const STATIC =
  /(?<![\w$.'"])(?<verb>import|export)\b(?:\s+type\b(?!\s+from))?(?<clause>[\w$\s,*]{0,200}?(?:\{[^{}]{0,5000}\}\s*)?)\bfrom\s*['"](?<specifier>[^'"\n]+)['"]/g;
const CALLED =
  /(?:\b(?:const|let|var|import)\s+(?<left>[\w$]+|\{[^{}]{0,5000}\})\s*=\s*(?:await\s+)?|(?<all>module\.exports\s*=\s*))?(?<![\w$.'"])(?:require|import)\(\s*['"](?<specifier>[^'"\n]+)['"]\s*\)(?:\.(?<member>[\w$]+))?/g;
const FOR_EFFECT = /^[ \t]*import\s*['"](?<specifier>[^'"\n]+)['"]/gm;

const TYPED = ['.ts', '.tsx', '.d.ts'];
const PLAIN = ['.js', '.jsx'];
const RARER = ['.vue', '.svelte', '.mjs', '.cjs', '.mts', '.cts', '.json'];

function imports(code: string): Import[] {
  const declared = matches(code, STATIC).flatMap(([{ verb, clause = '', specifier = '' }, line]) => {
    const [before = '', list = ''] = clause.split('{');
    const whole = bindingsIn(before).map(({ name, imported }) => ({
      name,
      imported: imported === '*' ? '*' : 'default',
    }));
    return [...whole, ...bindingsIn(list)].map((bound) => ({
      ...bound,
      specifier,
      line,
      isPassedOn: verb === 'export',
    }));
  });
  const called = matches(code, CALLED).flatMap(([{ left, all, member, specifier = '' }, line]): Import[] =>
    left?.startsWith('{')
      ? bindingsIn(left.slice(1)).map((bound) => ({ ...bound, specifier, line }))
      : [{ specifier, line, name: all ? '*' : left, imported: member ?? '*', isPassedOn: all !== undefined }],
  );
  const bare = matches(code, FOR_EFFECT).map(([{ specifier = '' }, line]) => ({ specifier, line, imported: '*' }));
  return [...declared, ...called, ...bare].sort((a, b) => a.line - b.line);
}

/** TypeScript names a `.ts` file by the `.js` that it becomes. */
async function fileAt(path: string, from: string, files: Files): Promise<string | undefined> {
  const isTyped = /\.[cm]?tsx?$/.test(from);
  const [near, far] = isTyped ? [TYPED, PLAIN] : [PLAIN, TYPED];
  const isWhole = await files.isWhole();
  const endings = isWhole ? [...near, ...far, ...RARER] : near.slice(0, 2);
  const [, stem, flavour] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
  const sources = stem ? ['ts', 'tsx', 'd.ts'].map((ending) => `${stem}.${flavour}${ending}`) : [];
  return files.first([
    ...(isTyped ? sources : []),
    ...(/\.\w+$/.test(path) ? [path] : []),
    ...sources,
    ...endings.map((ending) => path + ending),
    ...endings.map((ending) => posix.join(path, `index${ending}`)),
  ]);
}

async function nowhere(path: string, files: Files): Promise<Target> {
  if (!(await files.isWhole())) return UNKNOWN;
  // A bundler may add an ending of its own, as in `button.ios.js`, and a folder may name its entry.
  const near = [...(await files.inFolder(posix.dirname(path))), ...(await files.inFolder(path))];
  const hasVariant = near
    .filter((other) => !/\.(test|spec|stories)\.\w+$/.test(other))
    .some((other) => other.startsWith(`${path}.`) || other.startsWith(`${path}/index.`));
  return hasVariant || (await files.first([posix.join(path, 'package.json')])) ? UNKNOWN : absent(path, files);
}

/** An alias or `baseUrl` leads into a folder that is there, and no package could be meant. */
async function isMeantAsOurs(
  specifier: string,
  { paths }: { paths: readonly string[] },
  from: string,
  files: Files,
): Promise<boolean> {
  const [, top = '', rest] = /^((?:@[^/]+\/)?[^/]+)(\/.+)?/.exec(specifier.replace(/^@\//, '~/')) ?? [];
  if (!rest || builtinModules.includes(top) || /[!#]/.test(specifier)) return false;
  const folders = await Promise.all(paths.map((path) => files.inFolder(posix.dirname(path))));
  if (folders.every(({ length }) => length === 0)) return false;
  const manifests = await Promise.all(foldersAbove(from).map((at) => files.text(posix.join(at, 'package.json'))));
  return !manifests.some((text) => text?.includes(`"${top}"`));
}

export const script: Dialect = {
  endings: SCRIPT,
  noise:
    /(?<![:\\])\/\/.*|(?<![\w\\/])\/\*[\s\S]*?\*\/|<!--[\s\S]*?-->|(?<template>`(?:\\[\s\S]|[^`\\])*`)|(?<text>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/g,
  imports,
  async resolve(entry, from, files) {
    const specifier = entry.specifier.replace(/\?.*/, '');
    if (/^\w+:/.test(specifier)) return EXTERNAL;
    const firstOf = async (paths: readonly string[]): Promise<string | undefined> => {
      for (const path of paths) {
        const file = await fileAt(path.replace(/\/$/, ''), from, files);
        if (file) return file;
      }
      return undefined;
    };
    if (/^\.\.?(\/|$)/.test(specifier)) {
      const path = beside(from, specifier);
      return found(await firstOf([path])) ?? nowhere(path, files);
    }
    const aliased = await aliasedPaths(specifier, from, files);
    const file = await firstOf(aliased.paths);
    const inPackage = file ? undefined : await packagePaths(specifier, from, files);
    if (!file && !inPackage && (await isMeantAsOurs(specifier, aliased, from, files))) {
      const targets = await Promise.all(aliased.paths.map((path) => nowhere(path, files)));
      if (targets.every(({ kind }) => kind === 'missing')) return { kind: 'missing' };
    }
    const isOurs = aliased.isClaimed || inPackage !== undefined || !/^(@[\w-][\w.-]*\/)?\w/.test(specifier);
    return found(file ?? (await firstOf(inPackage ?? []))) ?? (isOurs || !(await files.isWhole()) ? UNKNOWN : EXTERNAL);
  },
  offered(name, code, path) {
    if (name === 'default' && /\.(vue|svelte)$/.test(path)) return { line: 1 };
    const word = literally(name);
    const pattern =
      name === 'default'
        ? String.raw`(?:export\s+default|module\.exports\s*=|export\s*=)\s*(?:(?:async|abstract|function\*?|class|new)\s+)*(?<local>[\w$]+)?|(?<renamed>[\w$]+)\s+as\s+default\b`
        : String.raw`\bexports\.${word}\s*=(?!=)\s*(?<local>[\w$]+(?=;?$))?|(?<=export\s*\{[^{}]{0,2000})\b(?<renamed>[\w$]+)\s+as\s+${word}\b`;
    const isWorthIt = name === 'default' || code.includes(`exports.${name}`) || code.includes(`as ${name}`);
    const [match] = isWorthIt ? matches(code, new RegExp(pattern, 'gm')) : [];
    return match && { line: match[1], local: match[0].local ?? match[0].renamed };
  },
};
