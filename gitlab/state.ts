import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { type Environment, readEnvironment } from '../src/config/settings.js';

/** Hexadecimal cannot spell any of the words that GitLab forbids in a password. */
const secret = (): string => randomBytes(16).toString('hex');

const stateSchema = z.object({
  SANDBOX_PORT: z.string().default('8929'),
  BOT_LISTEN: z.string().default('127.0.0.1:8000'),
  OLLAMA_MODEL: z.string().default('qwen2.5-coder:7b'),
  GITLAB_WEBHOOK_SECRET: z.string().default(secret),
  DASHBOARD_PASSWORD: z.string().default(secret),
  GITLAB_ROOT_PASSWORD: z.string().default(secret),
  DEVELOPER_PASSWORD: z.string().default(secret),
  /** root's. */
  GITLAB_SETUP_TOKEN: z.string().default(() => `glpat-${secret()}`),
  // GitLab makes these two.
  GITLAB_TOKEN: z.string().default(''),
  DEVELOPER_TOKEN: z.string().default(''),
});

/** The sandbox's secrets and choices. They are saved as a `.env`, so that `nitless` can be run from that folder. */
export type State = z.infer<typeof stateSchema>;

export function gitlabUrl({ SANDBOX_PORT }: State): string {
  return `http://127.0.0.1:${SANDBOX_PORT}`;
}

export function botEnvFile(folder: string): string {
  return join(folder, 'bot.env');
}

/** No secret is taken from the shell, where it would be that of a real GitLab. */
export function loadState(folder: string, { SANDBOX_PORT, BOT_LISTEN, OLLAMA_MODEL }: Environment): State {
  return stateSchema.parse(readEnvironment({ SANDBOX_PORT, BOT_LISTEN, OLLAMA_MODEL }, join(folder, '.env')));
}

export function saveState(folder: string, state: State): void {
  const { GITLAB_TOKEN, GITLAB_WEBHOOK_SECRET, DASHBOARD_PASSWORD, SANDBOX_PORT } = state;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeEnvFile(join(folder, '.env'), { GITLAB_URL: gitlabUrl(state), ...state });
  // The bot's container knows GitLab by another name, and has no business with root's secrets.
  const GITLAB_URL = `http://gitlab:${SANDBOX_PORT}`;
  writeEnvFile(botEnvFile(folder), { GITLAB_URL, GITLAB_TOKEN, GITLAB_WEBHOOK_SECRET, DASHBOARD_PASSWORD });
}

function writeEnvFile(path: string, values: Record<string, string>): void {
  const lines = Object.entries(values).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(path, lines.join(''), { mode: 0o600 });
}
