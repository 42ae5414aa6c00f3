import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { atExit } from './lifetime.js';
import { waitFor } from './wait.js';

export interface ServeOptions {
  name: string;
  /** What follows `node`. */
  command: string[];
  /** The process's only settings. It runs in `folder`, where no .env can add to them. */
  env: Record<string, string>;
  folder: string;
}

/** A long-running process that logs a "Ready" line. It can be started again, and then adds to the same log. */
export class ServeProcess {
  readonly name: string;
  readonly logFile: string;
  /** How it ended, each time that nobody had asked it to. */
  readonly crashes: string[] = [];
  isReady = false;
  private port: number | undefined;
  private child: ChildProcess | undefined;

  constructor(private readonly options: ServeOptions) {
    this.name = options.name;
    this.logFile = join(options.folder, `${options.name}.log`);
    atExit(() => this.child?.kill('SIGKILL'));
  }

  get url(): string {
    if (!this.port) throw new Error(`${this.name} listens nowhere.`);
    return `http://127.0.0.1:${this.port}`;
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  async start(): Promise<this> {
    const { command, env, folder } = this.options;
    // A file, as reading a pipe would take time from the load generator.
    const log = openSync(this.logFile, 'a');
    const earlierBytes = statSync(this.logFile).size;
    const child = spawn(process.execPath, command, { cwd: folder, env, stdio: ['ignore', log, log] });
    closeSync(log);
    this.child = child;
    child.once('exit', (code, signal) => {
      this.isReady = false;
      if (!child.killed) this.crashes.push(`${this.name} ended by itself with ${signal ?? `code ${code}`}`);
    });
    await waitFor(`${this.name} to start`, () => {
      const output = readFileSync(this.logFile).subarray(earlierBytes).toString();
      if (hasEnded(child)) throw new Error(`${this.name} did not start:\n${output}`);
      const ready = /^\{.*"msg":"Ready"\}$/m.exec(output)?.[0];
      if (ready) this.port = (JSON.parse(ready) as { port?: number }).port;
      return ready !== undefined;
    });
    this.isReady = true;
    return this;
  }

  /** Sends the signal at once, and gives the exit code: null if the process did not end by itself. */
  async stop(signal: 'SIGKILL' | 'SIGTERM' = 'SIGKILL', patienceMs = 30_000): Promise<number | null> {
    const { child } = this;
    this.isReady = false;
    if (!child || hasEnded(child)) return child?.exitCode ?? null;
    const lastResort = setTimeout(() => child.kill('SIGKILL'), patienceMs);
    child.kill(signal);
    await once(child, 'exit');
    clearTimeout(lastResort);
    return child.exitCode;
  }
}

function hasEnded({ exitCode, signalCode }: ChildProcess): boolean {
  return exitCode !== null || signalCode !== null;
}
