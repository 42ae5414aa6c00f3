import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withBundledServices } from '../config/bundled-services.js';
import { messageOf } from '../config/logger.js';
import { options } from '../config/options.js';
import { type Environment, merge, usesOpenAi } from '../config/settings.js';
import { personalPath, readPersonalFile, readSettingsFile, type SettingsFile } from '../config/settings-file.js';
import type { FileDiff } from '../diff/hunks.js';
import { askGit, cloneAround } from '../repository/git.js';

/** Where the running code lies, which no reviewed project can claim for itself. */
const OWN_FOLDER = fileURLToPath(new URL('../..', import.meta.url));

const ONLY_OURS =
  /^(FINDER_|REVIEW_|REPOSITORY_CACHE_MB|TEAM_DEFAULTS|COMMANDS?_|MODEL_(SERVERS|CONTEXT_TOKENS|TRIAL)|OLLAMA_ALLOW_CLOUD|GITLAB_(SETUP_TOKEN|ALLOWED_PROJECTS))/;

type Say = (message: string) => void;

interface Place {
  /** The files under review, where they are known before the settings are. */
  changed?: readonly FileDiff[];
  shell?: Environment;
  folder?: string;
}

/** The settings of `review` and `mcp`. They run in the code under review, which must not configure its reviewer. */
export async function reviewerEnvironment(
  say: Say,
  { changed = [], shell = process.env, folder = '.' }: Place = {},
): Promise<Environment> {
  const here = realpathSync(folder);
  const isOwnClone = here === realpathSync(OWN_FOLDER) && !shell.GITLAB_CI;
  const local = isOwnClone ? [readSettingsFile(join(here, '.env'))] : await projectFiles(here, shell, changed, say);
  const personal = readPersonalFile(shell);
  const files = [...local, personal].filter((file) => file !== undefined);
  for (const file of files) {
    say(`Read settings from ${file.path}.`);
    // OLLAMA_HOST is often set for Ollama itself, so it does not outweigh a person's own file.
    if (file === personal) keepProvider(file, shell, ['OLLAMA_MODEL'], say);
    else if (!isOwnClone) keepProvider(file, shell, ['OLLAMA_MODEL', 'OLLAMA_HOST'], say);
  }
  return withBundledServices(merge(shell, files));
}

/** Takes out of the file what would lead away from an Ollama that the shell names by one of these settings. */
function keepProvider({ values }: SettingsFile, shell: Environment, names: readonly string[], say: Say): void {
  const named = names.find((name) => shell[name]?.trim());
  if (!named || shell.MODEL_PROVIDER?.trim() || !usesOpenAi(values)) return;
  say(`Passed over its MODEL_PROVIDER, since the environment sets ${named}. To switch, set MODEL_PROVIDER there too.`);
  // These name that provider's servers and models.
  for (const name of ['MODEL_PROVIDER', 'MODEL_SERVERS', 'MODEL_FALLBACK']) delete values[name];
}

/** The one at the top of the clone counts in every folder, so that a review is the same wherever it is started. */
async function projectFiles(
  here: string,
  shell: Environment,
  changed: readonly FileDiff[],
  say: Say,
): Promise<SettingsFile[]> {
  const instead = shell.GITLAB_CI ? "the job's variables" : (personalPath(shell) ?? 'the environment');
  const files: SettingsFile[] = [];
  for (const folder of new Set([here, cloneAround(here) ?? here])) {
    const path = join(folder, '.env');
    const file = await projectFile(path, shell, changed);
    if (typeof file === 'string') say(`Passed over ${path}: ${file}. Settings for nitless go in ${instead}.`);
    else if (file) files.push(file);
  }
  return files;
}

/** The file if it may be obeyed, and else the reason why not. */
async function projectFile(
  path: string,
  shell: Environment,
  changed: readonly FileDiff[],
): Promise<SettingsFile | string | undefined> {
  if (!existsSync(path) || statSync(path).isDirectory()) return undefined;
  if (shell.GITLAB_CI) return 'in a pipeline it belongs to the code under review';
  if (!statSync(path).isFile()) return 'it is not a plain file';
  // An untracked link may lead to a tracked file.
  for (const place of new Set([path, realpathSync(path)])) {
    const reason = await whyPartOfProject(place, changed);
    if (reason) return place === path ? reason : `it links to ${place}, and ${reason}`;
  }
  try {
    const file = readSettingsFile(path);
    return file && isMeantForNitless(file) ? file : 'it sets no name that only nitless uses, such as FINDER_RULES';
  } catch (error) {
    return messageOf(error);
  }
}

async function whyPartOfProject(path: string, changed: readonly FileDiff[]): Promise<string | undefined> {
  if (cloneAround(dirname(path)) || process.env.GIT_DIR) {
    // On macOS and Windows, a committed .ENV opens as .env.
    const listed = await askGit(dirname(path), ['ls-files', '--', `:(icase,literal)${basename(path)}`]);
    if (listed === undefined) return 'git cannot say whether it is tracked (try `git status`)';
    if (listed) return 'git tracks it';
  }
  const slashed = path.replaceAll(sep, '/').toLowerCase();
  const isChanged = changed.some(
    (file) => file.status !== 'deleted' && slashed.endsWith(`/${file.path.toLowerCase()}`),
  );
  return isChanged ? 'it is part of the change under review' : undefined;
}

function isMeantForNitless({ values }: SettingsFile): boolean {
  const names = Object.keys(values).filter((name) => values[name]?.trim());
  const ours = names.filter((name) => Object.hasOwn(options.shape, name));
  // A filled-in .env.example. An application that takes GitLab's hooks has names of its own as well.
  const isOurExample = ours.includes('GITLAB_WEBHOOK_SECRET') && ours.length === names.length;
  return isOurExample || ours.some((name) => ONLY_OURS.test(name));
}
