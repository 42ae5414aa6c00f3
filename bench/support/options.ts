import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

export function buildOption(): Option {
  return new Option('--build <folder>', 'the compiled nitless to run').default('dist');
}

export function cliIn(build: string): string {
  const cli = resolve(join(build, 'cli/main.js'));
  if (!existsSync(cli)) throw new Error(`There is no ${cli}. Run \`npm run build\`, or correct --build.`);
  return cli;
}
