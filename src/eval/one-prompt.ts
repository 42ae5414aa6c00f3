import { z } from 'zod';
import { listingOf } from '../code/quotes.js';
import { maskSecrets } from '../code/secret-scan.js';
import type { ListedLine } from '../code/units/unit.js';
import type { Model, Usage } from '../model/model.js';
import type { Change } from '../repository/change.js';

const INSTRUCTIONS = `You review a diff for defects: code that will crash, give a wrong result, leak or be exploitable.
Most changes are correct. Style, naming, comments and missing tests are not defects.
Answer in JSON, with a list "findings" that is empty when the change is correct.
Each has the "file", the number of the faulty "line", and the "problem" in one sentence.`;

/** The yardstick: the whole diff in one prompt that asks for as few words as will do, and every answer a thread. */
export async function onePromptReview(
  change: Change,
  model: Model,
): Promise<{ threads: { path: string; line: number; title: string }[]; usage: Usage }> {
  const diff = change.files
    .map(({ path, hunks }) => `File: ${path}\n${hunks.map((hunk) => hunk.map(numbered).join('\n')).join('\n...\n')}`)
    .join('\n\n');
  const finding = z.object({
    file: z.enum(change.files.map(({ path }) => path)),
    line: z.int().min(1),
    problem: z.string().max(300),
  });
  const { value, usage } = await model.answer({
    instructions: INSTRUCTIONS,
    input: await maskSecrets('diff', `Title: ${change.title}\n\n${diff}`),
    schema: z.object({ findings: z.array(finding).max(3) }),
    maxTokens: 600,
  });
  return { threads: value.findings.map(({ file, line, problem }) => ({ path: file, line, title: problem })), usage };
}

function numbered(line: ListedLine): string {
  return `${line.kind === 'removed' ? '' : line.newLine} ${listingOf([line])}`;
}
