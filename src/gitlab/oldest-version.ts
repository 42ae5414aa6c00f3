/** The first with `merge_requests/:iid/diffs`. Whatever else came later has a fallback. */
export const OLDEST_GITLAB = '15.7';

/** Takes what GitLab reports, such as `14.10.5-ee`. */
export function isTooOld(version: string): boolean {
  return /^\d+\.\d+/.test(version) && version.localeCompare(OLDEST_GITLAB, 'en', { numeric: true }) < 0;
}
