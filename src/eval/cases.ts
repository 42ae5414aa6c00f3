import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { compareTexts, type FileDiff } from '../diff/hunks.js';
import type { Change } from '../repository/change.js';
import { filesInMemory, type Repository } from '../repository/repository.js';

const defectSchema = z.object({
  path: z.string(),
  start: z.int().min(1),
  end: z.int().min(1),
  what: z.string().default(''),
});

const labelsSchema = z.object({
  id: z.string().min(1),
  kind: z.string().default('other'),
  pair: z.string().nullish(),
  quick: z.boolean().default(false),
});

const writtenSchema = labelsSchema
  .extend({
    title: z.string().default(''),
    /** The files are the whole project, so what is not among them does not exist. */
    whole: z.boolean().optional(),
    files: z
      .array(z.object({ path: z.string().min(1), before: z.string().nullable(), after: z.string().nullable() }))
      .min(1),
    defects: z.array(defectSchema),
  })
  .refine(({ files, defects }) => defects.every((defect) => files.some(({ path }) => path === defect.path)), {
    path: ['defects'],
    error: 'a defect names a path that is not among the files',
  });

const hash = z.string().regex(/^[0-9a-f]{7,64}$/i, 'must be the hash of a commit');

/** A pointer's own title is left out: whoever wrote it knew the defect. */
const pointerSchema = labelsSchema
  .partial({ id: true })
  .extend({
    repo: z.string().min(1).nullish(),
    commit: hash,
    parent: hash.nullish(),
    fix: hash.nullish(),
    defects: z.array(defectSchema).default([]),
  })
  .transform((pointer) => ({ ...pointer, id: pointer.id ?? pointer.commit.slice(0, 12) }));

export type WrittenCase = z.infer<typeof writtenSchema>;
export type Pointer = z.infer<typeof pointerSchema>;
/** A change with its known defects: written out in full, or a pointer to a commit. */
export type LabelledCase = WrittenCase | Pointer;
export type Defect = z.infer<typeof defectSchema>;

const FORMAT = 'Give one case in JSON on each line, or {"cases": [...]}; docs/quality.md has the format.';

export function isPointer(labelled: LabelledCase): labelled is Pointer {
  return 'commit' in labelled;
}

export async function readCases(...paths: string[]): Promise<LabelledCase[]> {
  const cases = new Map<string, LabelledCase>();
  for (const path of paths) {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw new UsageError(`Cannot read the cases: ${messageOf(error)}`);
    });
    const entries = entriesOf(decodeText(bytes));
    if (entries.length === 0) throw new UsageError(`${path} holds no case. ${FORMAT}`);
    for (const [place, entry] of entries) {
      const where = `${path}, ${place}`;
      const labelled = parseCase(entry, where);
      if (cases.has(labelled.id))
        throw new UsageError(`${where}: the id "${labelled.id}" is used twice. Give each case its own.`);
      cases.set(labelled.id, labelled);
    }
  }
  return [...cases.values()];
}

function entriesOf(text: string): [place: string, entry: unknown][] {
  const whole = jsonOf(text);
  const listed = Array.isArray(whole) ? whole : z.object({ cases: z.array(z.unknown()) }).safeParse(whole).data?.cases;
  if (listed) return listed.map((entry, index) => [`case ${index + 1}`, entry]);
  return text.split('\n').flatMap((line, index) => (line.trim() === '' ? [] : [[`line ${index + 1}`, jsonOf(line)]]));
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function parseCase(entry: unknown, where: string): LabelledCase {
  if (typeof entry !== 'object' || entry === null) throw new UsageError(`${where}: not JSON for a case. ${FORMAT}`);
  // A written case may note the commit that it was taken from.
  const written = writtenSchema.safeParse(entry);
  const { data, error } = !written.success && 'commit' in entry ? pointerSchema.safeParse(entry) : written;
  if (data) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new UsageError(`${where}: ${problems.join('; ')}. ${FORMAT}`);
}

/** Holds nothing of the labels. */
export function changeOfCase({ title, files, whole }: WrittenCase): Change {
  const filesAt = (side: 'before' | 'after'): Repository =>
    filesInMemory(new Map(files.flatMap((file) => (file[side] === null ? [] : [[file.path, file[side]]]))), whole);
  const base = filesAt('before');
  return {
    title,
    files: files
      .filter(({ before, after }) => before !== after)
      .map(({ path, before, after }): FileDiff => {
        const hunks = compareTexts(before ?? '', after ?? '');
        const status = after === null ? 'deleted' : before === null ? 'added' : 'modified';
        return { path, oldPath: path, status, hunks: hunks ?? [], opaque: hunks ? undefined : 'too-large' };
      }),
    head: filesAt('after'),
    base,
    readTarget: base.read,
  };
}
