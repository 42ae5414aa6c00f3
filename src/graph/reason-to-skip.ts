import { isDraft, type MergeRequest } from '../gitlab/schemas.js';
import { nameMatcher } from '../team/globs.js';
import { type SkipRules, TEAM_FILE } from '../team/schema.js';

/** Why an open merge request gets no review unless someone asks for one. */
export function reasonToSkip(mergeRequest: MergeRequest, skip: SkipRules, isPaused: boolean): string | undefined {
  if (isPaused) return 'Automatic reviews are paused here until someone comments `/resume`.';
  if (skip.drafts && isDraft(mergeRequest)) return 'The merge request is a draft.';
  const { labels, author, source_branch: source, target_branch: target } = mergeRequest;
  const skippedLabels = skip.labels.map((label) => label.toLowerCase());
  const matches = {
    label: labels.some((label) => skippedLabels.includes(label.toLowerCase())),
    author: author && nameMatcher(skip.authors.map((name) => name.replace(/^@/, '')))(author.username),
    'source branch': nameMatcher(skip.source_branches)(source),
    'target branch': nameMatcher(skip.target_branches)(target),
  };
  const [cause] = Object.entries(matches).find(([, isMatch]) => isMatch) ?? [];
  return cause && `\`${TEAM_FILE}\` skips merge requests with this ${cause}.`;
}
