import type { FileDiff } from '../diff/hunks.js';
import { positionOf } from '../diff/position.js';
import { hasStatus } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Note } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Finding } from '../review/finding.js';
import type { Review } from '../review/review.js';
import { ensureSummary, readBotNotes } from './bot-notes.js';
import { type Placed, reviewSummary } from './summary.js';
import { markerOf, threadBody } from './thread.js';

export interface Publication {
  review: Review;
  snapshot: Snapshot;
  files: readonly FileDiff[];
}

/** Reads what is there and adds what is missing, so it can run any number of times. */
export async function publishReview(api: MergeRequestApi, botId: number, publication: Publication): Promise<void> {
  const { review, snapshot } = publication;
  const { summary, threads } = await readBotNotes(api, botId);
  const placed: Placed[] = [];
  for (const finding of review.findings) {
    const { path, code } = markerOf(finding);
    const index = threads.findIndex(({ marker }) => marker.path === path && marker.code === code);
    const note = index >= 0 ? threads.splice(index, 1)[0]?.note : await openThread(api, finding, publication);
    placed.push({ finding, url: note && `${snapshot.mergeRequest.web_url}#note_${note.id}` });
  }
  await ensureSummary(api, summary, reviewSummary(review, placed, snapshot.refs));
}

/** Undefined when GitLab refuses the position. */
async function openThread(
  api: MergeRequestApi,
  finding: Finding,
  { snapshot, files }: Publication,
): Promise<Note | undefined> {
  const diff = files.find(({ path }) => path === finding.path);
  if (!diff) return undefined;
  const { oldLine, newLine } = positionOf(diff, finding.line);
  try {
    const thread = await api.createThread(threadBody(finding), {
      ...snapshot.refs,
      position_type: 'text',
      old_path: diff.oldPath,
      new_path: diff.path,
      old_line: oldLine,
      new_line: newLine,
    });
    return thread.notes[0];
  } catch (error) {
    if (hasStatus(error, 400, 422)) return undefined;
    throw error;
  }
}
