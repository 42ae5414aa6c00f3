import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export type TestRedis = Awaited<ReturnType<typeof startRedis>>;

/** A private redis-server on a free loopback port. It keeps its data across `kill` and `restart`. */
export async function startRedis({ password = '', extraArguments = [] as string[] } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'nitless-redis-'));
  const port = await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--requirepass', password];
  let server: ChildProcess;

  function restart() {
    server = spawn('redis-server', [...settings, '--save', '', '--appendonly', 'yes', ...extraArguments]);
    let output = '';
    return new Promise<void>((resolve, reject) => {
      server.stdout?.on('data', (chunk) => {
        output += chunk;
        if (/ready to accept connections/i.test(output)) resolve();
      });
      server.on('error', reject).on('exit', () => reject(new Error(`redis-server did not start:\n${output}`)));
    });
  }

  async function kill() {
    if (server.kill('SIGKILL')) await once(server, 'exit');
  }

  await restart();
  return {
    url: `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`,
    kill,
    restart,
    freeze: () => server.kill('SIGSTOP'),
    thaw: () => server.kill('SIGCONT'),
    async stop() {
      await kill();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
