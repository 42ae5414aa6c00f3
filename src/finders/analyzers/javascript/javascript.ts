import { z } from 'zod';
import { cached, weakly } from '../../../code/lookup/files.js';
import type { SourceFile } from '../../../code/source-file.js';
import { SCRIPT } from '../../../code/syntax/languages.js';
import { wordPattern } from '../../../code/words.js';
import { otherSide } from '../../../diff/hunks.js';
import type { Check } from '../../check.js';
import type { Lead, PlacedClaim, Subject } from '../../finder.js';
import { runInChild } from '../child.js';
import { claimsOf, isTouched, removalOf } from './claims.js';
import { isConvention, isExplained, witnessesOf } from './explanations.js';
import { COMPONENT, KINDS, type Problem, problemSchema } from './problem.js';
import { programFiles, type Side } from './program-files.js';
import { isWaived } from './waivers.js';
import { wordingOf } from './wording.js';

const NOT_RUN = /\.d\.[cm]?ts$|(^|\/)(_*(test)?fixtures?_*|test-?data|snippets)\//;
const MAX_IMPORTERS = 30;
const FILES_PER_RUN = 100;
// The names that a line offers to other files, or that the signature around it belongs to.
const DECLARED =
  /(?<=^(?:export\s+)?(?:default\s+)?(?:abstract\s+|async\s+)?(?:function\*?|class|const|let|var|enum|interface|type)\s+|\bexports\.|^\s*this\.(?=[\w$]+\s*=[^=]))[\w$]+|(?<=^\s{1,4}(?:(?:static|async|get|public|readonly)\s+)*)(?!(?:if|for|while|switch)\b)[\w$]+(?=\(.*\{$|\($|,?$|\s=\s|:\s)|(?<=^(?:export|module\.exports)\b[^(]*\{[^}]*)\b[\w$]+/g;

/** The `rules` finder reports this kind, as mutes, waivers and open threads know it by that finder. */
export const RULE_KIND = 'constant-reassigned';

/** What the TypeScript compiler and Vue's say of scripts and components, typed or not. */
export const javascript: Check = {
  name: 'JavaScript and TypeScript',
  kinds: KINDS.filter((kind) => kind !== RULE_KIND),
  async find(subject, { signal, lead }) {
    const claims = await compilerClaims(subject, signal);
    for (const doubt of runOf(subject).doubts) lead?.(doubt);
    return claims.filter(({ kind }) => kind !== RULE_KIND);
  },
};

const runOf = weakly((_: Subject): { claims?: Promise<PlacedClaim[]>; doubts: Lead[] } => ({ doubts: [] }));

/** The compiler runs once in a review, whichever finders ask. */
export function compilerClaims(subject: Subject, signal?: AbortSignal): Promise<PlacedClaim[]> {
  const run = runOf(subject);
  run.claims ??= compareSides(subject, signal);
  return run.claims;
}

async function compareSides(subject: Subject, signal?: AbortSignal): Promise<PlacedClaim[]> {
  const { change, lookups } = subject;
  const changed = subject.files.filter(({ path, partial }) => isCheckable(path) && !partial);
  if (changed.length === 0) return [];
  const analyze = async (paths: readonly string[], side: Side): Promise<Problem[]> => {
    const entry = new URL('./child/main.js', import.meta.url);
    const problems: Problem[][] = [];
    for (const waiting = [...new Set(paths)]; waiting.length > 0; ) {
      const files = await programFiles(waiting.splice(0, FILES_PER_RUN), side);
      if (files.length === 0) continue;
      problems.push(await runInChild({ entry, input: { files }, output: z.array(problemSchema), signal }));
    }
    return problems.flat();
  };
  const byPath = new Map(changed.map((file) => [file.path, file]));
  const head: Side = {
    lookups: lookups.head,
    read: cached(async (path) => byPath.get(path)?.lines.join('\n') ?? change.head.read(path)),
  };
  const found = await analyze([...byPath.keys(), ...(await importersOf(changed, head))], head);
  const candidates = await unexplained(found, byPath, head, runOf(subject).doubts);
  if (candidates.length === 0) return [];

  const oldPath = (path: string): string => byPath.get(path)?.diff.oldPath ?? path;
  const witnesses = await witnessesOf(candidates, lookups.base);
  const earlier = await analyze([...candidates.map(({ path }) => oldPath(path)), ...witnesses], baseOf(subject));
  const fresh = candidates.filter(
    (problem) => !earlier.some((old) => isConvention(problem, old, oldPath(problem.path))),
  );
  return claimsOf(fresh, byPath);
}

async function unexplained(
  problems: readonly Problem[],
  changed: ReadonlyMap<string, SourceFile>,
  head: Side,
  doubts: Lead[],
): Promise<Problem[]> {
  const verdicts = new Map<string, boolean>();
  const kept: Problem[] = [];
  for (const problem of problems.filter((each) => isTouched(each, changed))) {
    if (isWaived(problem, (await head.read(problem.path)) ?? '')) continue;
    const key = [problem.kind, problem.path, problem.owner, problem.within, problem.name].join();
    const verdict = verdicts.get(key) ?? (await isExplained(problem, head, removalOf(problem, changed) !== undefined));
    const { path, line } = problem;
    if (verdict && !verdicts.has(key) && changed.get(path)?.added.has(line))
      doubts.push({ path, line, text: `TypeScript: ${wordingOf(problem, true).explanation}` });
    verdicts.set(key, verdict);
    if (!verdict) kept.push(problem);
  }
  return kept;
}

function isCheckable(path: string): boolean {
  return SCRIPT.test(path) && !NOT_RUN.test(path);
}

/** A changed file is rebuilt from its diff, which every source has. */
function baseOf({ change, files, lookups }: Subject): Side {
  const whole = new Map(files.filter(({ partial }) => !partial).map((file) => [file.diff.oldPath, file]));
  return {
    lookups: lookups.base,
    async read(path) {
      const file = whole.get(path);
      if (!file) return change.base.read(path);
      return file.diff.status === 'added' ? undefined : otherSide(file.lines, file.diff.hunks, 'newLine').join('\n');
    },
  };
}

/** Only those that name something whose declaration changed. */
async function importersOf(changed: readonly SourceFile[], head: Side): Promise<string[]> {
  const importers = new Set<string>();
  for (const file of changed.filter(({ path, diff }) => diff.status !== 'added' && !COMPONENT.test(path))) {
    const removed = [...file.removed.values()].flat().map(({ text }) => text);
    const signatures = [...file.added].map((line) => openSignatureAbove(file.lines, line));
    const names = new Set([...removed, ...signatures].flatMap((text) => text.slice(0, 500).match(DECLARED) ?? []));
    if (removed.some((text) => /^export (default|\*)/.test(text))) names.add('import');
    if (names.size === 0 || importers.size >= MAX_IMPORTERS) continue;
    const patterns = [...names].map(wordPattern);
    for (const path of (await head.lookups.importersOf(file.path)).filter(isCheckable)) {
      const text = importers.size < MAX_IMPORTERS ? await head.read(path) : undefined;
      if (text && patterns.some((pattern) => pattern.test(text))) importers.add(path);
    }
  }
  return [...importers];
}

/** The line that opens a list of parameters, where each has a line of its own. */
function openSignatureAbove(lines: readonly string[], line: number): string {
  const opening = lines.slice(Math.max(0, line - 12), line - 1).findLast((text) => !/(,|\*\/)$/.test(text));
  return opening?.endsWith('(') ? opening : '';
}
