import { posix } from 'node:path';
import { foldersAbove } from '../../../code/lookup/files.js';
import type { Lookups } from '../../../code/lookup/lookups.js';
import { SCRIPT } from '../../../code/syntax/languages.js';
import { literally, wordPattern } from '../../../code/words.js';
import { COMPONENT, type Problem } from './problem.js';
import type { Side } from './program-files.js';

const MAX_READS = 150;
const MAX_BLIND_READS = 10;
const MAX_WITNESSES = 12;
const AUTO_IMPORTS =
  /"(unplugin-auto-import|nuxt3|@nuxt\/(kit|bridge)|nitro(pack)?|wxt|vinxi|sveltekit-autoimport|@types\/(meteor|google-apps-script))"\s*:|"nuxt"\s*:\s*"(?!\D?[12]\.)/;
const CONFIGURATION =
  /(^|\/)(\.[\w.-]*rc(\.\w+)?|\.?(biome|globals?)\.jsonc?|[\w.-]*(\.conf(ig)?|webpack|rollup|esbuild|gulpfile)[\w.-]*)$/;
const PAGE = /\.(html?|ejs|erb|hbs|php|twig|j2|jinja2?|njk|pug|tmpl|tpl|cshtml|jsp|liquid)$/;

/** Whether something that the compiler was not shown may make it right. */
export async function isExplained(problem: Problem, head: Side, wasRemoved: boolean): Promise<boolean> {
  if (problem.kind === 'missing-export')
    return /\b(jest|vi)\.(mock|doMock)\(/.test((await head.read(problem.path)) ?? '');
  if (!isAboutAbsence(problem)) return false;
  const manifests = await manifestsAbove(problem.path, head);
  if (problem.kind === 'undefined-name' && manifests.some((manifest) => AUTO_IMPORTS.test(manifest))) return true;
  const isEvident = wasRemoved || isSlip(problem);
  // With nothing but a diff, the project's ways are unknown.
  if (!isEvident && manifests.length === 0 && !(await head.lookups.isWhole())) return true;
  const holders = await head.lookups.search(problem.name);
  let isOwnName = false;
  for (const path of holders.slice(0, (await head.lookups.isWhole()) ? MAX_READS : MAX_BLIND_READS)) {
    const other = (await head.read(path)) ?? '';
    if (mayProvide(problem, path, other)) return true;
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

/** Whether a problem of the base shows that this one is the project's way of doing things. */
export function isConvention(problem: Problem, old: Problem, oldPath: string): boolean {
  const { kind, name, owner, within } = problem;
  if (old.kind !== kind || old.within !== within) return false;
  if (old.name === name) return old.path === oldPath || (isAboutAbsence(old) && old.owner === owner);
  // A class that already lacks one member gets them from somewhere, or its methods are bound to another object.
  return owner !== undefined && old.owner === owner;
}

function isAboutAbsence({ kind }: Problem): boolean {
  return kind === 'undefined-name' || kind === 'missing-member';
}

/** In `const stripe = Stripe(key)`, the name that is nearly the same is not what was meant. */
function isSlip({ name, meant, looksGlobal }: Problem): boolean {
  if (meant === undefined) return false;
  return !looksGlobal || meant.startsWith('this.') || name === meant.toLowerCase();
}

function declaration(name: string): RegExp {
  return new RegExp(String.raw`\b(const|let|var|function|class|import)\s+(\{[^{}]*)?${wordPattern(name).source}`);
}

async function manifestsAbove(path: string, head: Side): Promise<string[]> {
  const manifests = await Promise.all(foldersAbove(path).map((at) => head.read(posix.join(at, 'package.json'))));
  return manifests.filter((manifest) => manifest !== undefined);
}

function mayProvide(problem: Problem, path: string, text: string): boolean {
  const name = literally(problem.name);
  const has = (pattern: string): boolean => new RegExp(pattern, 'm').test(text);
  const isElsewhere = path !== problem.path;
  if (path.endsWith('package.json')) return has(`"${name}"\\s*:\\s*(true|false|"(readonly|writable)")`);
  if (CONFIGURATION.test(path)) return has(String.raw`(?<![\w$])${name}['"]?\s*:|(?<!from |require\()['"]${name}['"]`);
  if (/\.d\.[cm]?ts$/.test(path) || has(String.raw`\bdeclare (global|module)\b`)) {
    const isMember = problem.kind === 'missing-member' || problem.within !== undefined;
    const sort = isMember ? '' : String.raw`\b(const|let|var|function|class|enum|namespace) `;
    if (has(sort + wordPattern(problem.name).source)) return true;
  }
  if (PAGE.test(path)) return problem.kind === 'undefined-name' && has(String.raw`\b${name}\s*=|function ${name}\b`);
  if (!SCRIPT.test(path)) return false;
  const isSetOnOther = has(String.raw`(?<!\b(this|exports))(\.${name}|\[['"]${name}['"]\])\s*(\|\||\?\?)?=[^=]`);
  const isDefinedByName = has(String.raw`(defineProperty|stubGlobal|exposeInMainWorld|inject)\([^()]*['"]${name}['"]`);
  if (isDefinedByName) return true;
  if (problem.within) {
    const isMixin = !COMPONENT.test(path) && has(String.raw`\b(methods|computed)\s*:`);
    return isElsewhere && (isMixin || has(String.raw`\.mixin\(|globalProperties|Vue\.prototype|\binstall\b`));
  }
  if (problem.kind === 'missing-member') {
    const isSubclass = has(String.raw`\bextends\s`) && isElsewhere && path !== problem.home?.path;
    const bindsMethods = has(String.raw`\b${literally(problem.owner ?? '')}\.[\w.]+\.(bind|call|apply)\(`);
    return isSetOnOther || bindsMethods || (isSubclass && has(String.raw`^\s*(\w+ )*(this\.)?${name}\s*[(=:]`));
  }
  const global = String.raw`\b(window|global|globalThis|self)\b`;
  if (has(String.raw`${global}( as \w+\))?(\.|\[['"])${name}\b|Object\.assign\(\s*${global}`)) return true;
  // The top level of a script that is no module is shared by the whole page.
  const isModule = COMPONENT.test(path) || has(String.raw`^(import|export)\b|\brequire\(|\bmodule\.exports\b`);
  return (
    isElsewhere && !isModule && has(String.raw`^(const|let|var|(async )?function|class) ${name}\b|^\s*${name}\s*=[^=]`)
  );
}
