import type { z } from 'zod';
import { GitLabError } from './gitlab-error.js';

export function parseReply<T>(schema: z.ZodType<T>, reply: unknown): T {
  const parsed = schema.safeParse(reply);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const where = issue?.path.join('.') || 'the top';
  throw new GitLabError(
    200,
    `GitLab's answer has an unexpected shape at ${where}: ${issue?.message}. Check GITLAB_URL.`,
  );
}
