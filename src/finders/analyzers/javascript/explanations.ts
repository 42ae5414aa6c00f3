import { posix } from 'node:path';
import { foldersAbove } from '../../../code/lookup/files.js';
import type { Lookups } from '../../../code/lookup/lookups.js';
import { COMPONENT, escaped, type Problem, wordPattern } from './problem.js';
import { SCRIPT, type Side } from './program-files.js';

const MAX_READS = 150;
const MAX_WITNESSES = 12;
const AUTO_IMPORTS =
  /"(unplugin-auto-import|nuxt3|@nuxt\/(kit|bridge)|nitro(pack)?|wxt|vinxi|sveltekit-autoimport|@types\/(meteor|google-apps-script))"\s*:|"nuxt"\s*:\s*"(?!\D?[12]\.)/;
const DECLARES_GLOBALS =
  /(^|\/)(\.[\w.-]*rc(\.\w+)?|\.?(biome|package|globals?)\.jsonc?|[\w.-]*(\.conf(ig)?|webpack|rollup|esbuild|gulpfile)[\w.-]*)$|\.d\.[cm]?ts$/;
const PAGE = /\.(html?|ejs|erb|hbs|php|twig|j2|jinja2?|njk|pug|tmpl|tpl|cshtml|jsp|liquid)$/;
const LINTS: Partial<Record<Problem['kind'], RegExp>> = {
  'undefined-name': /no-undef|noUndeclaredVariables/,
  'missing-export': /import(-x)?\/(named|default|namespace)/,
  'missing-member': /no-undef-properties/,
  'used-before-definition': /no-use-before-define/,
  'constant-assigned': /no-(const|import)-assign/,
  'duplicate-declaration': /no-redeclare|no-dupe-class-members/,
  'duplicate-key': /no-dupe-keys/,
};

/** Whether a waiver, or something that the compiler was not shown, may make it right. */
export async function isExplained(problem: Problem, head: Side, wasRemoved: boolean): Promise<boolean> {
  const text = (await head.read(problem.path)) ?? '';
  if (isWaived(problem, text)) return true;
  if (problem.kind === 'missing-export') return /\b(jest|vi)\.(mock|doMock)\(/.test(text);
  if (!isAboutAbsence(problem)) return false;
  const manifests = await manifestsAbove(problem.path, head);
  if (problem.kind === 'undefined-name' && manifests.some((manifest) => AUTO_IMPORTS.test(manifest))) return true;
  const isEvident = wasRemoved || problem.meant !== undefined;
  // With nothing but a diff, the project's ways are unknown.
  if (!isEvident && manifests.length === 0 && !(await head.lookups.isWhole())) return true;
  const holders = await head.lookups.search(problem.name);
  let isOwnName = false;
  for (const path of holders.slice(0, MAX_READS)) {
    const other = (await head.read(path)) ?? '';
    if (mayProvide(problem, path, other, text)) return true;
    isOwnName ||= SCRIPT.test(path) && declaration(problem.name).test(other);
  }
  return problem.looksGlobal === true && !isOwnName && !isEvident;
}

/** Other files that hold a name which seems absent. If it is absent there too, the project has a way to bring it. */
export async function witnessesOf(problems: readonly Problem[], base: Lookups): Promise<string[]> {
  const witnesses: string[] = [];
  for (const { name, path } of problems.filter(isAboutAbsence)) {
    const isNear = (other: string): number => Number(posix.dirname(other) === posix.dirname(path));
    const holders = (await base.search(name)).filter((other) => SCRIPT.test(other) && other !== path);
    witnesses.push(...holders.sort((a, b) => isNear(b) - isNear(a)).slice(0, 3));
  }
  return [...new Set(witnesses)].slice(0, MAX_WITNESSES);
}

function isAboutAbsence({ kind }: Problem): boolean {
  return kind === 'undefined-name' || kind === 'missing-member';
}

function declaration(name: string): RegExp {
  return new RegExp(String.raw`\b(const|let|var|function|class|import)\s+(\{[^{}]*)?${wordPattern(name).source}`);
}

function isWaived({ kind, name, line }: Problem, text: string): boolean {
  const lines = text.split('\n');
  const near = lines.slice(Math.max(0, line - 2), line).join('\n');
  if (/@(ts|vue)-(ignore|expect-error)/.test(near) || /@ts-nocheck/.test(text)) return true;
  const globals = text.match(/(\/\*|\/\/)\s*globals?\s[^*]*/g) ?? [];
  if (kind === 'undefined-name' && globals.some((list) => wordPattern(name).test(list))) return true;
  const above = lines.slice(0, line).join('\n');
  const blocks = above.slice(above.lastIndexOf('eslint-enable') + 1).match(/eslint-disable(?!-)[^*>]*/g) ?? [];
  return [...blocks, ...(near.match(/(eslint-disable-|biome-ignore).*/g) ?? [])].some(
    (waiver) => /^eslint-disable\s*(--|$)/.test(waiver) || LINTS[kind]?.test(waiver),
  );
}

async function manifestsAbove(path: string, head: Side): Promise<string[]> {
  const manifests = await Promise.all(foldersAbove(path).map((at) => head.read(posix.join(at, 'package.json'))));
  return manifests.filter((manifest) => manifest !== undefined);
}

function mayProvide(problem: Problem, path: string, text: string, user: string): boolean {
  const name = escaped(problem.name);
  const has = (pattern: string): boolean => new RegExp(pattern, 'm').test(text);
  const isElsewhere = path !== problem.path;
  if (DECLARES_GLOBALS.test(path) && !path.endsWith('package.json')) return true;
  if (path.endsWith('package.json')) return has(`"${name}"\\s*:\\s*(true|false|"(readonly|writable)")`);
  if (PAGE.test(path)) return problem.kind === 'undefined-name' && has(String.raw`\b${name}\s*=|function ${name}\b`);
  if (!SCRIPT.test(path)) return false;
  const isSetOnOther = has(String.raw`(?<!\b(this|exports))(\.${name}|\[['"]${name}['"]\])\s*(\|\||\?\?)?=[^=]`);
  const isDefinedByName = has(String.raw`(defineProperty|stubGlobal|exposeInMainWorld|inject)\([^()]*['"]${name}['"]`);
  if (isDefinedByName || has(String.raw`\bdeclare (global|module)\b`)) return true;
  if (problem.within) {
    const takesMixins = /\b(mixins|extends)\s*:/.test(user);
    return isElsewhere && (takesMixins || has(String.raw`\.mixin\(|globalProperties|Vue\.prototype|\binstall\b`));
  }
  if (problem.kind === 'missing-member') {
    const isSubclass = has(String.raw`\bextends\s`) && isElsewhere && path !== problem.home?.path;
    return isSetOnOther || (isSubclass && has(String.raw`^\s*(\w+ )*(this\.)?${name}\s*[(=:]`));
  }
  const global = String.raw`\b(window|global|globalThis|self)\b`;
  if (has(String.raw`${global}( as \w+\))?(\.|\[['"])${name}\b|Object\.assign\(\s*${global}`)) return true;
  // The top level of a script that is no module is shared by the whole page.
  const isModule = COMPONENT.test(path) || has(String.raw`^(import|export)\b|\brequire\(|\bmodule\.exports\b`);
  return isElsewhere && !isModule && (declaration(problem.name).test(text) || has(String.raw`\b${name}\s*=[^=]`));
}
