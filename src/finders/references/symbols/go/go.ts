import { posix } from 'node:path';
import type { Import } from '../../../../code/lookup/dialect.js';
import type { Modules } from '../../../../code/lookup/modules.js';
import { inlineCode } from '../../../../code/quotes.js';
import { countSyntaxErrors, parseSource, partsOf } from '../../../../code/syntax/parse.js';
import { count } from '../../../../config/count.js';
import { type Flaw, fits, type IsWanted, type NamedLanguage, takes } from '../flaw.js';
import { declarationsIn, type GoDeclaration } from './declarations.js';
import { type Package, Packages } from './packages.js';
import { type Reference, Scopes } from './scopes.js';

const PREDECLARED = new Set(
  `_ any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string uint
  uint8 uint16 uint32 uint64 uintptr true false iota nil append cap clear close complex copy delete imag len make max
  min new panic print println real recover`.split(/\s+/),
);
const STANDARD =
  /^(archive|bufio|bytes|cmp|compress|container|context|crypto|database|embed|encoding|errors|flag|fmt|hash|html|image|io|iter|log|maps|math|mime|net|os|path|reflect|regexp|runtime|slices|sort|strconv|strings|sync|syscall|testing|text|time|unicode|unsafe)(\/|$)/;
/** No project gives these names to a variable of its own, as it may `log` or `db`. */
const ONLY_A_PACKAGE =
  /^(bufio|bytes|context|errors|filepath|fmt|io|os|reflect|regexp|slices|sort|strconv|strings|sync|time)$/;
const FAILS = 'The package does not compile.';

interface Bound {
  entry: Import;
  name: string;
  /** Another's package may call itself anything, whatever its path. */
  isCertain: boolean;
  home?: Package;
}

