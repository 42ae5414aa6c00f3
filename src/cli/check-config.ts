import { execFile } from 'node:child_process';
import { readdir, readFile, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { stringify } from 'yaml';
import { count } from '../config/count.js';
import { decodeText } from '../config/decode-text.js';
import { UsageError } from '../config/usage-error.js';
import { knownKinds } from '../finders/known.js';
import { withDefaults } from '../team/defaults.js';
import { TEAM_FILE } from '../team/schema.js';
import { asSentence, findTeamFile, type TeamFile } from '../team/team.js';
import { trialOf } from '../team/trial.js';
import { EXIT } from './exit-codes.js';
import { reviewerEnvironment } from './reviewer-environment.js';
import { openTeamDefaults, openTeamFile } from './team-file.js';
import { printable, showProgress } from './terminal.js';

const MAX_FILE_BYTES = 2_000_000;
const NO_CLONE = 'This is no git clone, so the rules were not tried on any code.';

/** Validates a team's file, and shows what it matches in the clone. A warning alone does not fail it. */
export async function checkConfig(path: string | undefined): Promise<number> {
  const root = (await git('.', 'rev-parse', '--show-toplevel'))?.replace(/\r?\n$/, '');
  const own = await (path === undefined ? fileIn(root ?? '.') : openTeamFile(path));
  const { file, weight } = own;
  const { TEAM_DEFAULTS } = await reviewerEnvironment(showProgress);
  const defaults = TEAM_DEFAULTS ? await openTeamDefaults(TEAM_DEFAULTS) : undefined;
  const settings = defaults ? withDefaults(own, defaults.settings) : own.settings;
  if (!file && !defaults)
    throw new UsageError(`There is no ${TEAM_FILE} in ${root ?? process.cwd()}. Create one, or name the file.`);
  const listed = root && (await git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard'));
  const paths = [...new Set(listed?.split('\0').filter(Boolean))];
  const trial = root ? await trialOf(settings, paths, (name) => sourceAt(join(root, name))) : [NO_CLONE];
  const result = defaults ? [`With TEAM_DEFAULTS, these settings apply:\n\n${stringify(settings).trim()}`] : [];
  const verdicts = [...(defaults ? [defaults] : []), own].map(verdictOn).join('\n');
  console.log(printable([...result, ...trial, verdicts].join('\n\n')));
  return weight === 'lost' || weight === 'error' ? EXIT.usage : EXIT.reviewed;
}

function verdictOn({ file, problems = [], weight }: TeamFile): string {
  if (!file) return `This project has no ${TEAM_FILE}.`;
  const verdict = weight ? `has ${count(problems.length, weight === 'warning' ? 'warning' : 'problem')}:` : 'is valid.';
  return [`${file} ${verdict}`, ...problems.map((problem) => `  ${asSentence(problem)}`)].join('\n');
}

function fileIn(root: string): Promise<TeamFile> {
  return findTeamFile(
    {
      // A review reads from git, which gives a link's target path and not its content.
      readTarget: async (path) =>
        (await readlink(join(root, path)).catch(unlessSystemError)) ??
        readFile(join(root, path)).catch(unlessSystemError),
      listTarget: (folder) => readdir(join(root, folder)).catch(unlessSystemError),
    },
    knownKinds,
  );
}

async function sourceAt(path: string): Promise<string | undefined> {
  const found = await stat(path).catch(unlessSystemError);
  if (!found?.isFile() || found.size > MAX_FILE_BYTES) return undefined;
  return readFile(path).then(decodeText, unlessSystemError);
}

/** Undefined where there is no clone, or no git. */
function git(cwd: string, ...args: string[]): Promise<string | undefined> {
  return promisify(execFile)('git', args, { cwd, maxBuffer: 2 ** 28 }).then(({ stdout }) => stdout, unlessSystemError);
}

function unlessSystemError(error: unknown): undefined {
  if (error instanceof Error && 'code' in error) return undefined;
  throw error;
}
