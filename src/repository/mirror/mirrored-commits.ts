import { existsSync } from 'node:fs';
import { messageOf } from '../../config/logger.js';
import { type CommitFiles, filesAt } from '../commit-files.js';
import { MirrorError } from './mirror-error.js';
import { discard } from './mirror-folder.js';
import { sealedGit } from './sealed-git.js';

/** As through the API. */
const MAX_FILE_BYTES = 2_000_000;
/** Two reviews whose projects do not fit together would else evict each other for ever. */
const MAX_OPENINGS = 4;

interface Opened {
  folder: string;
  commits: Map<string, CommitFiles>;
}

/** The commits of one job. A mirror that is evicted or damaged under it is fetched again. */
export class MirroredCommits {
  /** Set once the mirror is given up. */
  problem: MirrorError | undefined;
  private opened: Promise<Opened | undefined>;
  private openings = 0;

  constructor(
    private readonly hold: () => Promise<string>,
    private readonly onProblem: (problem: MirrorError) => void,
  ) {
    this.opened = this.open();
  }

  async ready(): Promise<void> {
    await this.opened;
  }

  /** `otherwise` answers where the mirror cannot. */
  async use<T>(commit: string, ask: (files: CommitFiles) => Promise<T>, otherwise: () => Promise<T>): Promise<T> {
    for (;;) {
      const opening = this.opened;
      const opened = await opening;
      if (!opened) return otherwise();
      const { folder, commits } = opened;
      const files = commits.get(commit) ?? filesIn(folder, commit);
      commits.set(commit, files);
      let failure: unknown = 'It was evicted while it was read.';
      try {
        const answer = await ask(files);
        if (existsSync(folder)) return answer;
      } catch (error) {
        failure = error;
      }
      if (this.opened === opening) this.opened = this.open({ folder, failure });
    }
  }

  private async open(last?: { folder: string; failure: unknown }): Promise<Opened | undefined> {
    this.openings += 1;
    try {
      if (last) await discard(last.folder);
      if (this.openings > MAX_OPENINGS) throw new MirrorError('damaged', messageOf(last?.failure));
      return { folder: await this.hold(), commits: new Map() };
    } catch (error) {
      // Anything else is the job being cancelled.
      if (!(error instanceof MirrorError) && !(error instanceof Error && 'syscall' in error)) throw error;
      this.problem = MirrorError.from(error);
      this.onProblem(this.problem);
      return undefined;
    }
  }
}

function filesIn(folder: string, commit: string): CommitFiles {
  return filesAt((args, call) => sealedGit(folder, args, call), commit, { maxBytes: MAX_FILE_BYTES, isMirror: true });
}
