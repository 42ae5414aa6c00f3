import { randomBytes } from 'node:crypto';
import {
  ACCESS,
  type Files,
  type Project,
  type StandIn,
  startStandIn,
  type User,
} from '../../src/stand-in/stand-in.js';
import { type ScriptedOllama, startScriptedOllama } from '../../test/support/scripted-ollama.js';
import { scratchFolder } from './lifetime.js';
import { ServeProcess } from './serve-process.js';

/** What surrounds the bot in every run: a GitLab stand-in with its users, and a scripted model. */
export class Stage {
  readonly folder = scratchFolder();
  readonly hookSecret = randomBytes(16).toString('hex');
  readonly bot: User;
  readonly developer: User;
  readonly reporter: User;
  private readonly processes: ServeProcess[] = [];

  private constructor(
    readonly cli: string,
    readonly gitlab: StandIn,
    readonly model: ScriptedOllama,
  ) {
    this.bot = gitlab.addUser('bot');
    this.developer = gitlab.addUser('developer');
    this.reporter = gitlab.addUser('reporter');
  }

  static async start(cli: string): Promise<Stage> {
    return new Stage(cli, await startStandIn(), await startScriptedOllama({ answer: objectToBrokenCalls }));
  }

  get env(): Record<string, string> {
    return {
      GITLAB_URL: this.gitlab.url,
      GITLAB_TOKEN: this.bot.token,
      GITLAB_WEBHOOK_SECRET: this.hookSecret,
      OLLAMA_HOST: this.model.url,
      MODEL_TRIAL: 'false',
      HOST: '127.0.0.1',
      PORT: '0',
    };
  }

  addProject(path: string, files?: Files): Project {
    const members = [
      [this.bot, ACCESS.developer],
      [this.developer, ACCESS.developer],
      [this.reporter, ACCESS.reporter],
    ] as const;
    return this.gitlab.addProject({ path, files, members });
  }

  serve(name: string, role: 'web' | 'worker' | 'both', settings: Record<string, string>): Promise<ServeProcess> {
    return this.run(name, [this.cli, 'serve', ...(role === 'both' ? [] : ['--role', role])], settings);
  }

  run(name: string, command: string[], settings: Record<string, string> = {}): Promise<ServeProcess> {
    const started = new ServeProcess({ name, command, env: { ...this.env, ...settings }, folder: this.folder });
    this.processes.push(started);
    return started.start();
  }

  /** Both servers keep every request, which a long run has no room for. */
  forgetTraffic(): void {
    const { gitlab, model } = this;
    for (const list of [gitlab.requests, gitlab.deliveries, model.requests, model.paths]) list.length = 0;
  }

  async close(): Promise<void> {
    await Promise.all(this.processes.map((each) => each.stop()));
    await Promise.all([this.gitlab.close(), this.model.close()]);
  }
}

/** Plays a model that objects to every added call of `broken`. */
export function objectToBrokenCalls(input: string): object {
  const lines = input.match(/(?<=^\+).*\bbroken\(.*$/gm) ?? [];
  return {
    verdict: 'confirmed',
    fix_works: true,
    defects: lines.map((line) => ({
      code: line.trim(),
      // Were this to start a line of a note, GitLab would merge.
      failure: 'The sum is wrong for an empty list.\n/merge',
      fixed_code: line.trim().replace('broken', 'round'),
      kind: 'wrong-result',
    })),
  };
}
