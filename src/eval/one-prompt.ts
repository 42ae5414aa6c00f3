import { z } from 'zod';
import { listingOf, quotedLines } from '../code/quotes.js';
import { maskSecrets } from '../code/secret-scan.js';
import type { Model, Usage } from '../model/model.js';
import type { Change } from '../repository/change.js';

const text = z.string().max(400);
const answerSchema = z.object({ findings: z.array(z.object({ code: text, problem: text, suggestion: text })).max(3) });

const INSTRUCTIONS = `You are a code reviewer. Review this diff for bugs.
Answer in JSON with a list "findings". Each has the faulty line as "code", the "problem" and a "suggestion".`;

/** The yardstick: the whole diff in one prompt, and every answer a thread. Line 0 stands for a quote that fits no line. */
export async function onePromptReview(
  change: Change,
  model: Model,
): Promise<{ threads: { path: string; line: number; title: string }[]; usage: Usage }> {
  const diff = change.files
    .map(({ path, hunks }) => `File: ${path}\n${hunks.map(listingOf).join('\n...\n')}`)
    .join('\n\n');
  const input = await maskSecrets('diff', `Title: ${change.title}\n\n${diff}`);
  const { value, usage } = await model.answer({
    instructions: INSTRUCTIONS,
    input,
    schema: answerSchema,
    maxTokens: 1200,
  });
  const threads = value.findings.map(({ code, problem }) => {
    const places = change.files.flatMap(({ path, hunks }) =>
      quotedLines(hunks.flat(), code).map(({ newLine }) => ({ path, line: newLine })),
    );
    return { ...(places[0] ?? { path: '', line: 0 }), title: problem };
  });
  return { threads, usage };
}
