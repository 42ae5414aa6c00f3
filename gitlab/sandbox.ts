import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { EXIT } from '../src/cli/exit-codes.js';
import { showProgress } from '../src/cli/terminal.js';
import { UsageError } from '../src/config/usage-error.js';
import { GitLabError } from '../src/gitlab/gitlab-error.js';
import { COMPOSE_PROJECT, composeFor } from './compose.js';
import { loadState, type State, saveState } from './state.js';
import { up } from './up.js';

const FOLDER = resolve('.sandbox');

interface UpFlags {
  gpu?: boolean;
  hostOllama?: boolean;
}

/** Compose reads the saved files, even to take the sandbox down. */
function openState(): State {
  const state = loadState(FOLDER, process.env);
  saveState(FOLDER, state);
  return state;
}

async function start({ gpu, hostOllama }: UpFlags): Promise<void> {
  const state = openState();
  const mergeRequest = await up({
    state,
    save: (changed) => saveState(FOLDER, changed),
    compose: composeFor(FOLDER, state, gpu ? 'gpu' : hostOllama ? 'host-ollama' : undefined),
    hasOwnOllama: !hostOllama,
    hookUrl: 'http://bot:8000/webhook',
    retryMs: 5000,
    say: showProgress,
  });
  console.log(`
The sandbox is ready. The review appears on the merge request, after some minutes if the model runs on a CPU.

  Merge request  ${mergeRequest}
  Sign in as     developer, with the password ${state.DEVELOPER_PASSWORD}
  Dashboard      http://${state.BOT_LISTEN}/dashboard, with the password ${state.DASHBOARD_PASSWORD}
  The bot's log  docker compose -p ${COMPOSE_PROJECT} logs -f bot
  Remove it all  npm run sandbox:down

root's password and the tokens are in .sandbox/.env.`);
}

function remove(): void {
  composeFor(FOLDER, openState()).run(['down', '--volumes', '--remove-orphans', '--rmi', 'local']);
  rmSync(FOLDER, { recursive: true });
  console.log('The sandbox is removed, with its data and secrets. The downloaded images are kept.');
}

const program = new Command('sandbox');
program
  .command('up')
  .description('start GitLab, Redis, Ollama and the bot, and open a merge request with planted defects')
  .addOption(new Option('--gpu', 'give Ollama the NVIDIA GPUs').conflicts('hostOllama'))
  .option('--host-ollama', 'use the Ollama that runs on this machine')
  .action(start);
program.command('down').description('remove the containers, their data and the secrets').action(remove);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UsageError || error instanceof GitLabError)) throw error;
  showProgress(error.message);
  process.exitCode = EXIT.usage;
}
