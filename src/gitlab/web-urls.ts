import type { MergeRequest } from './schemas.js';

type Linked = Pick<MergeRequest, 'web_url'>;

export function projectUrl({ web_url: url }: Linked): string {
  return url.replace(/(\/-)?\/merge_requests\/\d+$/, '');
}

export function noteUrl({ web_url: url }: Linked, noteId: number): string {
  return `${url}#note_${noteId}`;
}

export function fileUrl(mergeRequest: Linked, sha: string, path: string): string {
  return `${projectUrl(mergeRequest)}/-/blob/${sha}/${path.split('/').map(encodeURIComponent).join('/')}`;
}

/** The numbers of the project's own issues that a text names, as `#12` or by URL. */
export function issuesNamedIn(text: string, mergeRequest: Linked): number[] {
  const shortened = text
    .replaceAll(`${projectUrl(mergeRequest)}/-/issues/`, ' #')
    .replaceAll(`${projectUrl(mergeRequest)}/-/work_items/`, ' #');
  // `other/project#12` is another project's.
  return [...new Set([...shortened.matchAll(/(?<![\w/&.-])#([1-9]\d{0,8})\b/g)].map(([, iid]) => Number(iid)))];
}

/** Such as `team/app`. */
export function projectPathOf({ references }: Pick<MergeRequest, 'references'>): string | undefined {
  return references?.full.replace(/!\d+$/, '');
}
