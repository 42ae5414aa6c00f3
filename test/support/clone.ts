import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './world.js';

export const hasGit = spawnSync('git', ['--version']).status === 0;

/** Writes files into a folder, and removes those given as null. */
export function writeFiles(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (text === null) rmSync(join(root, path));
    else writeFileSync(join(root, path), text);
  }
}

/** A clone with one commit on main. */
export function startClone(files) {
  const root = realpathSync(scratchFolder());
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: root,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  const commit = (changed, message = 'A change') => {
    writeFiles(root, changed);
    git('add', '--all', '--force');
    git('commit', '-qm', message);
  };
  git('init', '-q', '-b', 'main');
  commit(files);
  return { root, git, commit };
}
