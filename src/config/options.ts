import { z } from 'zod';

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const problem = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, problem).transform(Number).pipe(z.number().min(min, problem).max(max, problem));
}

function oneOf<const T extends readonly [string, ...string[]]>(values: T): z.ZodType<T[number], string> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `must be one of ${values.join(', ')}`));
}

function url(example: string, protocol: RegExp): z.ZodType<string, string> {
  return z.url({ protocol, error: `must be a URL such as ${example}` }).transform((text) => text.replace(/\/+$/, ''));
}

function listOf<T>(item: z.ZodType<T, string>): z.ZodType<T[], string> {
  return z
    .string()
    .transform((text) => text.split(',').flatMap((entry) => entry.trim() || []))
    .pipe(z.array(item).min(1, 'must list something, or not be set'));
}

const flag = z.stringbool('must be true or false');
const flagOrAuto = z.union([oneOf(['auto']), flag], 'must be true, false or auto').default('auto');
const token = z.string().regex(/^[\x21-\x7e]+$/, 'holds a space or a character that no token has; copy it again');

const gitlabUrl = url('https://gitlab.example.com', /^https?$/)
  .refine((text) => !/^[^/]*\/\/[^/]*@/.test(text), 'must not hold a user or password; use GITLAB_TOKEN')
  .transform((text) => text.replace(/\/api\/v4$/, ''));

/** Ollama's server reads the same variable as its bind address, so it is often `0.0.0.0`, or has no scheme or port. */
const serverAddress = z
  .string()
  .transform((text): string => {
    if (text.includes('://')) return text;
    const [, host = '', path = ''] = /^([^/]*)(.*)$/.exec(text.replace(/^(::1?)$/, '[$1]')) ?? [];
    return `http://${host.replace(/^:/, '127.0.0.1:')}${/:\d+$/.test(host) ? '' : ':11434'}${path}`;
  })
  .pipe(url('http://127.0.0.1:11434', /^https?$/))
  .transform((text) => text.replace(/\/\/(0\.0\.0\.0|\[::\])(?=[:/]|$)/, '//127.0.0.1'));

const concurrency = wholeNumber(1, 256);
const modelServer = z
  .string()
  .transform((text): { url: string; concurrency?: string } => {
    const [url = '', limit] = text.split(/\s*\*\s*(?=[^*@]*$)/);
    return { url, concurrency: limit };
  })
  .pipe(z.object({ url: serverAddress, concurrency: concurrency.optional() }));

const groupOrProject = z
  .string()
  .regex(/^\/?[\w.-]+(\/[\w.-]+)*\/?$/, 'must be the path of a group or project, such as team/app')
  .transform((path) => path.replace(/^\/|\/$/g, ''));

const gitlab = {
  GITLAB_URL: gitlabUrl.optional(),
  GITLAB_API_URL: gitlabUrl.optional(),
  GITLAB_TOKEN: token.optional(),
  GITLAB_PERSONAL_ACCESS_TOKEN: token.optional(),
};

const hooks = {
  GITLAB_WEBHOOK_SECRET: z.string().optional(),
  GITLAB_SETUP_TOKEN: token.optional(),
};

const model = {
  MODEL_PROVIDER: oneOf(['ollama', 'openai']).default('ollama'),
  OLLAMA_HOST: serverAddress.default('http://127.0.0.1:11434'),
  OLLAMA_MODEL: z.string().default('qwen2.5-coder:7b'),
  OLLAMA_ALLOW_CLOUD: flag.default(false),
  OPENAI_BASE_URL: url('http://127.0.0.1:8080/v1', /^https?$/).optional(),
  OPENAI_MODEL: z.string().optional(),
  OPENAI_API_KEY: token.optional(),
  MODEL_CONCURRENCY: concurrency.default(1),
  MODEL_SERVERS: listOf(modelServer).optional(),
  MODEL_FALLBACK: z.string().optional(),
  MODEL_CONTEXT_TOKENS: wholeNumber(4096, 262_144).optional(),
  MODEL_THINKING: z
    .union([oneOf(['auto', 'low', 'medium', 'high']), flag], 'must be auto, true, false, low, medium or high')
    .default('auto'),
  MODEL_THINKING_TOKENS: wholeNumber(256, 131_072).default(4096),
  MODEL_TRIAL: flag.default(true),
  MODEL_TIMEOUT_SECONDS: wholeNumber(1, 86_400).default(600),
};

const network = {
  HTTP_PROXY: z.string().optional(),
  HTTPS_PROXY: z.string().optional(),
  NO_PROXY: z.string().optional(),
  NODE_EXTRA_CA_CERTS: z.string().optional(),
};

const review = {
  FINDER_SECRETS: flag.default(true),
  FINDER_RULES: flag.default(true),
  FINDER_ANALYZERS: flagOrAuto,
  FINDER_REFERENCES: flagOrAuto,
  FINDER_CLOZE: flag.default(true),
  FINDER_READ_THROUGH: z
    .union([oneOf(['auto', 'summary']), flag], 'must be true, false, summary or auto')
    .default('auto'),
  FINDER_INSTRUCTIONS: flagOrAuto,
  FINDER_GUIDELINES: flagOrAuto,
  REVIEW_TOKEN_BUDGET: wholeNumber(1, 1_000_000_000).default(300_000),
  REPOSITORY_CACHE_MB: wholeNumber(0, 10_000_000).default(2048),
  TEAM_DEFAULTS: z.string().optional(),
};

const data = { DATA_DIR: z.string().default('.nitless-data') };

const server = {
  GITLAB_ALLOWED_PROJECTS: listOf(groupOrProject).optional(),
  HOST: z.string().default('0.0.0.0'),
  PORT: wholeNumber(0, 65_535).default(8000),
  REDIS_URL: url('redis://127.0.0.1:6379', /^rediss?$/).optional(),
  WORKER_CONCURRENCY: wholeNumber(1, 100).default(4),
  SWEEP_INTERVAL_SECONDS: wholeNumber(0, 86_400).default(300),
  COMMAND_ROLE: oneOf(['reporter', 'developer', 'maintainer', 'owner']).default('developer'),
  COMMANDS_PER_HOUR: wholeNumber(1, 1_000_000).default(20),
  DASHBOARD_PASSWORD: z.string().optional(),
  LOG_LEVEL: oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
};

/** A command names the groups that it uses. */
export const GROUPS = { gitlab, hooks, model, network, review, data, server };

/** Every setting, declared once. `.env.example` explains each, and a test holds it to that. */
export const options = z.object({ ...gitlab, ...hooks, ...model, ...network, ...review, ...data, ...server });

export type Settings = z.infer<typeof options>;
