import { messageOf } from '../../config/logger.js';

/** Each completes "This review saw less, as …". They are posted, so none quotes git or names a path. */
const CAUSES = {
  off: 'REPOSITORY_CACHE_MB is 0',
  noGit: 'git 2.31 or later is not installed where nitless runs',
  refused: 'GitLab refused git over HTTP',
  tooLarge: 'the repository is larger than REPOSITORY_CACHE_MB',
  slow: 'the repository took too long to fetch',
  diskFull: 'the disk for repositories is full',
  unwritable: 'the folder for repositories cannot be written',
  damaged: 'the copy of the repository could not be read',
  failed: 'git could not fetch the repository',
} as const;

type Kind = keyof typeof CAUSES;

const SIGNS: readonly [Kind, RegExp][] = [
  ['diskFull', /ENOSPC|EDQUOT|No space left|quota exceeded|Out of diskspace/i],
  ['unwritable', /EACCES|EPERM|EROFS|ENOTDIR|EEXIST/],
  ['refused', /error: (30\d|40[0-5])|Authentication failed|could not read Username|repository .* not found/],
  ['damaged', /bad object|corrupt|packfile|unresolved delta|all necessary objects|does not point to a valid object/],
];

/** Why a commit cannot be had from a mirror. The message is for the log. */
export class MirrorError extends Error {
  readonly reason: string;

  constructor(
    readonly kind: Kind,
    readonly detail: string = '',
  ) {
    super(`${CAUSES[kind]}. ${detail}`.trim());
    this.reason = CAUSES[kind];
  }

  static from(error: unknown): MirrorError {
    if (error instanceof MirrorError) return error;
    const detail = messageOf(error);
    return new MirrorError(SIGNS.find(([, sign]) => sign.test(detail))?.[0] ?? 'failed', detail);
  }
}
