import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Answer, Citation } from '../../src/answer/question.js';

const evidenceSchema = z.union([
  z.object({ path: z.string(), start: z.int(), end: z.int() }),
  z.object({ issue: z.int() }),
  z.object({ description: z.literal(true) }),
]);

const questionSchema = z.object({
  id: z.string(),
  text: z.string(),
  at: z.object({ path: z.string(), line: z.int() }).optional(),
  earlier: z.array(z.object({ isBot: z.boolean(), text: z.string() })).default([]),
  /** Null where the project does not hold the answer. */
  answer: z.string().nullable(),
  /** Regular expressions, all of which a right answer matches. */
  mustSay: z.array(z.string()),
  evidence: z.array(evidenceSchema),
});
export type KnownQuestion = z.infer<typeof questionSchema>;

const caseSchema = z.object({
  id: z.string(),
  title: z.string(),
  description: z.string(),
  issues: z.array(z.object({ iid: z.int(), title: z.string(), description: z.string() })),
  files: z.array(z.object({ path: z.string(), before: z.string().nullable(), after: z.string().nullable() })),
  questions: z.array(questionSchema),
});
export type QuestionCase = z.infer<typeof caseSchema>;

export async function readQuestionCases(path: string): Promise<QuestionCase[]> {
  const lines = (await readFile(path, 'utf8')).split('\n').filter((line) => line.trim() !== '');
  return lines.map((line) => caseSchema.parse(JSON.parse(line)));
}

export const GRADES = [
  'right',
  'right, citing other lines',
  'wrong',
  'declined',
  'rightly declined',
  'made up',
] as const;

export function gradeOf(known: KnownQuestion, answer: Answer): (typeof GRADES)[number] {
  if (known.answer === null) return answer.kind === 'answered' ? 'made up' : 'rightly declined';
  if (answer.kind !== 'answered') return 'declined';
  if (!known.mustSay.every((pattern) => new RegExp(pattern, 'i').test(answer.text))) return 'wrong';
  return answer.citations.some((citation) => isEvidence(citation, known)) ? 'right' : 'right, citing other lines';
}

function isEvidence({ origin, line }: Citation, { evidence }: KnownQuestion): boolean {
  return evidence.some((place) => {
    if ('issue' in place) return origin.kind === 'issue' && origin.iid === place.issue;
    if ('description' in place) return origin.kind === 'description';
    return (
      origin.kind === 'file' && origin.path === place.path && place.start <= line.number && line.number <= place.end
    );
  });
}
