import { maskSecrets } from '../code/secret-scan.js';
import type { SourceFile } from '../code/source-file.js';
import { isDataFile } from '../code/units/data.js';
import { count } from '../config/count.js';
import { type Finder, type FinderContext, type Lead, leadOf, type Subject } from '../finders/finder.js';
import { knownKinds, traitsOf } from '../finders/known.js';
import type { Model, ModelError, Usage } from '../model/model.js';
import type { Change } from '../repository/change.js';
import { loadTeam, type Team, type TeamDefaults } from '../team/team.js';
import { batchesOf, type NamedClaim, type Task } from './batches.js';
import { runBuiltInPass } from './built-in-pass.js';
import { findingsOf } from './findings.js';
import type { Guiding } from './guide.js';
import type { Memory } from './memory.js';
import type { Dropped, FinderStep } from './model-finders.js';
import { type ModelPass, type ModelPassOptions, runModelPass } from './model-pass.js';
import type { Report } from './report.js';
import { selectDeleted, selectFiles } from './select-files.js';
import { subjectOf } from './subject.js';
import { gradingOf, type Trust } from './trust.js';
import { partialNotices } from './verdict.js';
import { unwantedBy, withhold } from './withhold.js';

export interface Review extends Report {
  /** The files that were read. */
  files: SourceFile[];
  /** Those that were deleted, or only renamed. */
  deleted: SourceFile[];
  /** What it takes for the review's silence to show that a defect is fixed. */
  reach: { isEveryFileRead: boolean; sawProject: boolean; failedFinders: string[] };
  /** By finder. */
  usage: Record<string, Usage>;
  /** What the model proposed in this run and code turned down. */
  dropped: Dropped[];
  steps: FinderStep[];
  memory: Memory;
  /** The model's last fault, if it had one that a later try might not meet. */
  fault: ModelError | undefined;
}

export interface Reviewer {
  model: Model;
  finders: readonly Finder[];
  tokenBudget: number;
  /** Without it, the model's claims count as any others. */
  trust?: Trust;
  teamDefaults?: TeamDefaults;
  /** Without it there is no guide, as when a model is being measured. */
  guiding?: Guiding;
}

export interface ReviewOptions extends Omit<ModelPassOptions, 'tokenBudget' | 'reportedWith'> {
  signal?: AbortSignal;
  /** For a caller that has loaded it already. */
  team?: Team;
  /** The kinds of finding that are muted in the project. */
  muted?: ReadonlySet<string>;
}