async function boundBy(entry: Import, path: string, lines: readonly string[], packages: Packages): Promise<Bound> {
  const home = await packages.of(entry, path);
  const hasAlias = /^\s*(import\b\s*\(?)?\s*(?!import\b)[\w.]+\s+"/.test(lines[entry.line - 1] ?? '');
  const [own, other] = hasAlias ? [] : (home?.names ?? []);
  const isStandard = !home && STANDARD.test(entry.specifier);
  return { entry, home, name: own ?? entry.name ?? '', isCertain: hasAlias || isStandard || (!!own && !other) };
}

function unused(name: string, line: number, verb: 'imported' | 'declared'): Flaw {
  return {
    kind: 'unused-in-go',
    name,
    line,
    isSure: true,
    title: `${inlineCode(name)} is ${verb} and not used`,
    problem: `${inlineCode(name)} is ${verb} and nothing reads it, which Go refuses. ${FAILS}`,
    advice: `Remove the ${verb === 'imported' ? 'import' : 'variable'}, or add the code that was meant to use it.`,
  };
}

function missing(name: string, line: number, problem: string, folders: readonly string[], isSure: boolean): Flaw {
  return {
    kind: 'missing-symbol',
    name,
    line,
    isSure,
    isHome: (path) => folders.includes(posix.dirname(path)),
    title: `${inlineCode(name)} is not defined`,
    problem: `${problem}. ${FAILS}`,
    advice: 'Correct the name, or add the declaration or import that it needs.',
  };
}

function mismatch({ name, line, node }: Reference, found: readonly GoDeclaration[]): Flaw[] {
  const call = node.parent();
  const [first] = found;
  const arities = found.flatMap(({ arity }) => arity ?? []);
  if (!first || arities.length < found.length || call?.kind() !== 'call_expression') return [];
  const given = partsOf(call.field('arguments'));
  // One call as the only argument may stand for several.
  const isSpread = given.length === 1 && given[0]?.kind() === 'call_expression';
  const statement = call.parent()?.parent();
  const isAssigned =
    /^(short_var_declaration|assignment_statement)$/.test(String(statement?.kind())) &&
    partsOf(call.parent()).length === 1;
  const taken = isAssigned ? partsOf(statement?.field('left')).length : undefined;
  const problem =
    !isSpread && !arities.some((arity) => fits(arity, given.length))
      ? `is called with ${count(given.length, 'argument')}, and takes ${takes(arities)}`
      : taken !== undefined &&
        found.every(({ results }) => results !== taken) &&
        `returns ${count(first.results ?? 0, 'value')}, and its call is assigned to ${taken}`;
  if (!problem) return [];
  return [
    {
      kind: 'call-mismatch',
      name,
      line,
      isSure: true,
      isHome: (path) => path === first.path,
      owners: first.owner ? [first.owner] : undefined,
      definition: { path: first.path, line: first.line },
      title: `A call of ${inlineCode(name)} does not fit its definition`,
      problem: `${inlineCode(name)} ${problem}. ${FAILS}`,
      advice: 'Make the call and the definition agree.',
    },
  ];
}

async function memberFlaws(reference: Reference, type: string, path: string, packages: Packages): Promise<Flaw[]> {
  const { name, line, isKey } = reference;
  const { found, searched, isComplete } = await packages.members(type, name, path);
  if (found.length > 0 || searched.length === 0) return isKey ? [] : mismatch(reference, found);
  const problem = `${inlineCode(searched[0]?.name ?? type)} has no ${isKey ? 'field' : 'field or method'} ${inlineCode(name)}`;
  const folders = searched.map(({ folder }) => folder);
  // What an embedded type of another module offers cannot be seen.
  if (!isComplete && !isKey) return [];
  return [{ ...missing(name, line, problem, folders, true), owners: searched.map((each) => each.name) }];
}

async function flawsIn(path: string, isWanted: IsWanted, modules: Modules, packages: Packages): Promise<Flaw[]> {
  const text = modules.files.scope.isIgnored(path) ? undefined : await modules.files.text(path);
  if (text === undefined || /^\/\/(go:build| \+build) .*\bignore\b/m.test(text) || /(^|\/)[_.]/.test(path)) return [];
  const lines = text.split('\n');
  const root = parseSource('go', lines);
  if (countSyntaxErrors(root) > 0) return [];
  const { references, locals } = new Scopes(root);
  const own = await packages.at(posix.dirname(path));
  const imports = await Promise.all(
    (await modules.imports(path)).map((entry) => boundBy(entry, path, lines, packages)),
  );
  const qualifiers = new Set(references.flatMap(({ qualifier }) => qualifier ?? []));
  const idle = imports.filter(({ name }) => !qualifiers.has(name) && !/^[_*C]$/.test(name));
  const isFree = (name: string): boolean =>
    !PREDECLARED.has(name) && !imports.some((each) => each.name === name) && own.declared(name).length === 0;
  const hasStranger = [...qualifiers].some(isFree);
  const hasDotImport = imports.some(({ name }) => name === '*');
  const flaws = [
    ...locals.flatMap(({ name, line, isUsed }) => (isUsed ? [] : unused(name, line, 'declared'))),
    ...idle.flatMap(({ name, entry, isCertain }) =>
      isCertain || !hasStranger ? unused(name, entry.line, 'imported') : [],
    ),
  ];
  for (const reference of references) {
    const { name, line, qualifier, type } = reference;
    const first = qualifier ?? name;
    if (!isWanted(name, line) && !isWanted(first, line)) continue;
    const home = qualifier ? imports.find((each) => each.name === qualifier)?.home : undefined;
    if (type) flaws.push(...(await memberFlaws(reference, type, path, packages)));
    else if (home?.declared(name).length === 0) {
      const problem = `The package ${inlineCode(first)} declares no ${inlineCode(name)}`;
      flaws.push(missing(name, line, problem, [home.folder], home.isComplete));
    } else if (home) flaws.push(...mismatch(reference, home.declared(name)));
    else if (!isFree(first))
      flaws.push(...(qualifier || PREDECLARED.has(name) ? [] : mismatch(reference, own.declared(name))));
    else if (!(hasDotImport && /^\p{Lu}/u.test(first)) && (!qualifier || idle.every(({ isCertain }) => isCertain))) {
      const problem = `${inlineCode(first)} is neither in scope, imported nor declared in the package`;
      flaws.push(missing(first, line, problem, [own.folder], own.isComplete || ONLY_A_PACKAGE.test(qualifier ?? '')));
    }
  }
  return flaws;
}

export const go: NamedLanguage = {
  endings: /\.go$/,
  reader(modules) {
    const packages = new Packages(modules);
    return {
      declarations: async (path) => declarationsIn(path, (await modules.files.text(path)) ?? ''),
      flaws: (path, isWanted) => flawsIn(path, isWanted, modules, packages),
    };
  },
  mayReach(path, text, home) {
    const folder = posix.dirname(home);
    return posix.dirname(path) === folder || folder === '.' || text.includes(`/${posix.basename(folder)}"`);
  },
};
