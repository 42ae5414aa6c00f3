import type { Owner, SetupApi } from '../gitlab/setup-api.js';
import type { BotHook } from './bot-hook.js';
import { type Checks, check } from './check.js';
import { ensureHook } from './ensure-hook.js';

/** One hook for a whole group where GitLab and the token allow it, else one in each project. */
export async function* connectHooks(api: SetupApi, target: Owner, wanted: BotHook): Checks {
  if (target.kind === 'group') {
    const hooks = target.firesHooks ? await api.hooks(target) : undefined;
    if (hooks) {
      yield await ensureHook(api, target, hooks, wanted);
      return;
    }
    const needed = target.firesHooks ? 'the Owner role' : 'GitLab Premium';
    const message = `A group hook needs ${needed}, so each project gets its own. Run this again after adding a project.`;
    yield check('skip', target.path, message);
  }
  const projects = await api.projectsIn(target);
  if (projects.length === 0) yield check('fail', target.path, 'The token sees no project in this group.');
  for (const project of projects) {
    const hooks = await api.hooks(project);
    yield hooks
      ? await ensureHook(api, project, hooks, wanted)
      : check('fail', project.path, 'The token may not manage hooks here. It needs the `api` scope and a Maintainer.');
  }
}
