import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { compareTexts, type FileDiff } from '../diff/hunks.js';
import type { Change } from '../repository/change.js';
import { type Repository, someFiles } from '../repository/repository.js';

const defectSchema = z.object({
  path: z.string(),
  start: z.int().min(1),
  end: z.int().min(1),
  what: z.string().default(''),
});

const caseSchema = z
  .object({
    id: z.string().min(1),
    kind: z.string().default('other'),
    pair: z.string().nullish(),
    quick: z.boolean().default(false),
    title: z.string().default(''),
    files: z
      .array(z.object({ path: z.string().min(1), before: z.string().nullable(), after: z.string().nullable() }))
      .min(1),
    defects: z.array(defectSchema),
  })
  .refine(({ files, defects }) => defects.every((defect) => files.some(({ path }) => path === defect.path)), {
    path: ['defects'],
    error: 'a defect names a path that is not among the files',
  });

export type LabelledCase = z.infer<typeof caseSchema>;
export type Defect = z.infer<typeof defectSchema>;

const FORMAT = 'Each line is one case in JSON; docs/quality.md gives the format.';

export async function readCases(path: string): Promise<LabelledCase[]> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UsageError(`Cannot read the cases: ${messageOf(error)}`);
  });
  const cases = new Map<string, LabelledCase>();
  for (const [index, line] of decodeText(bytes).split('\n').entries()) {
    if (line.trim() === '') continue;
    const where = `${path}, line ${index + 1}`;
    const labelled = parseCase(line, where);
    if (cases.has(labelled.id))
      throw new UsageError(`${where}: the id "${labelled.id}" is used twice. Give each case its own.`);
    cases.set(labelled.id, labelled);
  }
  if (cases.size === 0) throw new UsageError(`${path} holds no case. ${FORMAT}`);
  return [...cases.values()];
}

function parseCase(line: string, where: string): LabelledCase {
  try {
    return caseSchema.parse(JSON.parse(line));
  } catch (error) {
    const problem =
      error instanceof z.ZodError
        ? error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')
        : 'not JSON';
    throw new UsageError(`${where}: ${problem}. ${FORMAT}`);
  }
}

/** Holds nothing of the labels. */
export function changeOfCase({ title, files }: LabelledCase): Change {
  const readBefore: Repository['read'] = async (wanted) =>
    files.find(({ path }) => path === wanted)?.before ?? undefined;
  return {
    title,
    files: files
      .filter(({ before, after }) => before !== after)
      .map(({ path, before, after }): FileDiff => {
        const hunks = compareTexts(before ?? '', after ?? '');
        const status = after === null ? 'deleted' : before === null ? 'added' : 'modified';
        return { path, oldPath: path, status, hunks: hunks ?? [], opaque: hunks ? undefined : 'too-large' };
      }),
    head: someFiles(async (wanted) => files.find(({ path }) => path === wanted)?.after ?? undefined),
    base: someFiles(readBefore),
    readTarget: readBefore,
  };
}
