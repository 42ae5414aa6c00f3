import { maskSecrets } from '../code/secret-scan.js';
import type { Question } from './question.js';

const MAX_QUESTION_LENGTH = 1000;
const MAX_THREAD_LENGTH = 1400;
const MAX_MESSAGE_LENGTH = 450;

/** With its secrets masked, and short enough for the smallest context that the settings allow. */
export async function fitQuestion(question: Question): Promise<Question> {
  // Masked first: a secret that is cut is no longer recognised.
  const fitted = async (text: string, length: number): Promise<string> =>
    (await maskSecrets('comment', text)).slice(0, length);
  const [first, ...later] = question.earlier;
  const earlier: Question['earlier'] = [];
  let room = MAX_THREAD_LENGTH;
  // The first message says what the thread is about, so the oldest after it give way.
  for (const { isBot, text: whole } of first ? [first, ...later.toReversed()] : []) {
    const text = await fitted(whole, MAX_MESSAGE_LENGTH);
    room -= text.length;
    if (room < 0) break;
    earlier.splice(1, 0, { isBot, text });
  }
  return { ...question, text: await fitted(question.text, MAX_QUESTION_LENGTH), earlier };
}
