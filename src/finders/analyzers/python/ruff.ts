import { z } from 'zod';
import { cached } from '../../../code/lookup/files.js';
import type { SourceFile } from '../../../code/source-file.js';
import { type Anchor, addedIn, removedIn } from '../../anchors.js';
import type { Check } from '../../check.js';
import type { Subject } from '../../finder.js';
import { isSafeToApply } from '../../replacement.js';
import { findBrokenSyntax } from '../../rules/broken-syntax/broken-syntax.js';
import { findConflictMarkers } from '../../rules/conflict-markers.js';
import { runInChild } from '../child.js';
import { binding, type Candidate, oneClaimPerCause } from './candidate.js';
import { type Diagnostic, diagnosticSchema, isPython } from './diagnostic.js';
import { isIgnored, lintSettingsFor } from './lint-settings.js';
import { RUFF_RULES, SYNTAX } from './ruff-rules.js';
import { enclosing, isExpected, type Module, modulesOf, type OpenModule, openAll, type Site, sitesOf } from './site.js';
import { isWaived } from './waivers.js';

const MAX_SIBLINGS = 20;
const MAX_NAMES = 20;
// What gettext, IPython, notebooks, profilers, Windows and Python 2 provide.
const PROVIDED =
  /^(_|__\w+__|n?gettext|get_ipython|get_config|display|dbutils|spark|profile|WindowsError|unicode|basestring)$/;
