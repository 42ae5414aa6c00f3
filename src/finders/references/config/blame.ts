import { posix } from 'node:path';
import type { SourceFile } from '../../../code/source-file.js';
import { literally } from '../../../code/words.js';
import { type Anchor, onFile, removedIn } from '../../anchors.js';
import type { Subject } from '../../finder.js';
import type { Problem } from './problem.js';

/** The changed line that brought a problem in, and whether it did so by taking a definition or a file away. */
export function blame(problem: Problem, subject: Subject): { cause: Anchor; wasRemoved: boolean } | undefined {
  const removal = removedFile(problem, subject) ?? removedDefinition(problem, subject);
  if (problem.needsRemoval && !removal) return undefined;
  const cause =
    addedLine(problem, subject) ?? removal ?? (problem.isNearby ? nearestEdit(problem, subject) : undefined);
  return cause && { cause, wasRemoved: removal !== undefined };
}

function addedLine({ at, other }: Problem, { files }: Subject): Anchor | undefined {
  for (const { path, line } of other ? [at, other] : [at]) {
    const file = files.find((each) => each.path === path && each.added.has(line));
    if (file) return { file, line };
  }
  return undefined;
}

function removedFile({ missing = [] }: Problem, { files, deleted }: Subject): Anchor | undefined {
  const paths = missing.map((path) => posix.normalize(path).replace(/\/$/, ''));
  const file = [...deleted, ...files].find(({ diff: { oldPath } }) =>
    paths.some((path) => oldPath === path || oldPath.startsWith(`${path}/`)),
  );
  return file && onFile(file);
}

function removedDefinition({ name, definedIn = [] }: Problem, { files, deleted }: Subject): Anchor | undefined {
  const word = `["']?${literally(name)}["']?`;
  const asKey = new RegExp(`^\\s*${word}\\s*:|\\b(id|name):\\s*${word}\\s*(#|$)|\\sAS\\s+${word}\\s*$`, 'i');
  const asItem = new RegExp(`(^\\s*-|[[,]|needs:)\\s*${word}\\s*([,\\]#]|$)`);
  const candidates = [...files, ...deleted].filter(
    ({ diff: { oldPath } }) => definedIn.includes(oldPath) || definedIn.includes(`${posix.dirname(oldPath)}/`),
  );
  return [asKey, asItem].flatMap((pattern) => candidates.flatMap((file) => removedIn(file, pattern) ?? []))[0];
}

function nearestEdit({ at }: Problem, { files }: Subject): Anchor | undefined {
  const file = files.find(({ path }) => path === at.path);
  // A slip comes before the place where the parser stops.
  const distance = ({ line }: Anchor): number => (line <= at.line ? at.line - line : 3 * (line - at.line));
  return file && editsOf(file).sort((a, b) => distance(a) - distance(b))[0];
}

function editsOf(file: SourceFile): Anchor[] {
  return [
    ...[...file.added].map((line) => ({ file, line })),
    ...[...file.removed.keys()].map((line) => ({ file, line, removedIndex: 0 })),
  ];
}
