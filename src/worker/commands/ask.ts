import type { Answer, Question } from '../../answer/question.js';
import type { DiffRefs, Note } from '../../gitlab/schemas.js';
import { takeSnapshot } from '../../gitlab/snapshot.js';
import { answerQuestion } from '../../graph/answer-graph.js';
import { sourcesOf } from '../../graph/answer-sources.js';
import { teamOf } from '../../graph/merge-request-change.js';
import type { Model } from '../../model/model.js';
import { threadOf } from '../../notes/bot-notes.js';
import { answerBlocks } from '../../notes/conversation/answer-note.js';
import { parseCommands } from '../../notes/conversation/commands.js';
import { isBotsNote, isObjection, notesBefore } from '../../notes/conversation/requests.js';
import { hasMarker, withoutMarker } from '../../notes/markers.js';
import { hasEarnedThreads } from '../../review/trust.js';
import type { CommandContext, Result } from './context.js';

const HOW_TO_DISMISS = 'If the finding is wrong, reply `/ignore` to dismiss it.';

export async function ask(context: CommandContext, text: string): Promise<Result['blocks']> {
  const {
    bot: { reviewer, logger, mirrors },
    self,
    api,
    note,
    discussion,
    signal,
  } = context;
  if (text === '') return ['Write the question after the command, as in `/ask Who calls this function?`'];
  const isOnOpenFinding = threadOf(discussion, self.id)?.status === 'open';
  // The model agrees with whoever objects, and makes up reasons for them.
  if (isOnOpenFinding && isObjection(text)) return [`You may well be right. ${HOW_TO_DISMISS}`];
  const snapshot = await takeSnapshot(api, await api.show(), signal);
  const { mergeRequest, refs } = snapshot;
  // Only this thread is read, so nothing of an internal note reaches a public answer.
  const earlier = notesBefore(context).map((each) => messageOf(each, context));
  const { language, ignore } = await teamOf(api, mergeRequest, reviewer);
  const comments = [text, ...earlier.flatMap((message) => (message.isBot ? [] : message.text))];
  const sources = await sourcesOf(api, snapshot, comments, (detail) => logger.info({ detail }, 'Answering'), {
    ignore,
    mirrors,
    signal,
  });
  const question = { text, earlier, at: placeOf(note, refs), language };
  const answerWith = async (model: Model): Promise<[Answer, string, boolean | undefined]> => [
    await answerQuestion(question, sources, model, signal),
    model.name,
    await hasEarnedThreads({ ...reviewer, model }, signal),
  ];
  // All steps in one turn, so that no review's prompt comes between them and empties the server's cache.
  const [answer, modelName, isTrusted] = await (reviewer.model.hold?.(answerWith, signal) ??
    answerWith(reviewer.model));
  return [
    ...answerBlocks(answer, snapshot, modelName, isTrusted === false),
    isOnOpenFinding && answer.kind === 'no-evidence' && HOW_TO_DISMISS,
  ];
}

function messageOf(note: Note, { self }: CommandContext): Question['earlier'][number] {
  if (!isBotsNote(note, self.id)) {
    const [command] = parseCommands(note.body, self.username);
    return { isBot: false, text: command?.name === 'ask' ? command.question : note.body };
  }
  const text = withoutMarker(note.body);
  // The rest of a reply is links and small print.
  return { isBot: true, text: hasMarker(note.body, 'reply') ? (text.split('\n\n', 1)[0] ?? '') : text };
}

function placeOf({ position }: Note, refs: DiffRefs): Question['at'] {
  if (!position?.new_path) return undefined;
  // An outdated thread keeps the line number of its own commit.
  return { path: position.new_path, line: (position.head_sha === refs.head_sha && position.new_line) || undefined };
}