const MAKES_GLOBALS = /\b(globals|locals|vars)\(\)\s*(\[|\.update|\.setdefault)|(?<![\w.])exec(file)?\(|^# (MAGIC|%%)/m;

async function lint(modules: readonly Module[], signal?: AbortSignal): Promise<Diagnostic[]> {
  if (modules.length === 0) return [];
  const files = modules.map(({ path, text }) => ({ path, text }));
  const input = { files, select: Object.keys(RUFF_RULES).filter((code) => code !== SYNTAX) };
  const entry = new URL('./ruff-child.js', import.meta.url);
  return runInChild({ entry, input, output: z.array(diagnosticSchema), signal });
}

function nameIn({ message }: Diagnostic): string {
  return /`(\w+)`/.exec(message)?.[1] ?? '';
}

function isHarmless(site: Site, file: SourceFile): boolean {
  const { rule, node, module } = site;
  // A new file may be a template, or a test's input. The syntax rules word the slips that they know, with a fix.
  if (rule === SYNTAX) return file.diff.status === 'added' || findBrokenSyntax(file).length > 0;
  // Other loggers take other placeholders.
  if (rule.startsWith('PLE12')) return !/\bimport logging\b/.test(module.text) || /loguru|structlog/.test(module.text);
  // A notebook, and some hosts of scripts, let these stand outside functions.
  if (rule === 'PLE1142') return !enclosing(node, 'function_definition');
  if (rule === 'F706') return file.diff.status === 'added';
  if (rule !== 'F821') return isExpected(node, 'TypeError|ValueError|UnboundLocalError');
  const isAnnotation = enclosing(node, 'type') !== undefined;
  const isDeferred = node.kind() !== 'identifier' || /^from __future__ import .*annotations/m.test(module.text);
  const isOfLocal = enclosing(node, 'assignment') && enclosing(node, 'function_definition');
  if (isAnnotation && (isDeferred || isOfLocal)) return true;
  const name = nameIn(site);
  const isProvided = PROVIDED.test(name) && !removedIn(file, binding(name));
  return !name || isProvided || MAKES_GLOBALS.test(module.text) || isExpected(node, 'NameError');
}

function anchorOf(site: Site, file: SourceFile): Anchor | undefined {
  const span = { start: site.line, end: site.endLine };
  const own = addedIn(file, span);
  if (own) return own;
  if (site.rule === 'F821') return removedIn(file, binding(nameIn(site)));
  const scope = file.outline.functions.findLast(({ start, end }) => start <= site.line && site.line <= end);
  if (site.rule === 'PLE1142') return scope && addedIn(file, { start: scope.start, end: scope.start });
  if (site.rule !== 'F823' || !scope) return removedIn(file, /\S/, span);
  const sets = binding(nameIn(site));
  const line = [...file.added].find((at) => site.line < at && at <= scope.end && sets.test(file.lines[at - 1] ?? ''));
  return line ? { file, line } : removedIn(file, /^\s*(global|nonlocal)\b/, scope);
}

function candidateOf(site: Site, file: SourceFile): Candidate | undefined {
  const rule = RUFF_RULES[site.rule];
  const anchor = anchorOf(site, file);
  if (!rule || !anchor || isHarmless(site, file) || isWaived(site, rule.lints)) return undefined;
  const { kind, severity, advice } = rule;
  const [title = '', explanation = ''] = [rule.title, rule.explanation].map((text) => text.replace('$', nameIn(site)));
  const { edit } = site;
  const text = file.lines[site.line - 1] ?? '';
  const replacement = edit && { lines: [text.slice(0, edit.from) + edit.text + text.slice(edit.to)], extraLines: 0 };
  const isExact = anchor.line === site.line && text === site.module.lines[site.line - 1];
  const fix = isExact && isSafeToApply(file, { line: site.line, replacement }) ? { replacement } : {};
  const matter = kind === 'undefined-name' ? nameIn(site) : kind === 'does-not-compile' ? '' : site.line;
  const claim = { ...anchor, kind, severity, title, explanation, advice, ...fix };
  return { site, cause: `${kind} ${site.path} ${matter}`, claim };
}

async function candidatesIn(sites: readonly Site[], { files, change }: Subject): Promise<Candidate[]> {
  const read = cached((path) => change.head.read(path));
  const candidates: Candidate[] = [];
  for (const site of sites) {
    const file = files.find(({ path }) => path === site.path);
    const candidate = file && candidateOf(site, file);
    if (!candidate) continue;
    const settings = await lintSettingsFor(site.path, read);
    if (!isIgnored(site.rule, settings) && !settings.builtins.includes(nameIn(site))) candidates.push(candidate);
  }
  return candidates;
}

/** For each undefined name, the files of the base that hold it. Where they do not define it either, it is a convention. */
async function holdersOf(names: readonly string[], { lookups }: Subject, open: OpenModule): Promise<Module[]> {
  const paths: string[] = [];
  for (const name of [...new Set(names)].slice(0, MAX_NAMES))
    paths.push(...(await lookups.head.search(name)).filter(isPython).slice(0, MAX_SIBLINGS));
  return openAll(paths, open);
}

/** Mistakes that one file shows. */
export const ruff: Check = {
  name: 'Ruff',
  kinds: [...new Set(Object.values(RUFF_RULES).map(({ kind }) => kind))],
  async find(subject, { signal }) {
    const files = subject.files.filter(
      (file) => isPython(file.path) && !file.partial && findConflictMarkers(file).length === 0,
    );
    const [head, base] = [modulesOf(subject.change.head), modulesOf(subject.change.base)];
    const paths = files.map(({ path }) => path);
    const found = await lint(await openAll(paths, head), signal);
    const candidates = await candidatesIn(await sitesOf(found, head), subject);
    if (candidates.length === 0) return [];

    const names = candidates.flatMap(({ site }) => (site.rule === 'F821' ? nameIn(site) : []));
    const oldPaths = files.flatMap(({ diff }) => (diff.status === 'added' ? [] : diff.oldPath));
    const earlier = [...new Set([...(await openAll(oldPaths, base)), ...(await holdersOf(names, subject, base))])];
    const before = await lint(earlier, signal);
    const isOld = ({ site, claim: { file } }: Candidate): boolean => {
      const same = before.filter(
        ({ rule, message }) => rule === site.rule && (rule === SYNTAX || message === site.message),
      );
      if (site.rule !== 'F821') return same.some(({ path }) => path === file.diff.oldPath);
      const installs = new RegExp(String.raw`builtins?_*(\.|\W+|\.__dict__\W+)${nameIn(site)}\b["'\]]*\s*[=,]`);
      return same.length > 0 || earlier.some(({ text }) => installs.test(text));
    };
    return oneClaimPerCause(candidates.filter((candidate) => !isOld(candidate)));
  },
};
