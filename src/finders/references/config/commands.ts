import { posix } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import { z } from 'zod';
import type { Spot } from '../../anchors.js';
import { missingUnlessBuilt } from './built-files.js';
import { type Problem, undefinedName } from './problem.js';
import type { Tree } from './tree.js';
import type { YamlValue } from './yaml-value.js';

export const COMMAND_KINDS = ['missing-config-path', 'undefined-ci-task'];
export const definesTasks = (path: string): boolean => /(^|\/)(package\.json|Makefile)$/.test(path);

const EFFECT = 'The job fails when it gets there.';
const PLAIN_PATH = /^[\w.][\w./-]*$/;
const SCRIPT = /\.(sh|bash|py|[cm]?[jt]s|rb|pl|php|ps1)$/;
const INTERPRETER = /^(bash|sh|zsh|source|\.|python[\d.]*|node|tsx|ts-node|ruby|perl|php|pwsh)$/;
/** After one of these, files may be there that the repository lacks. */
export const FETCHES = /\b(git (clone|checkout|switch)|tar|unzip|rsync|cp|mv|cmake|configure|npm (pkg|init|create))\s/;
/** From here on, it is not known what runs or in which folder. */
const LOSES_TRACK =
  /<<|\b(pushd|popd|set \+e|Set-Location)\b|\(\s*cd\s|\b(then|do|else)\s+cd\s|\[\s+(! )?-[efxds]\s|\btest -/;

const manifestSchema = z.object({ scripts: z.record(z.string(), z.unknown()).default({}) });

interface Command {
  at: Spot;
  words: string[];
  folder: string;
}

/** What the scripts of one shell run and the repository lacks. `hasFetched` says that files came from elsewhere. */
export async function inspectScripts(
  scripts: readonly YamlValue[],
  start: { folder: string; hasFetched: boolean },
  tree: Tree,
): Promise<Problem[]> {
  const hasFetched = start.hasFetched || scripts.some(({ text }) => FETCHES.test(text ?? ''));
  const problems: Problem[] = [];
  for (const command of commandsOf(scripts, start.folder)) {
    if (tree.lacks(command.folder)) break;
    problems.push(...missingFiles(command, tree), ...(await npmScript(command, tree)));
    problems.push(...(await makeTargets(command, tree)));
  }
  return problems.map((problem) => (hasFetched ? { ...problem, needsRemoval: true } : problem));
}

function* commandsOf(scripts: readonly YamlValue[], start: string): Generator<Command> {
  let folder = start;
  for (const script of scripts) {
    const text = (script.text ?? '')
      .replace(/\\\n/g, '  ')
      .replace(/(?<=^|\s)#.*|"[^"]*"|'[^']*'|\$\{\{.*?\}\}/g, (part) =>
        /^["'][\w./:-]+["']$/.test(part) ? ` ${part.slice(1, -1)} ` : (part[0] === '#' ? ' ' : '$').repeat(part.length),
      );
    for (const { 0: line, index } of text.matchAll(/.+/g)) {
      if (LOSES_TRACK.test(line)) return;
      for (const part of line.split(/&&|;|\|+/)) {
        const words = part
          .trim()
          .replace(/^((\w+=\S*|sudo|time|exec)\s+)+/, '')
          .split(/\s+/);
        if (words[0] === 'cd') {
          if (!PLAIN_PATH.test(words[1] ?? '') || /^\s/.test(line)) return;
          folder = posix.join(folder, words[1] ?? '');
        } else if (!line.includes('||')) yield { at: { path: script.path, line: script.lineAt(index) }, words, folder };
      }
    }
  }
}

function missingFiles({ at, words, folder }: Command, tree: Tree): Problem[] {
  const [program = '', ...rest] = words;
  const after = (flag: RegExp): string[] => rest.filter((_, index) => flag.test(words[index] ?? ''));
  const inputs = /^(pip3?|uv pip|python3? -m pip) install /.test(words.join(' '))
    ? after(/^(-r|--requirement)$/)
    : /^(docker|podman)([ -]compose -| (buildx )?build )/.test(words.join(' '))
      ? after(/^(-f|--file)$/).filter((file) => /\.ya?ml$|(docker|container)file/i.test(file))
      : [];
  const run = INTERPRETER.test(program) ? rest.find((word) => !/^-[eux]+$/.test(word)) : program;
  const runs = run !== undefined && (run !== program || run.includes('/')) ? [run] : [];
  return [...inputs, ...runs]
    .filter((name) => PLAIN_PATH.test(name) && tree.lacks(posix.join(folder, name)))
    .map((name) => {
      const path = posix.join(folder, name);
      // A program with no extension is often compiled, and an unknown folder is often unpacked.
      const isSource = inputs.includes(name) || SCRIPT.test(name);
      const hasNamesake = tree.paths?.some((each) => posix.basename(each) === posix.basename(name));
      const needsRemoval = !isSource || (tree.lacks(posix.dirname(path)) && !hasNamesake);
      return { ...missingUnlessBuilt(at, name, [path], EFFECT, tree), needsRemoval };
    });
}

async function npmScript({ at, words, folder }: Command, tree: Tree): Promise<Problem[]> {
  const [own = ''] = words.join(' ').split(' -- ');
  const [, tool, run, name] = /^(npm|pnpm|yarn|bun) (run |run-script )?(\w[\w:.-]*)( |$)/.exec(own) ?? [];
  if (!name || / -(-if-present|-workspace|-prefix|-filter|-recursive|-cwd|-dir|[wrCF])/.test(own)) return [];
  if (!run && (tool === 'bun' || (tool === 'npm' && name !== 'test'))) return [];
  const path = posix.join(folder, 'package.json');
  const manifest = manifestSchema.safeParse(parseJson((await tree.read(path)) ?? ''));
  if (!manifest.success) return [];
  const known = Object.keys(manifest.data.scripts);
  if ([...known, 'env', 'install', 'publish', 'version'].includes(name)) return [];
  const problem = undefinedName(at, { kind: 'undefined-ci-task', sort: 'script', name, known, effect: EFFECT }, [path]);
  // The other tools also run a package's program of that name.
  const isScript = tool === 'npm' || (tool === 'pnpm' && (run !== undefined || name.includes(':')));
  return [{ ...problem, needsRemoval: !isScript }];
}

async function makeTargets({ at, words: [program, ...rest], folder }: Command, tree: Tree): Promise<Problem[]> {
  if (program !== 'make' || rest.some((word) => /^-(?!j|[sk]$)|[$<>]/.test(word))) return [];
  const path = posix.join(folder, 'Makefile');
  const text = (await tree.read(path))?.replace(/\\\r?\n/g, ' ');
  if (!text || /^\s*[-s]?include\s|\$[({]eval|^\.DEFAULT\s*:/m.test(text)) return [];
  const known = [...text.matchAll(/^([^\t#:=\n][^#:=\n]*):(?!:?=)/gm)].flatMap(([, names = '']) => names.split(/\s+/));
  const mayBeAny = known.some((target) => target.includes('$'));
  const fitsPattern = (name: string): boolean =>
    known.some((target) => {
      const [start = '', end] = target.split('%');
      return end !== undefined && name.startsWith(start) && name.endsWith(end);
    });
  // Make has rules of its own to build `x` from `x.c`.
  const hasSource = (name: string): boolean =>
    tree.likelyPaths.some((each) => each.startsWith(posix.join(folder, `${name}.`)));
  return rest
    .filter((name) => /^[a-z][\w-]*$/i.test(name) && !known.includes(name) && !fitsPattern(name))
    .filter((name) => (!tree.paths || tree.lacks(posix.join(folder, name))) && !hasSource(name))
    .map((name) => ({
      ...undefinedName(
        at,
        { kind: 'undefined-ci-task', sort: 'make target', name, known: known.filter(Boolean), effect: EFFECT },
        [path],
      ),
      needsRemoval: mayBeAny,
    }));
}
