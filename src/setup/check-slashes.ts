import { GitLabError } from '../gitlab/gitlab-error.js';
import { lacksFineGrant, type Owner, type SetupApi } from '../gitlab/setup-api.js';

export const SLASH_ADVICE =
  'A proxy in front of GitLab refuses or decodes %2F in addresses, so files in folders cannot be read. It must pass ' +
  'the path on as it is: in Apache, `AllowEncodedSlashes NoDecode` and `nocanon`; in nginx, a `proxy_pass` with ' +
  'nothing after the host and port.';

/** Asks for the same things with and without an encoded slash. GitLab itself answers both alike. */
export async function losesEncodedSlashes(api: SetupApi, { id, path }: Owner): Promise<boolean> {
  const absentFile = (name: string): string => `projects/${id}/repository/files/${encodeURIComponent(name)}/raw`;
  const pairs = [
    [`projects/${id}`, `projects/${encodeURIComponent(path)}`],
    [absentFile('nitless-doctor.txt'), absentFile('nitless/doctor.txt')],
  ] as const;
  for (const [plain, encoded] of pairs) {
    if ((await answerTo(api, plain)) !== (await answerTo(api, encoded))) return true;
  }
  return false;
}

async function answerTo(api: SetupApi, path: string): Promise<string> {
  try {
    await api.get(path);
    return 'found';
  } catch (error) {
    if (!(error instanceof GitLabError) || error.isTransient || lacksFineGrant(error)) throw error;
    return `${error.status} ${error.reason}`;
  }
}
