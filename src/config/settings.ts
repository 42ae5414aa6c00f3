import { withBundledServices } from './bundled-services.js';
import { GROUPS, options, type Settings } from './options.js';
import { readPersonalFile, readSettingsFile, type SettingsFile } from './settings-file.js';
import { UsageError } from './usage-error.js';

export type Environment = Record<string, string | undefined>;

const HOW_TO_SET = {
  GITLAB_URL: 'give the address of your GitLab, such as https://gitlab.example.com',
  GITLAB_TOKEN: 'create an access token with the `api` scope and the Developer role',
  GITLAB_WEBHOOK_SECRET: 'make one with `openssl rand -hex 32` and give it to the webhook as its secret token',
  OPENAI_BASE_URL: 'MODEL_PROVIDER=openai needs the server, such as http://127.0.0.1:8080/v1',
  OPENAI_MODEL: 'MODEL_PROVIDER=openai needs the name under which the server offers the model',
} as const;

/** By custom these are also written in lower case. */
const PROXY_SETTINGS = ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'];

type Needed = keyof typeof HOW_TO_SET;
export type SettingsWith<Name extends Needed> = Settings & Record<Name, string>;

export interface Sources {
  /** Every name that was given a value, ours or not. */
  environment: Environment;
  /** The files that were read, the one that wins first. */
  files: SettingsFile[];
}

/** The shell over the `.env` of the current folder, over the person's own file. */
export function readSources(shell: Environment = process.env): Sources {
  const files = [readSettingsFile('.env'), readPersonalFile(shell)].filter((file) => file !== undefined);
  return { environment: withBundledServices(merge(shell, files)), files };
}

/** With `envFile`, no other file is read. */
export function readEnvironment(shell: Environment = process.env, envFile?: string): Environment {
  if (envFile === undefined) return readSources(shell).environment;
  const file = readSettingsFile(envFile);
  return withBundledServices(merge(shell, file ? [file] : []));
}

/** The shell wins, then the first file. An empty value counts as not set. */
export function merge(shell: Environment, files: readonly SettingsFile[]): Environment {
  const entries = [shell, ...files.map(({ values }) => values)]
    .reverse()
    .flatMap((source) => [
      ...PROXY_SETTINGS.map((name) => [name, source[name.toLowerCase()]] as const),
      ...Object.entries(source),
    ]);
  return Object.fromEntries(entries.flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : [])));
}

/** Leaves out what a command does not use, so that another program's `PORT` or `LOG_LEVEL` cannot stop it. */
export function usedOf(environment: Environment, groups: readonly (keyof typeof GROUPS)[]): Environment {
  // The key also goes to an Ollama behind a proxy that asks for one.
  const otherProvider = usesOpenAi(environment) ? /^OLLAMA_/ : /^OPENAI_(?!API_KEY)/;
  const names = [...groups, 'network' as const].flatMap((group) => Object.keys(GROUPS[group]));
  const isOverridden = (name: string): boolean =>
    (name === 'GITLAB_API_URL' && 'GITLAB_URL' in environment) ||
    (name === 'GITLAB_PERSONAL_ACCESS_TOKEN' && 'GITLAB_TOKEN' in environment);
  const used = names.filter((name) => name in environment && !otherProvider.test(name) && !isOverridden(name));
  return Object.fromEntries(used.map((name) => [name, environment[name]]));
}

export function usesOpenAi(environment: Environment): boolean {
  return environment.MODEL_PROVIDER?.trim().toLowerCase() === 'openai';
}

/** Checks every setting, and reports all problems at once. Values stay out of the report, as some are secret. */
export function loadSettings<Name extends Needed = never>(
  environment: Environment,
  needed: readonly Name[] = [],
): SettingsWith<Name> {
  const parsed = options.safeParse(environment);
  const problems = parsed.error?.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`) ?? [];
  const garbled = Object.keys(options.shape).filter((name) => environment[name]?.includes('\uFFFD'));
  problems.push(...garbled.map((name) => `${name} holds bytes that are not UTF-8; save the file as UTF-8`));

  const given = withAliases(environment);
  const required: Needed[] = [...needed];
  if (usesOpenAi(given)) required.push('OPENAI_MODEL');
  if (usesOpenAi(given) && !given.MODEL_SERVERS) required.push('OPENAI_BASE_URL');
  problems.push(...required.filter((name) => !given[name]).map((name) => `${name} is not set: ${HOW_TO_SET[name]}`));

  if (!parsed.success || problems.length > 0) {
    const list = [...new Set(problems)].map((problem) => `  - ${problem}`).join('\n');
    throw new UsageError(
      `Fix these settings in the environment or a settings file (.env.example explains each):\n${list}`,
    );
  }
  return withAliases(parsed.data) as SettingsWith<Name>;
}

type Aliased = Pick<Settings, 'GITLAB_URL' | 'GITLAB_API_URL' | 'GITLAB_TOKEN' | 'GITLAB_PERSONAL_ACCESS_TOKEN'>;

function withAliases<T extends Aliased>(values: T): T {
  return {
    ...values,
    GITLAB_URL: values.GITLAB_URL ?? values.GITLAB_API_URL,
    GITLAB_TOKEN: values.GITLAB_TOKEN ?? values.GITLAB_PERSONAL_ACCESS_TOKEN,
  };
}
