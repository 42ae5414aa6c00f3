import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { count } from '../config/count.js';
import { UsageError } from '../config/usage-error.js';
import type { Pointer } from './cases.js';
import { absentObjects, parentOf } from './pointer-change.js';

/** The start of `https://host/owner/name` or `git@host:owner/name`. */
const HOST = /^(\w+:\/\/[^/]+\/|[^/]+:)/;

/** For each pointer's id, the repository under `folder` that has its commit and parent. */
export async function findClones(folder: string, pointers: readonly Pointer[]): Promise<Map<string, string>> {
  const clones = new Map<string, string>();
  const problems: string[] = [];
  for (const repo of new Set(pointers.map((pointer) => pointer.repo ?? ''))) {
    let left = pointers.filter((pointer) => (pointer.repo ?? '') === repo);
    const named = namedAfter(repo, folder);
    for (const clone of [...named, ...[folder].filter(isRepository)]) {
      if (left.length === 0) break;
      const absent = await absentObjects(clone, left.flatMap(commitsOf));
      for (const pointer of left) {
        if (!commitsOf(pointer).some((name) => absent.has(name))) clones.set(pointer.id, resolve(clone));
      }
      left = left.filter(({ id }) => !clones.has(id));
    }
    if (left.length > 0) problems.push(problemWith(repo, folder, named[0], left));
  }
  if (problems.length > 0) throw new UsageError(problems.join('\n'));
  return clones;
}

function commitsOf(pointer: Pointer): string[] {
  return [pointer.commit, parentOf(pointer)].map((name) => `${name}^{commit}`);
}

function partsOf(repo: string): string[] {
  const path = repo.replace(HOST, '').replace(/\.git\/?$/, '');
  return path.split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part));
}

function namedAfter(repo: string, folder: string): string[] {
  const parts = partsOf(repo);
  if (parts.length === 0) return [];
  const names = [...['/', '+', '__'].map((joint) => parts.join(joint)), ...parts.slice(-1)];
  const under = (parent: string): string[] =>
    names.flatMap((name) => [join(parent, name), join(parent, `${name}.git`)]);
  const direct = under(folder);
  const deeper = [...direct.flatMap(foldersIn), ...foldersIn(folder).flatMap(under)];
  return [...new Set([...direct, ...deeper])].filter(isRepository);
}

function foldersIn(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  return readdirSync(folder).map((name) => join(folder, name));
}

function isRepository(folder: string): boolean {
  return existsSync(join(folder, '.git')) || ['HEAD', 'objects'].every((name) => existsSync(join(folder, name)));
}

function problemWith(repo: string, folder: string, clone: string | undefined, left: readonly Pointer[]): string {
  const first = `${left[0]?.commit} (${left[0]?.id})`;
  const parts = partsOf(repo);
  if (parts.length < 2 && !clone)
    return `No repository in ${folder} has commit ${first} and its parent. Give --repos a full clone of ${repo || 'its project'}.`;
  const url = HOST.test(repo) ? repo : `https://github.com/${parts.join('/')}.git`;
  if (!clone)
    return `${folder} holds no clone of ${repo}. Get it:\n  git clone --bare ${url} ${join(folder, ...parts)}.git`;
  return (
    `${clone} lacks the commit or parent of ${count(left.length, 'case')}, such as ${first}. ` +
    `Fetch its whole history, or clone it anew:\n  git clone --bare ${url} ${join(folder, parts.join('__'))}.git`
  );
}
