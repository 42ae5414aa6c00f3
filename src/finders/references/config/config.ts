import { once } from '../../../config/once.js';
import type { Change } from '../../../repository/change.js';
import type { Check } from '../../check.js';
import { claimsOf, newProblems } from './brought-in.js';
import { compose } from './compose.js';
import { dockerfile } from './dockerfile.js';
import { gitlabCi } from './gitlab-ci.js';
import { lintProblems } from './gitlab-lint.js';
import { kubernetes } from './kubernetes.js';
import { migrations } from './migrations.js';
import type { Inspector } from './problem.js';
import { syntax } from './syntax.js';
import { Tree } from './tree.js';
import { workflows } from './workflows.js';

async function treeOf(change: Change, side: 'head' | 'base'): Promise<Tree> {
  const before = change.files.flatMap(({ status, oldPath }) => (status === 'added' ? [] : oldPath));
  const after = change.files.flatMap(({ status, path }) => (status === 'deleted' ? [] : path));
  const [present, other] = side === 'head' ? [after, before] : [before, after];
  const kept = new Set(present);
  return new Tree(change[side], await change[side].list(), {
    present,
    absent: other.filter((path) => !kept.has(path)),
  });
}

function checkOf(inspector: Inspector): Check {
  return {
    name: inspector.name,
    kinds: inspector.kinds,
    async find(subject) {
      const head = await treeOf(subject.change, 'head');
      const problems = await newProblems(inspector, subject, {
        head,
        base: once(() => treeOf(subject.change, 'base')),
      });
      const claims = await claimsOf(problems, subject, head);
      if (inspector !== gitlabCi || claims.length > 0) return claims;
      return claimsOf(await lintProblems(subject, head), subject, head);
    },
  };
}

/** Configuration that cannot work. */
export const configChecks: readonly Check[] = [
  ...[syntax, gitlabCi, workflows, dockerfile, compose, kubernetes].map(checkOf),
  migrations,
];
