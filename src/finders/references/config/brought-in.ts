import { createMask, scanForSecrets } from '../../../code/secret-scan.js';
import { byCause, type Caused } from '../../anchors.js';
import type { PlacedClaim, Subject } from '../../finder.js';
import { blame } from './blame.js';
import type { Inspector, Problem } from './problem.js';
import type { Tree } from './tree.js';

const MAX_FILES = 200;

export interface Sides {
  head: Tree;
  base(): Promise<Tree>;
}

/** The problems that the head has and the base had not. */
export async function newProblems(inspector: Inspector, { change }: Subject, sides: Sides): Promise<Problem[]> {
  const oldPathOf = (path: string): string => change.files.find((diff) => diff.path === path)?.oldPath ?? path;
  const identity = ({ kind, name }: Problem, path: string): string => JSON.stringify([kind, name, path]);
  const found: Problem[] = [];
  for (const path of [...new Set(inspector.filesAtRisk(change.files, sides.head))].slice(0, MAX_FILES)) {
    const problems = await inspector.inspect(path, sides.head);
    if (problems.length === 0) continue;
    const base = await sides.base();
    const isAdded = change.files.some((diff) => diff.path === path && diff.status === 'added');
    if (!isAdded && (await base.read(oldPathOf(path))) === undefined) continue;
    const before = isAdded ? [] : await inspector.inspect(oldPathOf(path), base);
    const known = new Set(before.map((problem) => identity(problem, problem.at.path)));
    found.push(...problems.filter((problem) => !known.has(identity(problem, oldPathOf(problem.at.path)))));
  }
  return found;
}

/** One claim for each cause, with the other places as evidence. */
export async function claimsOf(problems: readonly Problem[], subject: Subject, head: Tree): Promise<PlacedClaim[]> {
  const claims: Caused[] = [];
  for (const problem of problems) {
    const blamed = blame(problem, subject);
    if (!blamed || (await problem.confirm?.(blamed.wasRemoved)) === false) continue;
    const { cause } = blamed;
    const { at, other, kind, name, group = name } = problem;
    const [sameLine] =
      claims.find(([, claim]) => claim.kind === kind && claim.file === cause.file && claim.line === cause.line) ?? [];
    const key = sameLine ?? JSON.stringify([kind, cause.file.path, group]);
    const mask = createMask(await scanForSecrets(at.path, (await head.read(at.path)) ?? ''));
    const claim: PlacedClaim = {
      ...cause,
      kind,
      severity: problem.isMinor ? 'minor' : 'major',
      title: mask(problem.title),
      explanation: mask(problem.explanation),
      advice: mask(problem.advice),
      evidence: other ? [at, other] : [at],
    };
    claims.push([key, claim]);
  }
  return byCause(claims);
}
