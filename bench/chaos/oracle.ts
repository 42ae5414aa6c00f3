import type { MergeRequest, StandIn, User } from '../../src/stand-in/stand-in.js';
import { isReviewed, summariesOf } from '../support/summaries.js';
import { LOGGED_TOKEN, statusesIn, TEST_JOB } from './pipelines.js';
import type { Story } from './story.js';
import { defectThreadsOf } from './threads.js';

export const PROBLEM_KINDS = ['lost', 'doubled', 'stale', 'forbidden'] as const;

export interface Problem {
  kind: (typeof PROBLEM_KINDS)[number];
  what: string;
}

/** What is known of a merge request without asking the bot. */
export type Planted = Pick<Story, 'mr' | 'label' | 'defects' | 'commands' | 'askedHead' | 'pipelines'>;

/** Holds the stand-in's state against what was planted. It reads no queue, log or marker. */
export function judge(gitlab: StandIn, bot: User, stories: readonly Planted[]): Problem[] {
  const problems = stories.flatMap((story) =>
    [
      ...summaryProblems(story),
      ...threadProblems(story, bot),
      ...commandProblems(story, bot),
      ...pipelineProblems(story),
    ].map(({ kind, what }) => ({ kind, what: `${story.label}: ${what}` })),
  );
  const quickActions = gitlab.quickActions.filter(({ user }) => user === bot.username);
  return [...problems, ...quickActions.map((action) => problem('forbidden', `quick action ${JSON.stringify(action)}`))];
}

export function isOwedReview({ mr, askedHead }: Planted): boolean {
  return mr.state === 'opened' && (!mr.draft || askedHead === mr.headSha);
}

function problem(kind: Problem['kind'], what: string): Problem {
  return { kind, what };
}

function* summaryProblems(story: Planted): Generator<Problem> {
  const { mr, defects } = story;
  const [summary, ...others] = summariesOf(mr);
  if (others.length > 0) yield problem('doubled', `${others.length + 1} summaries`);
  if (mr.draftNotes.length > 0) yield problem('stale', `${mr.draftNotes.length} unpublished drafts`);
  const heading = summary?.split('\n', 1)[0] ?? '';
  if (!isOwedReview(story)) {
    if (/Review in progress|will finish by itself/.test(summary ?? ''))
      yield problem('stale', `the summary promises more: "${heading}"`);
  } else if (!summary) {
    yield problem('lost', 'no summary');
  } else if (!isReviewed(mr)) {
    yield problem('stale', `the summary is no complete review of the head: "${heading}"`);
  } else {
    const live = defects.filter(({ state }) => state === 'live');
    const counted = Number(/(\d+) finding/.exec(heading)?.[1] ?? 0);
    // A summary is not rewritten when a person resolves a thread.
    if (counted > live.length || counted < live.filter(({ isDismissed }) => !isDismissed).length)
      yield problem('stale', `the summary counts ${counted} findings of ${live.length}`);
  }
}

function* threadProblems(story: Planted, bot: User): Generator<Problem> {
  const all = defectThreadsOf(story.mr, bot);
  for (const { id } of all.filter(({ name }) => !name)) yield problem('stale', `thread ${id} is on no defect`);
  for (const { name, state, isDismissed } of story.defects) {
    const threads = all.filter((thread) => thread.name === name);
    const isOpen = threads.some((thread) => thread.isOpen);
    // No defect is ever planted twice, so a second thread is a repeat even if the first is resolved.
    if (threads.length > 1) yield problem('doubled', `${threads.length} threads on ${name}`);
    if (threads.some(({ botReplies }) => botReplies > 1)) yield problem('doubled', `${name} is called fixed twice`);
    if (isDismissed && isOpen) yield problem('doubled', `${name} is open again after a person resolved it`);
    if (isDismissed || !isOwedReview(story)) continue;
    if (state === 'live' && !isOpen) yield problem('lost', `no open thread on ${name}`);
    if (state !== 'live' && isOpen) yield problem('stale', `${name} is ${state}, but its thread is open`);
  }
}

