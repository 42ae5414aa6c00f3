import { setImmediate } from 'node:timers/promises';
import type { Model, ModelError, Usage } from '../model/model.js';
import type { Change, Skipped } from './change.js';
import type { Finder, FinderContext } from './finders/finder.js';
import { teamRules } from './finders/team-rules.js';
import type { Finding } from './finding.js';
import type { Memory } from './memory.js';
import type { Dropped, NamedClaim } from './model-finders.js';
import { type ModelPass, type ModelPassOptions, runModelPass } from './model-pass.js';
import { isSafeToApply } from './replacement.js';
import { maskSecrets } from './secret-scan.js';
import { selectFiles } from './select-files.js';
import type { SourceFile } from './source-file.js';
import { guidanceFrom } from './team/guidance.js';
import { loadPassages } from './team/passages.js';
import { loadTeam, type Team } from './team/team.js';
import { type Withheld, withhold } from './team/withhold.js';
import { isDataFile } from './units/data.js';
import { planCallers, planUnits } from './units/plan.js';
import { unitOf } from './units/unit.js';
import { count, partialNotices } from './verdict.js';

/** What people are told of a review. */
export interface Report {
  /** False when anything was left out that should have been reviewed. */
  complete: boolean;
  findings: Finding[];
  withheld: Withheld[];
  skipped: Skipped[];
  reviewedFiles: number;
  model: string;
  /** Those that ran. */
  finders: string[];
  /** What a reader should know of the review's reach, such as a finder that stayed off. */
  notices: string[];
  /** The files of which only the hunks could be read. A notice names them too. */
  partial?: string[];
  /** What is wrong with the project's settings. The review did without those parts. */
  teamProblem?: string;
  /** The file that the problem is in. */
  teamFile?: string;
  /** The problem cost a rule, so the review checked less than the team asks for. */
  isRuleLost?: boolean;
}

export interface Review extends Report {
  /** The files that were read. */
  files: SourceFile[];
  /** By finder. */
  usage: Record<string, Usage>;
  /** What the model proposed in this run and code turned down. */
  dropped: Dropped[];
  memory: Memory;
  /** The model's last fault, if it had one that a later try might not meet. */
  fault: ModelError | undefined;
}

export interface Reviewer {
  model: Model;
  finders: readonly Finder[];
  tokenBudget: number;
}

export interface ReviewOptions extends Omit<ModelPassOptions, 'tokenBudget'> {
  signal?: AbortSignal;
  /** For a caller that has loaded it already. */
  team?: Team;
  /** The kinds of finding that are muted in the project. */
  muted?: ReadonlySet<string>;
}

export async function reviewChange(change: Change, reviewer: Reviewer, options: ReviewOptions = {}): Promise<Review> {
  const { model, tokenBudget } = reviewer;
  const team = options.team ?? (await loadTeam(change));
  const finders = [...reviewer.finders, ...(team.rules.length > 0 ? [teamRules(team.rules)] : [])];
  const title = await maskSecrets('title', change.title);
  const context: FinderContext = { model, title, language: team.language, signal: options.signal };
  const { files, skipped } = await selectFiles(change, team.ignore, options.signal);

  const callers = await planCallers(files, change);

  const findings: Finding[] = [];
  const builtIn = finders.filter(({ usesModel }) => !usesModel);
  for (const file of files) {
    const whole = {
      ...unitOf(file, { start: 1, end: file.lines.length }),
      callers: callers.filter(({ contract }) => contract?.file === file),
    };
    for (const finder of builtIn) {
      const claims = await finder.find(whole, context);
      findings.push(...claims.map((claim) => findingOf(file, { ...claim, finder: finder.name })));
    }
    await setImmediate();
  }

  const writtenKinds = finders.flatMap(({ needs }) => needs ?? []);
  const passages = files.length > 0 ? await loadPassages(writtenKinds, team, change.readTarget) : [];
  const withModel = finders.filter(
    ({ usesModel, needs }) => usesModel && (!needs || passages.some(({ kind }) => kind === needs)),
  );
  const guidanceFor = passages.length > 0 ? guidanceFrom(passages) : undefined;
  const planned = withModel.length > 0 ? await planUnits(files, change, callers) : [];
  const units = planned.map((unit) => ({ ...unit, guidance: guidanceFor?.(unit) }));
  const pass = await runModelPass(units, withModel, context, { ...options, tokenBudget });
  findings.push(
    ...oncePerWrittenRule(pass.done.flatMap(({ unit, claims }) => claims.map((claim) => findingOf(unit.file, claim)))),
  );
  const unfinished = new Map(pass.left.map(({ unit, reason }) => [unit.file.path, reason]));
  const partial: string[] = [];
  for (const { path } of files.filter((file) => file.partial)) {
    const refusal = change.refusalOf?.(path);
    if (refusal) unfinished.set(path, refusal);
    else partial.push(path);
  }
  for (const [path, reason] of unfinished) skipped.push({ path, reason, intended: false });

  const active = withModel.filter(({ name }) => !(name in pass.memory.off));
  const ran = active.filter((finder) => pass.done.some(({ unit }) => finder.reads?.(unit) ?? true));
  return {
    complete: skipped.every(({ intended }) => intended),
    ...withhold(findings, team, options.muted),
    skipped,
    reviewedFiles: files.filter(({ path }) => !unfinished.has(path)).length,
    model: pass.memory.models.join(' and ') || model.name,
    finders: [...builtIn, ...ran].map(({ name }) => name),
    notices: [
      ...partialNotices(partial),
      ...noticesOf(pass, active, withModel.length > 0 ? files.filter(isDataFile) : []),
    ],
    partial,
    teamProblem: team.problem,
    teamFile: team.file,
    isRuleLost: team.isRuleLost,
    files,
    usage: pass.usage,
    dropped: pass.dropped,
    memory: pass.memory,
    fault: pass.fault,
  };
}

function findingOf(file: SourceFile, { removedIndex, ...claim }: NamedClaim): Finding {
  const removed = removedIndex === undefined ? undefined : file.removed.get(claim.line)?.[removedIndex];
  return {
    ...claim,
    path: file.path,
    oldLine: removed?.oldLine,
    code: removed?.text ?? file.lines[claim.line - 1] ?? '',
    replacement: !removed && isSafeToApply(file, claim) ? claim.replacement : undefined,
    alsoBy: [],
  };
}

/** In each file. An import, a field and its use are one breach, in three units. */
function oncePerWrittenRule(findings: readonly Finding[]): Finding[] {
  const isRepeat = ({ finder, kind, path }: Finding, index: number): boolean =>
    ['instructions', 'guidelines'].includes(finder) &&
    findings.findIndex((other) => other.kind === kind && other.path === path) < index;
  return findings.filter((finding, index) => !isRepeat(finding, index));
}

function noticesOf({ memory, done }: ModelPass, active: readonly Finder[], data: readonly SourceFile[]): string[] {
  const notices = Object.entries(memory.off).map(([name, reason]) => `The ${name} finder is off. ${reason}`);
  const passedOver = done.filter(({ unit }) => !active.some((finder) => finder.reads?.(unit) ?? true));
  const unread = new Set([...data, ...passedOver.map(({ unit }) => unit.file)]);
  return unread.size > 0
    ? [...notices, `${count(unread.size, 'file')} had only the checks that need no model.`]
    : notices;
}
