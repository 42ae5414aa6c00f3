import type { FileDiff } from '../diff/hunks.js';
import type { LogError } from './errors.js';

export function changedLineFor(
  error: LogError,
  files: readonly Pick<FileDiff, 'path' | 'hunks'>[],
): { path: string; line: number } | undefined {
  return error.places
    .map(({ path, line }) => ({ path: path.replace(/^\/builds\/[^/]+\/[^/]+\/|^\.\//, ''), line }))
    .find(({ path, line }) =>
      files
        .find((file) => file.path === path)
        ?.hunks.some((hunk) => hunk.some(({ kind, newLine }) => kind === 'added' && newLine === line)),
    );
}
