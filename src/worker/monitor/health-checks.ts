import { messageOf } from '../../config/logger.js';
import { createApi, type GitLabOptions } from '../../gitlab/gitlab.js';
import { parseReply } from '../../gitlab/parse-reply.js';
import { userSchema } from '../../gitlab/schemas.js';
import type { ModelSettings } from '../../model/backend.js';
import { createProbe } from '../../model/probe.js';
import { withDeadline } from '../../queue/deadline.js';
import type { Reviewer } from '../../review/review.js';
import { type Standing, standingOf } from '../../review/standing.js';
import type { Health } from '../../store/history-entries.js';

const DEADLINE_MS = 10_000;

/** Never rejects: a failure is its result. */
export type HealthCheck = () => Promise<Health>;

export function gitlabCheck(options: GitLabOptions): HealthCheck {
  // Not `GitLab.self`, which remembers its answer.
  const api = createApi({ ...options, retryDelaysMs: [] });
  return async () => {
    try {
      const { username } = parseReply(userSchema, await withDeadline(api.Users.showCurrentUser(), DEADLINE_MS));
      return { level: 'ok', detail: `Signed in to ${new URL(options.url).host} as @${username}.` };
    } catch (error) {
      return { level: 'down', detail: messageOf(error) };
    }
  };
}

/** By the model's name, since asking for its digest could start a download. */
export function trialCheck({ model, trust }: Reviewer): () => Promise<Standing | undefined> {
  return async () => {
    const trial = (await trust?.trials())?.find((each) => each.model === model.name);
    return trust && standingOf(trust.setting, trial);
  };
}

/** Takes every model on every server, the main model first. While one of them answers, reviews go on. */
export function modelCheck(members: readonly ModelSettings[]): HealthCheck {
  const probes = members.map((member) => ({ name: member.name, probe: createProbe(member) }));
  return async () => {
    const results = await Promise.all(
      probes.map(async ({ name, probe }): Promise<Health> => {
        try {
          return (await probe(AbortSignal.timeout(DEADLINE_MS)))
            ? { level: 'ok', detail: `${name} is ready.` }
            : { level: 'warning', detail: `${name} is not installed yet. It is pulled when a review needs it.` };
        } catch (error) {
          return { level: 'down', detail: messageOf(error) };
        }
      }),
    );
    const troubled = results.filter(({ level }) => level !== 'ok');
    if (troubled.length === 0) return { level: 'ok', detail: results[0]?.detail ?? '' };
    return {
      level: results.every(({ level }) => level === 'down') ? 'down' : 'warning',
      detail: [...new Set(troubled.map(({ detail }) => detail))].join(' '),
    };
  };
}
