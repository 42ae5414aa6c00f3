import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { foldersAbove } from '../../../code/lookup/files.js';
import { isDockerfilePath } from '../../analyzers/dockerfile/name.js';
import type { Spot } from '../../anchors.js';
import { missingUnlessBuilt } from './built-files.js';
import { changedOrAll, type Inspector, type Problem, undefinedName } from './problem.js';
import { isSample, type Tree } from './tree.js';

const EFFECT = 'The image cannot be built.';
const STAGE_WORD =
  /^(build|builder|base|deps|dependencies|compile|assets|frontend|backend|prod|production)$|-(stage|builder|build|deps)$/;

const isDockerfile = (path: string): boolean =>
  isDockerfilePath(path) && !isSample(posix.dirname(path).concat('/')) && !/(^|\/)templates?\//.test(path);

export const dockerfile: Inspector = {
  name: 'Dockerfile paths',
  kinds: ['missing-config-path', 'undefined-build-stage'],
  filesAtRisk: changedOrAll(isDockerfile),
  async inspect(path, tree) {
    const text = (await tree.read(path)) ?? '';
    const stages = [...text.matchAll(/^\s*FROM\s.*\sAS\s+(\S+)/gim)].map(([, name = '']) => name.toLowerCase());
    const problems: Problem[] = [];
    for (const { 1: written = '', index } of text.matchAll(/^[ \t]*(?:COPY|ADD)[ \t]+((?:.*\\\r?\n)*.*)/gm)) {
      const at = { path, line: text.slice(0, index).split('\n').length };
      const from = /--from=(\S+)/.exec(written)?.[1]?.toLowerCase();
      if (from) problems.push(...undefinedStage(at, from, stages, tree));
      else if (!written.includes('<<')) problems.push(...sourcesOf(written).flatMap((name) => missing(at, name, tree)));
    }
    return problems;
  },
};

function sourcesOf(written: string): string[] {
  const words = written.replace(/\\\r?\n|(?<=^|\s)--\S+/g, ' ').trim();
  const parts = words.startsWith('[')
    ? (words.match(/"[^"]*"/g) ?? []).map((word) => word.slice(1, -1))
    : words.split(/\s+/);
  return parts.slice(0, -1).filter((name) => /^[\w./-]*\w[\w./-]*$/.test(name) && !name.includes('..'));
}

/** The build context is not known. It is most often a folder above, and can be any. */
function missing(at: Spot, name: string, tree: Tree): Problem[] {
  const candidates = foldersAbove(at.path).map((folder) => posix.join(folder, name));
  const lacks = (path: string): boolean => tree.lacks(path);
  if (!(tree.paths ? candidates.every(lacks) : candidates.some(lacks))) return [];
  const inside = posix.join('/', name, '/');
  const isElsewhere = tree.paths?.some((path) => `/${path}/`.includes(inside));
  // Programs and archives are built, and seldom named in full by what builds them.
  const isOutput = /(^|\/)[^./]+\/?$|\.(jar|war|zip|t?gz|whl|deb|rpm|exe|dll|so)$/.test(name) && !name.endsWith('/');
  return [{ ...missingUnlessBuilt(at, name, candidates, EFFECT, tree), needsRemoval: isElsewhere || isOutput }];
}

/** A name that is no stage is pulled as an image, so it must look like a stage, or have been one. */
function undefinedStage(at: Spot, name: string, known: string[], tree: Tree): Problem[] {
  if (known.includes(name) || !/^[a-z][\w-]*$/.test(name)) return [];
  const isLikeStage = STAGE_WORD.test(name) || known.some((stage) => name.length > 4 && distance(stage, name) <= 2);
  const effect = 'Docker tries to pull an image of that name, and the build fails.';
  return [
    {
      ...undefinedName(at, { kind: 'undefined-build-stage', sort: 'build stage', name, known, effect }),
      needsRemoval: !isLikeStage || known.length === 0,
      async confirm() {
        for (const word of ['build-context', 'build-contexts', 'additional_contexts', 'contexts'])
          for (const path of (await tree.repository.search(word)).slice(0, 50))
            if (new RegExp(`${word}[^]{0,300}\\b${name}"?\\s*[=:]`).test((await tree.read(path)) ?? '')) return false;
        return true;
      },
    },
  ];
}
