import { posix } from 'node:path';
import { isGitIgnored } from '../../../code/lookup/git-ignore.js';
import type { Spot } from '../../anchors.js';
import { missingPath, type Problem } from './problem.js';
import type { Tree } from './tree.js';

const MAX_MENTIONS = 30;
const OUTPUT_FOLDER = /(^|\/)(dist|target|out|output|node_modules|\.?venv|artifacts?|publish)(\/|$)/;

/** A missing path, unless a build or a download may put it there. */
export function missingUnlessBuilt(at: Spot, name: string, missing: string[], effect: string, tree: Tree): Problem {
  return {
    ...missingPath(at, name, missing, effect),
    async confirm(wasRemoved) {
      const read = (path: string): Promise<string | undefined> => tree.read(path);
      for (const path of missing.map(posix.normalize))
        if ((await read(path)) !== undefined || (await isGitIgnored(path, read))) return false;
      return wasRemoved || !(OUTPUT_FOLDER.test(name) || (await isMentioned(name, at, tree)));
    },
  };
}

/** Whatever makes a file names it. Where a file of that name lies elsewhere, only the whole path counts. */
async function isMentioned(written: string, at: Spot, tree: Tree): Promise<boolean> {
  const name = posix.basename(written);
  const wanted = tree.paths?.some((path) => posix.basename(path) === name) ? posix.normalize(written) : name;
  const holders = (await tree.repository.search(name)).filter((path) => !/\.(md|rst|adoc)$/.test(path));
  if (holders.length > MAX_MENTIONS) return true;
  for (const path of holders) {
    const lines = (await tree.read(path))?.split('\n') ?? [wanted];
    const own = path === at.path ? lines[at.line - 1]?.trim() : undefined;
    const isMereUse = (line: string): boolean =>
      line.trim() === own || /^[\s-]*(#|chmod |(RUN|CMD|ENTRYPOINT) )/.test(line);
    if (lines.some((line) => line.includes(wanted) && !isMereUse(line))) return true;
  }
  return false;
}
