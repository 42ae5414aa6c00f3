import { readFileSync } from 'node:fs';
import { parse as parseEnv } from 'dotenv';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parse } from 'yaml';
import { readEnvironment } from '../../src/config/settings.js';

const { bot } = parse(readFileSync('docker-compose.yml', 'utf8')).services;

/** Compose's order: each `env_file` in turn, the user's last, and then `environment`. */
function inContainer(userFile) {
  const files = bot.env_file.map((path) => parseEnv(path.includes('.env}') ? userFile : readFileSync(path)));
  return readEnvironment({ ...Object.assign({}, ...files, bot.environment), PORT: '8000' }, null);
}

it.each([
  ['OLLAMA_HOST', 'gpu.example.internal:11434', 'gpu.example.internal:11434', false],
  ['OLLAMA_HOST', 'http://localhost.example.com', 'http://localhost.example.com', false],
  ['REDIS_URL', 'rediss://app:localhost@redis.example.com', 'rediss://app:localhost@redis.example.com', false],
  ['OLLAMA_HOST', '', 'http://ollama:11434', false],
  ['OLLAMA_HOST', '127.0.0.1:11434', 'http://ollama:11434', true],
  ['OLLAMA_HOST', '0.0.0.0', 'http://ollama:11434', true],
  ['OLLAMA_HOST', 'http://[::1]:11434', 'http://ollama:11434', true],
  ['REDIS_URL', 'redis://:word@localhost/2', 'redis://redis:6379', true],
])('under Compose, %s=%s in .env gives %s', (name, value, used, isSaid) => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(inContainer(`${name}=${value}`)[name]).toBe(used);
  expect(log.mock.calls).toEqual(isSaid ? [[expect.stringContaining(name)]] : []);
});

it('uses the bundled containers with a copy of .env.example', () => {
  expect(inContainer(readFileSync('.env.example'))).toMatchObject({
    OLLAMA_HOST: 'http://ollama:11434',
    REDIS_URL: 'redis://redis:6379',
  });
});

it('leaves a loopback address alone outside Compose', () => {
  expect(readEnvironment({ OLLAMA_HOST: '127.0.0.1' }, null)).toEqual({ OLLAMA_HOST: '127.0.0.1' });
});
