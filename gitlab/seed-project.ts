import type { CommitAction } from '@gitbeaker/rest';
import { z } from 'zod';
import { SAMPLE_PROJECT, SAMPLE_TITLE, sampleChange } from '../src/demo/sample.js';
import { ifFound } from '../src/gitlab/gitlab-error.js';
import type { Api } from '../src/gitlab/merge-request-api.js';
import { parseReply } from '../src/gitlab/parse-reply.js';
import type { User } from '../src/gitlab/schemas.js';
import { ROLE } from '../src/gitlab/schemas.js';

const [GROUP, NAME] = ['shop', 'orders'];
export const PROJECT = `${GROUP}/${NAME}`;
const BRANCH = 'search-and-export';

const mergeRequestSchema = z.object({ source_branch: z.string(), web_url: z.string() });

/** Each step looks before it writes, so a run that was cut short is finished by the next. */
export async function ensureProject(root: Api, developers: User[]): Promise<void> {
  const group = (await ifFound(root.Groups.show(GROUP))) ?? (await root.Groups.create(GROUP, GROUP));
  if (!(await ifFound(root.Projects.show(PROJECT)))) {
    const { id: namespaceId } = parseReply(z.object({ id: z.number() }), group);
    await root.Projects.create({ name: NAME, namespaceId, defaultBranch: 'main', initializeWithReadme: true });
  }
  const [firstFile = ''] = Object.keys(SAMPLE_PROJECT);
  if (!(await ifFound(root.RepositoryFiles.show(PROJECT, firstFile, 'main')))) {
    await root.Commits.create(PROJECT, 'main', 'Count the orders of a customer', actionsFor(SAMPLE_PROJECT, {}));
  }
  for (const { id: userId } of developers) {
    const member = await ifFound(root.ProjectMembers.show(PROJECT, userId, { includeInherited: true }));
    if (!member) await root.ProjectMembers.add(PROJECT, ROLE.developer, { userId });
  }
}

/** Gives its URL. One that has been merged or closed is left so. */
export async function ensureMergeRequest(author: Api): Promise<string> {
  const listed = await author.MergeRequests.all({ projectId: PROJECT, sourceBranch: BRANCH });
  const existing = parseReply(z.array(mergeRequestSchema), listed).find((each) => each.source_branch === BRANCH);
  if (existing) return existing.web_url;
  if (!(await ifFound(author.Branches.show(PROJECT, BRANCH)))) {
    const actions = actionsFor(sampleChange(), SAMPLE_PROJECT);
    await author.Commits.create(PROJECT, BRANCH, SAMPLE_TITLE, actions, { startBranch: 'main' });
  }
  const created = await author.MergeRequests.create(PROJECT, BRANCH, 'main', SAMPLE_TITLE);
  return parseReply(mergeRequestSchema, created).web_url;
}

function actionsFor(files: Record<string, string>, before: Record<string, string>): CommitAction[] {
  return Object.entries(files).map(([filePath, content]) => ({
    action: filePath in before ? 'update' : 'create',
    filePath,
    content,
  }));
}
