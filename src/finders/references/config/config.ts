import { once } from '../../../config/once.js';
import type { Repository } from '../../../repository/repository.js';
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

const treeOf = async (repository: Repository): Promise<Tree> => new Tree(repository, await repository.list());

function checkOf(inspector: Inspector): Check {
  return {
    name: inspector.name,
    kinds: inspector.kinds,
    async find(subject) {
      const head = await treeOf(subject.change.head);
      const problems = await newProblems(inspector, subject, { head, base: once(() => treeOf(subject.change.base)) });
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
