import { isProgram, isTestPath } from '../../code/syntax/languages.js';
import type { Subject } from '../../finders/finder.js';
import type { Guide } from '../../review/guide.js';
import { contractsOf } from './contracts.js';
import { type Edit, editsOf, MAX_OUTLINED } from './edits.js';
import { MAX_LOOKED_UP, reachesOf, startOf, untouchedTests, untouchedUses } from './reach.js';

const TOO_LARGE = `The reviewer's guide covers only a part of this change: at most ${MAX_OUTLINED} files of code, and the uses of ${MAX_LOOKED_UP} definitions.`;

/** All of the guide that needs no model. */
export async function factsOf(subject: Subject, signal?: AbortSignal): Promise<{ guide: Guide; notices: string[] }> {
  const edits = await editsOf(subject);
  const moves = takeMoves(edits);
  const { head } = subject.lookups;
  // Through the API, each file would be a request, and most uses would still be missed.
  const reaches = (await head.isWhole()) ? await reachesOf(edits, head, signal) : [];
  const guide: Guide = {
    start: startOf(edits, reaches),
    setApart: [
      ...subject.deleted.flatMap(({ path, diff }) =>
        // The edits of a file that is now ignored are not fetched.
        diff.status === 'deleted' || head.modules.files.scope.isIgnored(path)
          ? []
          : [{ path, how: 'moved' as const, from: diff.oldPath }],
      ),
      ...moves,
      ...edits.flatMap(({ file, isFormatting }) =>
        isFormatting ? [{ path: file.path, how: 'formatted' as const }] : [],
      ),
    ],
    reaches: untouchedUses(reaches, subject, edits),
    contracts: await contractsOf(edits, head.modules.files),
    untouchedTests: untouchedTests(reaches, subject),
  };
  const programs = edits.filter(({ file }) => isProgram(file.path) && !isTestPath(file.path));
  const isCut = programs.length > MAX_OUTLINED || reaches.length >= MAX_LOOKED_UP;
  return { guide, notices: isCut ? [TOO_LARGE] : [] };
}

/** A function that leaves one file and enters another with the same lines is neither added nor removed. */
function takeMoves(edits: readonly Edit[]): Guide['setApart'] {
  const moves: Guide['setApart'] = [];
  for (const to of edits) {
    for (const now of to.added.filter(({ parameters, start, end }) => parameters && end > start)) {
      const text = to.file.lines.slice(now.start - 1, now.end).join('\n');
      for (const from of edits.filter((other) => other !== to)) {
        const was = from.removed.find(
          ({ label, start, end }) => label === now.label && from.before.slice(start - 1, end).join('\n') === text,
        );
        if (!was) continue;
        from.removed = from.removed.filter((other) => other !== was);
        to.added = to.added.filter((other) => other !== now);
        moves.push({ path: to.file.path, how: 'moved', from: from.file.diff.oldPath, name: now.label });
      }
    }
  }
  return moves;
}