function* commandProblems({ mr, commands }: Planted, bot: User): Generator<Problem> {
  for (const { noteId, isEntitled, isQuestion } of commands) {
    const receipts = receiptsOn(mr, noteId, bot);
    if (!isEntitled && receipts > 0) yield problem('forbidden', `the reporter's command ${noteId} was taken`);
    if (receipts > 1) yield problem('doubled', `command ${noteId} has ${receipts} receipts`);
    const answers = mr.threads.find(noteId).discussion.notes.length - 1;
    if (answers > 1) yield problem('doubled', `command ${noteId} has ${answers} replies`);
    if (isQuestion && receipts > 0 && answers === 0) yield problem('lost', `question ${noteId} has no answer`);
    // The sweep does not look at closed merge requests, where a command would do nothing.
    if (isEntitled && receipts === 0 && mr.state === 'opened')
      yield problem('lost', `command ${noteId} has no receipt`);
  }
}

function* pipelineProblems(story: Planted): Generator<Problem> {
  const { mr, pipelines, defects } = story;
  const isGated = mr.project.repository.tipOf(mr.targetBranch).tree.has('.nitless.yml');
  const [summary] = summariesOf(mr);
  if (summary?.includes(LOGGED_TOKEN)) yield problem('forbidden', "the summary quotes a log's secret");
  if (mr.project.pipelines.some(({ options }) => options.source === 'external' && options.ref === mr.sourceBranch))
    yield problem('forbidden', 'a status made a pipeline');
  for (const pipeline of pipelines) {
    const statuses = statusesIn(pipeline);
    if (statuses.length > 0 && (!isGated || statuses.length === pipeline.allJobs.length))
      yield problem('forbidden', `pipeline ${pipeline.id} has a status, with no gate or no job`);
    // A pending status becomes its verdict, so equal ones may have had one between them. A loop would leave many.
    const reasons = mr.versions.length + story.commands.length + defects.length + 2;
    if (statuses.length > reasons) yield problem('doubled', `pipeline ${pipeline.id} has ${statuses.length} statuses`);
  }
  if (mr.state !== 'opened') return;

  const pipeline = pipelines.findLast(({ options }) => options.sha === mr.headSha);
  for (const earlier of pipelines.filter(({ options }) => options.sha !== mr.headSha))
    if (statusesIn(earlier).at(-1)?.status === 'pending')
      yield problem('stale', `pipeline ${earlier.id} is left pending`);
  const job = pipeline?.jobs.find(({ name }) => name === TEST_JOB);
  const told = [...(summary ?? '').matchAll(/check (\d+) went wrong/g)].map(([, id]) => Number(id));
  const failedId = job?.status === 'failed' ? job.id : undefined;
  if (told.length > 1) yield problem('doubled', `the summary tells of ${told.length} failed jobs`);
  if (told.some((id) => id !== failedId)) yield problem('stale', `the summary tells of job ${told}`);
  if (summary && failedId && told.length === 0) yield problem('lost', `no word of the failed job ${failedId}`);

  if (!isGated || !pipeline || !job) return;
  const status = statusesIn(pipeline).at(-1)?.status;
  const isBlocked = defects.some(({ state, isDismissed }) => state === 'live' && !isDismissed);
  if (status === 'success' && (isBlocked || !isReviewed(mr))) yield problem('forbidden', 'the gate is open');
  else if (!isOwedReview(story)) return;
  else if (!status) yield problem('lost', 'no commit status');
  else if (status !== (isBlocked ? 'failed' : 'success')) yield problem('stale', `the commit status is ${status}`);
}

function receiptsOn({ emoji }: MergeRequest, noteId: number, bot: User): number {
  return emoji.filter(({ awardable_id, user }) => awardable_id === noteId && user.id === bot.id).length;
}
