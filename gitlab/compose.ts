import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../src/config/usage-error.js';
import { botEnvFile, type State } from './state.js';

export const COMPOSE_PROJECT = 'nitless-sandbox';
const REPOSITORY = fileURLToPath(new URL('..', import.meta.url));

export interface Compose {
  /** Shows the output as it comes. */
  run(args: string[], input?: string): void;
  read(args: string[]): string;
}

/** A project of its own, which shares neither volumes nor settings with a bot that serves a real GitLab. */
export function composeFor(folder: string, state: State, variant?: 'gpu' | 'host-ollama'): Compose {
  const files = ['docker-compose.yml', ...(variant ? [`docker/${variant}.yml`] : [])];
  const options = [
    ...['--project-name', COMPOSE_PROJECT, '--profile', 'sandbox', '--env-file', join(folder, '.env')],
    ...files.flatMap((file) => ['--file', file]),
  ];
  const env = { ...process.env, ...state, BOT_ENV_FILE: botEnvFile(folder) };

  function docker(args: string[], output: 'inherit' | 'pipe', input?: string): string {
    const { error, status, stdout } = spawnSync('docker', ['compose', ...options, ...args], {
      cwd: REPOSITORY,
      env,
      input,
      encoding: 'utf8',
      stdio: [input === undefined ? 'inherit' : 'pipe', output, 'inherit'],
    });
    if (status === 0) return stdout;
    throw new UsageError(
      error
        ? `Cannot run docker (${error.message}). Install Docker with its Compose plugin, or try \`npm run demo\`, which needs neither.`
        : `\`docker compose ${args[0]}\` failed; the cause is above. Fix it and run this again: what is done is kept.`,
    );
  }

  return { run: (args, input) => void docker(args, 'inherit', input), read: (args) => docker(args, 'pipe') };
}
