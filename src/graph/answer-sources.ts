import type { Sources } from '../answer/question.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import { issuesNamedIn } from '../gitlab/web-urls.js';
import { failedJobsOf, readJobLogs } from './job-logs.js';
import { changeOf, quotableIssue } from './merge-request-change.js';
import { type FileSource, searchAt } from './merge-request-files.js';

const MAX_LINKED_ISSUES = 10;

/** `comments` are people's words in the thread, the question first. */
export async function sourcesOf(
  api: MergeRequestApi,
  snapshot: Snapshot,
  comments: readonly string[],
  onProgress: (message: string) => void,
  source: FileSource & Pick<Sources, 'ignore'> = {},
): Promise<Sources> {
  const { mergeRequest, refs } = snapshot;
  const description = mergeRequest.description ?? '';
  const change = await changeOf(api, snapshot, onProgress, source);
  const failed = await failedJobsOf(api, await api.pipelines.ofHead(mergeRequest));
  return {
    ...(failed.length > 0 && { readLogs: async () => (await readJobLogs(api, failed)) ?? [] }),
    change,
    ignore: source.ignore,
    description,
    async search(word) {
      const exact = (await change.head.list()) ? await change.head.search(word) : [];
      // People misremember a name's case or give a part of it, which only GitLab's search forgives.
      return exact.length > 0 ? exact : searchAt(api, refs, word, onProgress);
    },
    linkedIssues: issuesNamedIn([...comments, mergeRequest.title, description].join('\n'), mergeRequest).slice(
      0,
      MAX_LINKED_ISSUES,
    ),
    readIssue: (iid) => quotableIssue(api, iid),
  };
}
