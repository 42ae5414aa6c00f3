import type { MergeRequest } from '../../src/stand-in/stand-in.js';

export function summariesOf({ discussions }: MergeRequest): string[] {
  return discussions.flatMap(({ notes: [note] }) => (note?.body.startsWith('### nitless') ? [note.body] : []));
}

/** Whether a summary tells of a complete review of the current head. */
export function isReviewed(mr: MergeRequest): boolean {
  return summariesOf(mr).some(
    (body) => !/^### nitless: Review (in progress|incomplete)/.test(body) && body.includes(mr.headSha.slice(0, 8)),
  );
}
