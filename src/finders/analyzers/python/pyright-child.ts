import childProcess from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { serveParent } from '../serve-parent.js';

export interface PyrightInput {
  /** Holds `pyrightconfig.json`. */
  folder: string;
}

// Pyright asks whichever Python it finds for its packages, and does without them if that fails.
childProcess.execFileSync = (): never => {
  throw new Error('No interpreter may run.');
};

// Node freezes `path` in a confined process, and Pyright overrides parts of it in objects of its own.
const require = createRequire(import.meta.url);
require.cache.path = { loaded: true, exports: { ...path, posix: { ...path.posix } } } as NodeJS.Module;

// The package offers only a command, which prints its report in one piece.
serveParent(
  ({ folder }: PyrightInput) =>
    new Promise<object>((resolve) => {
      process.env.PYRIGHT_TMPDIR = folder;
      process.argv = [process.execPath, 'pyright', '--outputjson', '--project', folder];
      console.log = console.info = (text: unknown): void => {
        if (typeof text === 'string' && text.startsWith('{')) resolve(JSON.parse(text));
      };
      require('pyright');
    }),
);
