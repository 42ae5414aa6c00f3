import { Argument, Command } from 'commander';
import { giveUpAfter } from '../support/lifetime.js';
import { buildOption, cliIn, positiveInteger } from '../support/options.js';
import { type BenchFlags, isMet, type Part } from './part.js';

// Imported on demand, so that a part carries only what it needs.
const PARTS = {
  hooks: async () => (await import('./hooks.js')).hooks,
  workers: async () => (await import('./workers.js')).workers,
  files: async () => (await import('./files.js')).files,
  memory: async () => (await import('./memory.js')).memory,
  requests: async () => (await import('./requests.js')).requests,
  repository: async () => (await import('./repository.js')).repository,
  model: async () => (await import('./model.js')).model,
} satisfies Record<string, () => Promise<Part>>;
type PartName = keyof typeof PARTS;

const names = Object.keys(PARTS) as PartName[];
const program = new Command('npm run bench --')
  .description('Measures speed and memory against their targets, and exits with 1 if one is missed.')
  .addArgument(new Argument('[part...]', 'by default all but model, which needs a real one').choices(names))
  .option('--seconds <count>', 'hooks: the length of each burst of load', positiveInteger, 5)
  .option('--reviews <count>', 'workers and memory: how many (default: 80 and 5000)', positiveInteger)
  .option('--files <count>', 'files: the larger merge request; the smaller has a tenth', positiveInteger, 1000)
  .addOption(buildOption())
  .parse();
const { build, ...sizes } = program.opts<Omit<BenchFlags, 'cli'> & { build: string }>();
const chosen = program.args.length > 0 ? (program.args as PartName[]) : names.filter((name) => name !== 'model');

giveUpAfter(2 * 3600);
let areAllMet = true;
for (const name of chosen) {
  console.log(name);
  const part = await PARTS[name]();
  for (const target of await part({ ...sizes, cli: cliIn(build) })) {
    const { what, value, unit, bound, limit } = target;
    const verdict = isMet(target) ? 'met   ' : 'MISSED';
    console.log(`  ${verdict} ${what}: ${Number(value.toPrecision(3))}${unit} (${bound} ${limit}${unit})`);
    areAllMet &&= isMet(target);
  }
}
process.exit(areAllMet ? 0 : 1);
