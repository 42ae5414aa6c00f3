import type { FileDiff } from '../../../diff/hunks.js';
import { nearestName } from '../../../team/nearest-name.js';
import type { Spot } from '../../anchors.js';
import type { Tree } from './tree.js';

/** Something wrong on one side of a change. */
export interface Problem {
  at: Spot;
  kind: string;
  /** What it is about. With the kind and the file, this tells whether the base had it too. */
  name: string;
  title: string;
  explanation: string;
  advice: string;
  /** Problems of one file that share a group are likely to have one cause. By default, the name. */
  group?: string;
  /** The other half of a contradiction, which is as likely to be the changed line. */
  other?: Spot;
  /** The files in which `name` would be defined. A folder ends in a slash. */
  definedIn?: readonly string[];
  /** The paths of which one would have to exist. */
  missing?: readonly string[];
  /** The name may come from elsewhere, so only its removal proves anything. */
  needsRemoval?: boolean;
  /** A parser often stops some lines away from the slip. */
  isNearby?: boolean;
  isMinor?: boolean;
  /** A costly last test, made only for what would be reported. */
  confirm?(wasRemoved: boolean): Promise<boolean>;
}

/** Knows one sort of configuration file. */
export interface Inspector {
  name: string;
  kinds: readonly string[];
  /** The files that this change could have broken. */
  filesAtRisk(changed: readonly FileDiff[], head: Tree): string[];
  inspect(path: string, tree: Tree): Promise<Problem[]>;
}

export const isGone = ({ status, path, oldPath }: FileDiff): boolean => status === 'deleted' || path !== oldPath;

/** The changed files of a sort, or all of that sort when the change may have taken away what they use. */
export function changedOrAll(
  isOwn: (path: string) => boolean,
  isUsed: (path: string) => boolean = () => false,
): Inspector['filesAtRisk'] {
  return (changed, head) => {
    const reachesAll = changed.some((diff) => isGone(diff) || isUsed(diff.path));
    return [...changed.map(({ path }) => path), ...(reachesAll ? head.likelyPaths : [])].filter(isOwn);
  };
}

export function undefinedName(
  at: Spot,
  about: { kind: string; sort: string; name: string; known: readonly string[]; effect: string },
  definedIn: readonly string[] = [at.path],
): Problem {
  const { kind, sort, name, known, effect } = about;
  const nearest = known.length > 0 ? nearestName(name, known) : undefined;
  return {
    at,
    kind,
    name,
    definedIn,
    title: `The ${sort} \`${name}\` is not defined`,
    explanation: `\`${at.path}\` uses the ${sort} \`${name}\`, which is not defined after this change. ${effect}`,
    advice: nearest ? `Use \`${nearest}\` if that is meant, or define \`${name}\`.` : 'Define it, or remove its use.',
  };
}

export function missingPath(at: Spot, name: string, missing: readonly string[], effect: string): Problem {
  return {
    at,
    kind: 'missing-config-path',
    name,
    missing,
    title: `\`${name}\` is not in the repository`,
    explanation: `\`${at.path}\` uses \`${name}\`, which does not exist after this change. ${effect}`,
    advice: `Correct the path in \`${at.path}\`, or commit the file.`,
  };
}

/** What a parser has against a text: why it stops, or a key that comes again. */
export type Fault = { line: number } & ({ reason: string } | { key: string; firstLine: number; isSame: boolean });
