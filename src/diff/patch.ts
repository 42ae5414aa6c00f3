import { stripVTControlCharacters } from 'node:util';
import { parsePatch, type StructuredPatch } from 'diff';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { type FileDiff, numberLines, opaqueMode } from './hunks.js';

const NO_FILE = '/dev/null';
const REMEDY = 'Make one with `git diff`, and leave it unedited.';

/** Parses the output of `git diff`, `git format-patch` or `diff -u`, also with colour codes or Windows line endings. */
export function parseUnifiedDiff(raw: string): FileDiff[] {
  if (raw.trim() === '') return [];
  const text = stripVTControlCharacters(raw)
    // Beside line feeds, a lone carriage return is content.
    .replace(raw.includes('\n') ? /\r+\n/g : /\r/g, '\n')
    .replace(/^-- \n\d+\.\d+.*\n+(?=From |$(?![\s\S]))/gm, '');
  if (/^diff --(cc|combined) /m.test(text)) {
    throw new UsageError('This is the combined diff of a merge. Compare two commits with `git diff A B`.');
  }
  let files: FileDiff[];
  try {
    files = parsePadded(text).flatMap(toFileDiff);
  } catch (error) {
    // The parser quotes the line at fault, which may hold a secret.
    const cause = messageOf(error).replace(/(invalid line) .*/s, '$1');
    throw new UsageError(`The diff is damaged or cut short: ${cause}. ${REMEDY}`);
  }
  if (files.length === 0) throw new UsageError(`The input is not a unified diff. ${REMEDY}`);
  if (files.some(({ path }) => path.includes('\uFFFD') && text.includes(path))) {
    throw new UsageError('A file name in the diff is not UTF-8. Make it with `git -c core.quotePath=true diff`.');
  }
  return files;
}

/** Lines of spaces at the very end are context if the last hunk counts them, and else left over from pasting. */
function parsePadded(text: string): StructuredPatch[] {
  try {
    return parsePatch(text);
  } catch {
    const end = text.trimEnd().length;
    return parsePatch(text.slice(0, end) + text.slice(end).replace(/\n[^\S\n]+/g, '\n'));
  }
}

function toFileDiff(patch: StructuredPatch): FileDiff[] {
  const { oldFileName: from, newFileName: to } = patch;
  if (from === undefined || to === undefined) {
    if (patch.hunks.length > 0) throw new Error('a hunk has no "---" and "+++" lines to name its file');
    return [];
  }
  // Git writes a/ and b/, or other letters with diff.mnemonicPrefix; with --no-prefix both sides are alike.
  const prefixed =
    from.charAt(0) !== to.charAt(0) && [from, to].every((name) => /^([abciow]\/|\/dev\/null$)/.test(name));
  const pathOf = (name: string, other: string): string => (name === NO_FILE ? other : name).slice(prefixed ? 2 : 0);
  const opaque = patch.isBinary ? 'binary' : opaqueMode(patch.newMode) || submoduleIn(patch);
  const isDeleted = patch.isDelete || to === NO_FILE;
  const isAdded = patch.isCreate || from === NO_FILE;
  return [
    {
      path: pathOf(to, from),
      oldPath: pathOf(from, to),
      status: isDeleted ? 'deleted' : isAdded ? 'added' : 'modified',
      hunks: opaque ? [] : patch.hunks.map(numberLines),
      opaque,
    },
  ];
}

function submoduleIn(patch: StructuredPatch): 'submodule' | undefined {
  const lines = patch.hunks.flatMap((hunk) => hunk.lines);
  return lines.length > 0 && lines.every((line) => /^[+-]Subproject commit /.test(line)) ? 'submodule' : undefined;
}
