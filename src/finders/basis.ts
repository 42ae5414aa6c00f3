import { z } from 'zod';
import { shortHash } from '../code/short-hash.js';
import type { SourceFile } from '../code/source-file.js';
import { squeeze, wordsIn } from '../code/syntax/lexemes.js';

/** What a model's claim rests on, away from its own line. A push that alters it may have fixed the defect. */
export const basisSchema = z.object({
  /** Those that the claim is about. */
  names: z.array(z.string()),
  /** The files that it cites. */
  paths: z.array(z.string()),
  /** A hash of the changed lines that hold such a name or are in such a file. A rebase leaves it alone. */
  changes: z.string(),
});
export type Basis = z.infer<typeof basisSchema>;

export function basisOf(files: readonly SourceFile[], names: string[], paths: string[]): Basis {
  const related = files.flatMap(({ path, diff }) =>
    diff.hunks
      .flat()
      .filter(({ kind }) => kind !== 'unchanged')
      .filter(({ text }) => paths.includes(path) || wordsIn(text).some((word) => names.includes(word)))
      .map(({ kind, text }) => kind + squeeze(text)),
  );
  return { names, paths, changes: shortHash(related.sort()) };
}

export function hasShifted({ names, paths, changes }: Basis, files: readonly SourceFile[]): boolean {
  return basisOf(files, names, paths).changes !== changes;
}

/** Whether two claims are mostly about the same names. */
export function areAlike(a: Basis, b: Basis): boolean {
  const shared = a.names.filter((name) => b.names.includes(name)).length;
  return shared > 0 && 2 * shared >= Math.max(a.names.length, b.names.length);
}
