import { decodeText } from '../config/decode-text.js';
import { GitLabError, hasStatus } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffRefs } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Change } from '../repository/change.js';
import { MirroredCommits } from '../repository/mirror/mirrored-commits.js';
import type { Mirrors } from '../repository/mirror/mirrors.js';
import { type Repository, someFiles } from '../repository/repository.js';

/** For a file that the diff names. Undefined for one that is over the size limit, or refused. */
export type ReadListed = (path: string, sha: string, listedAs?: string) => Promise<Uint8Array | undefined>;

export interface FileSource {
  /** Without them, files are read one by one through the API. */
  mirrors?: Mirrors;
  signal?: AbortSignal;
}

type Files = Pick<Change, 'head' | 'base' | 'refusalOf' | 'notices'> & { readListed: ReadListed };

const REFUSED =
  'GitLab lists this file and would not give it. A proxy in front of GitLab may refuse paths with `%2F`; `nitless doctor` tests that.';

/** The head and the base of a merge request: from the mirror, and where that fails through the API. */
export async function filesOf(
  api: MergeRequestApi,
  snapshot: Snapshot,
  onProgress: (message: string) => void,
  { mirrors, signal }: FileSource,
): Promise<Files> {
  const viaApi = filesViaApi(api, snapshot, onProgress);
  if (!mirrors) return viaApi;
  const { mergeRequest, refs } = snapshot;
  const path = mergeRequest.references?.full.replace(/!\d+$/, '') ?? (await api.settings()).path_with_namespace;
  const mirrored = new MirroredCommits(
    () => mirrors.hold({ id: mergeRequest.project_id, path }, [refs.base_sha, refs.head_sha], signal),
    ({ message }) => onProgress(`Reading files through the API, as ${message}`),
  );
  await mirrored.ready();
  const at = (sha: string, fallback: Repository): Repository => ({
    read: (file) =>
      mirrored.use(
        sha,
        (files) => files.read(file),
        () => fallback.read(file),
      ),
    list: () => mirrored.use<readonly string[] | undefined>(sha, (files) => files.list(), fallback.list),
    search: (word) =>
      mirrored.use(
        sha,
        (files) => files.search(word),
        () => fallback.search(word),
      ),
  });
  return {
    head: at(refs.head_sha, viaApi.head),
    base: at(refs.base_sha, viaApi.base),
    readListed: (file, sha, listedAs) =>
      mirrored.use<Uint8Array | undefined>(
        sha,
        (files) => files.readBytes(file),
        () => viaApi.readListed(file, sha, listedAs),
      ),
    refusalOf: viaApi.refusalOf,
    notices: () =>
      mirrored.problem ? [`This review saw less than the whole repository, as ${mirrored.problem.reason}.`] : [],
  };
}

function filesViaApi(api: MergeRequestApi, { refs, entries }: Snapshot, onProgress: (message: string) => void): Files {
  const refused = new Set<string>();
  const listed = new Set(entries.flatMap((entry) => (entry.deleted_file ? [] : entry.new_path)));
  const readListed: ReadListed = async (path, sha, listedAs = path) => {
    const file = await api.openFile(path, sha).catch((error: unknown) => {
      // Proxies answer an encoded slash with these too.
      if (!hasStatus(error, 400, 403)) throw error;
    });
    if (!file) refused.add(listedAs);
    return file instanceof Uint8Array ? file : undefined;
  };
  return {
    readListed,
    head: someFiles(
      async (path) => {
        if (!listed.has(path)) return api.readText(path, refs.head_sha);
        const bytes = await readListed(path, refs.head_sha);
        return bytes && decodeText(bytes);
      },
      async (word) => (await searchAt(api, refs, word, onProgress)) ?? [],
    ),
    base: someFiles((path) => api.readText(path, refs.base_sha)),
    refusalOf: (path) => (refused.has(path) ? REFUSED : undefined),
  };
}

/** Undefined when GitLab refuses: search has a low rate limit of its own, and some installations switch it off. */
export async function searchAt(
  api: MergeRequestApi,
  refs: DiffRefs,
  word: string,
  onProgress: (message: string) => void,
): Promise<string[] | undefined> {
  try {
    return await api.searchFiles(word, refs.head_sha);
  } catch (error) {
    if (!(error instanceof GitLabError)) throw error;
    onProgress(`Files outside the merge request are not searched. ${error.message}`);
    return undefined;
  }
}