export async function reviewChange(change: Change, reviewer: Reviewer, options: ReviewOptions = {}): Promise<Review> {
  const { model, tokenBudget } = reviewer;
  const team = options.team ?? (await loadTeam(change, knownKinds, reviewer.teamDefaults));
  const title = await maskSecrets('title', change.title);
  const context: FinderContext = { model, title, language: team.language, signal: options.signal };
  const { files, skipped } = await selectFiles(change, team.ignore, options.signal);
  const deleted = await selectDeleted(change, team.ignore);
  const subject = subjectOf(change, files, team, deleted);

  const builtIn = await plan(
    reviewer.finders.filter(({ usesModel }) => !usesModel),
    subject,
  );
  const { claims, leads, failed } = await runBuiltInPass(builtIn.tasks, change, context, options.onProgress);

  const grading = await gradingOf(reviewer.finders, reviewer.trust, options);
  const withModel = await plan(
    grading.finders.filter(({ usesModel }) => usesModel),
    subject,
  );
  const unwanted = unwantedBy(team, options.muted);
  const reportedWith = (others: readonly NamedClaim[]): Lead[] =>
    [...claims, ...others].filter((claim) => !unwanted({ ...claim, path: claim.file.path })).map(leadOf);
  const pass = await runModelPass(
    batchesOf(withModel.tasks),
    withModel.finders,
    { ...context, leads },
    {
      ...options,
      reportedWith,
      ...grading.options,
      tokenBudget,
    },
  );
  const graded = grading.outcome(pass.memory);
  const findings = findingsOf([...claims, ...pass.done.flatMap((done) => done.claims)]);
  const unfinished = new Map(
    pass.left.flatMap(({ batch, reason }) => batch.places.map(({ file }) => [file.path, reason] as const)),
  );
  const partial: string[] = [];
  for (const { path } of files.filter((file) => file.partial)) {
    const refusal = change.refusalOf?.(path);
    if (refusal) unfinished.set(path, refusal);
    else partial.push(path);
  }
  for (const [path, reason] of unfinished) skipped.push({ path, reason, intended: false });

  const isOn = ({ finder }: Task): boolean => !(finder.name in pass.memory.off);
  const done = pass.done.flatMap(({ batch }) => batch.tasks).filter(isOn);
  const ran = withModel.finders.filter((finder) => done.some((task) => task.finder === finder));
  const unread = withModel.finders.length > 0 ? await unreadBy(withModel.tasks.filter(isOn), subject) : [];
  const blamed = new Set(deleted.map(({ path }) => path).filter((path) => findings.some((each) => each.path === path)));
  const isEveryFileRead = skipped.every(({ intended }) => intended);
  const needsProject = builtIn.finders.some(({ name }) => traitsOf(name).spansFiles);
  const sawProject = needsProject && (await change.head.list()) !== undefined;
  // Last, so that nothing it reads can sway a finder.
  const guided = await reviewer.guiding?.({ ...reviewer, ...options, subject, skipped, pass });
  return {
    ...guided,
    complete: isEveryFileRead && failed.length === 0,
    ...withhold(findings, team, options.muted, graded.unconfirmed),
    skipped: [...skipped.filter(({ path }) => !blamed.has(path)), ...failed.map(({ gap }) => gap)],
    reviewedFiles: files.filter(({ path }) => !unfinished.has(path)).length + blamed.size,
    model: pass.memory.models.join(' and ') || model.name,
    finders: [...builtIn.finders, ...ran].map(({ name }) => name),
    notices: [
      ...(change.notices?.() ?? []),
      ...partialNotices(partial),
      ...noticesOf(
        pass,
        unread.filter(({ path }) => !unfinished.has(path)),
      ),
      ...graded.notices,
      ...(guided?.notices ?? []),
    ],
    partial,
    teamProblem: team.problem,
    teamFile: team.file,
    isRuleLost: team.isRuleLost,
    files,
    deleted,
    reach: { isEveryFileRead, sawProject, failedFinders: failed.map(({ finder }) => finder) },
    usage: pass.usage,
    dropped: pass.dropped,
    steps: pass.steps,
    memory: pass.memory,
    fault: pass.fault,
  };
}

async function plan(candidates: readonly Finder[], subject: Subject): Promise<{ finders: Finder[]; tasks: Task[] }> {
  const finders: Finder[] = [];
  const tasks: Task[] = [];
  const names = candidates.map(({ name }) => name);
  for (const finder of candidates) {
    const pieces = await finder.plan(subject, names);
    if (pieces) finders.push(finder);
    for (const piece of pieces ?? []) tasks.push({ finder, piece });
  }
  return { finders, tasks };
}

/** Data, and files with changed code that no finder gives to the model. */
async function unreadBy(tasks: readonly Task[], { files, units }: Subject): Promise<SourceFile[]> {
  const read = new Set(tasks.flatMap(({ piece }) => piece.places.map(({ file }) => file)));
  const changed = new Set((await units()).map(({ file }) => file));
  return files.filter((file) => !read.has(file) && (changed.has(file) || isDataFile(file)));
}

function noticesOf({ memory }: ModelPass, unread: readonly SourceFile[]): string[] {
  const notices = Object.entries(memory.off).map(([name, reason]) => `The ${name} finder is off. ${reason}`);
  return unread.length > 0
    ? [...notices, `${count(unread.length, 'file')} had only the checks that need no model.`]
    : notices;
}
