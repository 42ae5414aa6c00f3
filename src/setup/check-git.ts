import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { SettingsWith } from '../config/settings.js';
import { gitlabOptions } from '../gitlab/gitlab.js';
import { MirrorError } from '../repository/mirror/mirror-error.js';
import { askRemote } from '../repository/mirror/remote.js';
import { gitVersion } from '../repository/mirror/sealed-git.js';
import { type Check, check } from './check.js';
import { whyUnwritable } from './why-unwritable.js';

type GitSettings = SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>;

const TIMEOUT_MS = 20_000;
const ADVICE: Partial<Record<MirrorError['kind'], string>> = {
  noGit: 'Install it.',
  unwritable: 'Change DATA_DIR or its owner.',
  refused:
    'Allow HTTP(S) under Admin > Settings > General > Enabled Git access protocols, and let the token read code.',
};

/** Never fails, as a review can do without git. */
export async function checkGit(settings: GitSettings, projectPath: string): Promise<Check> {
  const { DATA_DIR, REPOSITORY_CACHE_MB: megabytes } = settings;
  if (megabytes === 0) return check('skip', 'Git', 'REPOSITORY_CACHE_MB is 0: no code is kept, and reviews see less.');
  const folder = resolve(DATA_DIR, 'repositories');
  try {
    const version = await gitVersion();
    const problem = whyUnwritable(folder);
    if (problem) throw new MirrorError('unwritable', problem);
    await knock(settings, projectPath);
    return check('ok', 'Git', `git ${version} can fetch ${projectPath}. Up to ${megabytes} MB are kept in ${folder}.`);
  } catch (error) {
    const { kind, message } = MirrorError.from(error);
    const advice = ADVICE[kind] ?? 'Check that a proxy in front of GitLab passes git on.';
    return check(
      'warn',
      'Git',
      `Reviews will see less, as ${message.replace(/\s+/g, ' ').replace(/\.?$/, '.')} ${advice}`,
    );
  }
}

async function knock(settings: GitSettings, projectPath: string): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), 'nitless-'));
  try {
    const argsFor = (address: string): string[] => ['ls-remote', '--heads', address];
    await askRemote(gitlabOptions(settings), projectPath, scratch, argsFor, AbortSignal.timeout(TIMEOUT_MS));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
