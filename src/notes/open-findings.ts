import type { Finding } from '../finders/finding.js';
import { rank } from '../review/rank.js';
import type { Review } from '../review/review.js';
import { placeOfThread } from './bot-notes.js';
import type { Reconciliation } from './reconcile.js';

/** All that is open on a merge request: less what people have resolved, plus threads that still stand from before. */
export function openFindings({ files }: Review, { entries, standing }: Reconciliation): Finding[] {
  const earlier = standing.map((thread): Finding => {
    const { severity, title, finder, kind } = thread.marker;
    const { path, line } = placeOfThread(thread);
    const code = files.find((file) => file.path === path)?.lines[line - 1] ?? '';
    const explanation = 'An earlier review found this, and its thread is still open.';
    return { path, line, severity, title, finder, kind, code, explanation, advice: 'See the thread.', alsoBy: [] };
  });
  return rank([
    ...entries.flatMap(({ finding, thread }) => (thread?.status === 'dismissed' ? [] : [finding])),
    ...earlier,
  ]);
}
