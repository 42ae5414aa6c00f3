import { stripVTControlCharacters } from 'node:util';
import { parsePatch, type StructuredPatch } from 'diff';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { type FileDiff, numberLines, opaqueMode } from './hunks.js';
import { pathsOf } from './patch-paths.js';
import { endResult, type Patch } from './series.js';

const NO_FILE = '/dev/null';
const REMEDY = 'Make one with `git diff --no-ext-diff`, and leave it unedited.';
/** The head and message of a `git format-patch` mail, which may quote a diff. */
const MAIL_MESSAGE = /^From [0-9a-f]{40,64} .*\n(?:(?!From [0-9a-f]{40}).*\n)*?---$/gm;
const LOG_ENTRY = /^(commit )?[0-9a-f]{7,64}\b/m;
/** All that diff.submodule=log writes of a submodule. */
const SUBMODULE_LOG = /^Submodule (.+) [0-9a-f]+\.{2,3}[0-9a-f]+(?: \(.*\))?:?$/gm;

export function parseUnifiedDiff(raw: string): FileDiff[] {
  return parsePatches(raw).map(({ diff }) => diff);
}

/**
 * Parses the output of `git diff`, `format-patch`, `log -p` or `diff -u`, also with colour codes or Windows line
 * endings. Each file comes once, with the end result of all its patches.
 */
export function parsePatches(raw: string): Patch[] {
  if (raw.trim() === '') return [];
  const text = stripVTControlCharacters(raw)
    // Beside line feeds, a lone carriage return is content.
    .replace(raw.includes('\n') ? /\r+\n/g : /\r/g, '\n')
    .replace(MAIL_MESSAGE, (message) => message.replace(/^.*$/gm, '#'))
    .replace(SUBMODULE_LOG, 'diff --git a/$1 b/$1\nnew mode 160000');
  if (/^diff --(cc|combined) /m.test(text)) {
    throw new UsageError('This is the combined diff of a merge. Compare two commits with `git diff A B`.');
  }
  const sections = text.split(/(?<=\n)(?=diff --git )/);
  const patches = sections.flatMap((section, index) => {
    try {
      return isFirstHalfOfTypeChange(section, sections[index + 1]) ? [] : parseSection(section);
    } catch (error) {
      const linesAbove = sections.slice(0, index).join('').split('\n').length - 1;
      const cause = messageOf(error)
        // The parser quotes the line at fault, which may hold a secret.
        .replace(/(invalid line) .*/s, '$1')
        .replace(/(?<=at line )\d+/, (line) => String(Number(line) + linesAbove));
      throw new UsageError(`The diff is damaged or cut short: ${cause}. ${REMEDY}`);
    }
  });
  if (patches.length === 0) throw new UsageError(`The input is not a unified diff. ${REMEDY}`);
  if (patches.some(({ diff: { path } }) => path.includes('\uFFFD') && text.includes(path))) {
    throw new UsageError('A file name in the diff is not UTF-8. Make it with `git -c core.quotePath=true diff`.');
  }
  return endResult(patches, LOG_ENTRY.test(text));
}

/** Where a link becomes a file or the reverse, git deletes the one and adds the other. */
function isFirstHalfOfTypeChange(section: string, next: string = ''): boolean {
  const [, line, type] = /^(.*)\ndeleted file mode (\d\d)/.exec(section) ?? [];
  const [, nextLine, nextType] = /^(.*)\nnew file mode (\d\d)/.exec(next) ?? [];
  return line !== undefined && line === nextLine && type !== nextType && !LOG_ENTRY.test(section);
}

function parseSection(section: string): Patch[] {
  const header = /^diff --git .*(\n(?!--- |@@ |#$).+)*/.exec(section)?.[0] ?? '';
  return parseWithoutTail(section).flatMap((patch, index) => toPatch(patch, index === 0 ? header : ''));
}

/** A mail's signature and lines of spaces belong to the last hunk if it counts them, and else are left over. */
function parseWithoutTail(section: string): StructuredPatch[] {
  try {
    return parsePatch(section);
  } catch {
    const signature = section.lastIndexOf('\n-- \n');
    if (signature >= 0 && !section.includes('\n@@ ', signature)) return parsePatch(section.slice(0, signature + 1));
    const end = section.trimEnd().length;
    return parsePatch(section.slice(0, end) + section.slice(end).replace(/\n[^\S\n]+/g, '\n'));
  }
}

function toPatch(patch: StructuredPatch, header: string): Patch[] {
  const paths = pathsOf(patch, header);
  if (!paths) {
    if (patch.hunks.length > 0) throw new Error('a hunk has no "---" and "+++" lines to name its file');
    return [];
  }
  const { prefix, path, oldPath } = paths;
  const [, oldBlob, newBlob, mode] = /^index ([0-9a-f]+)\.\.([0-9a-f]+)(?: (\d+))?/m.exec(header) ?? [];
  const isBinary = patch.isBinary || /^GIT binary patch$/m.test(header);
  const opaque = isBinary ? 'binary' : opaqueMode(patch.newMode ?? mode) || submoduleIn(patch);
  const isDeleted = patch.isDelete || patch.newFileName === NO_FILE;
  const isAdded = patch.isCreate || patch.oldFileName === NO_FILE;
  const status = isDeleted ? 'deleted' : isAdded ? 'added' : 'modified';
  const hunks = opaque ? [] : patch.hunks.map(numberLines);
  // In `git diff --word-diff`, an indented line that changed starts as an unchanged one does.
  if (hunks.some((hunk) => hunk.every(({ kind }) => kind === 'unchanged')))
    throw new Error('a hunk has no added or removed line, as in a diff of words');
  return [{ diff: { path, oldPath, status, hunks, opaque }, oldBlob, newBlob, prefix, isCopy: patch.isCopy }];
}

function submoduleIn(patch: StructuredPatch): 'submodule' | undefined {
  const lines = patch.hunks.flatMap((hunk) => hunk.lines);
  return lines.length > 0 && lines.every((line) => /^[+-]Subproject commit /.test(line)) ? 'submodule' : undefined;
}
