import type { MergeRequest, StandIn, User } from '../../src/stand-in/stand-in.js';
import { isReviewed, summariesOf } from '../support/summaries.js';
import type { Story } from './story.js';
import { defectThreadsOf } from './threads.js';

export const PROBLEM_KINDS = ['lost', 'doubled', 'stale', 'forbidden'] as const;

export interface Problem {
  kind: (typeof PROBLEM_KINDS)[number];
  what: string;
}

/** What is known of a merge request without asking the bot. */
export type Planted = Pick<Story, 'mr' | 'label' | 'defects' | 'commands' | 'askedHead'>;

/** Holds the stand-in's state against what was planted. It reads no queue, log or marker. */
export function judge(gitlab: StandIn, bot: User, stories: readonly Planted[]): Problem[] {
  const problems = stories.flatMap((story) =>
    [...summaryProblems(story), ...threadProblems(story, bot), ...commandProblems(story, bot)].map(
      ({ kind, what }) => ({ kind, what: `${story.label}: ${what}` }),
    ),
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

function receiptsOn({ emoji }: MergeRequest, noteId: number, bot: User): number {
  return emoji.filter(({ awardable_id, user }) => awardable_id === noteId && user.id === bot.id).length;
}
