import { distance } from 'fastest-levenshtein';
import { options } from '../config/options.js';
import type { Sources } from '../config/settings.js';
import { type Checks, check } from './check.js';

const KNOWN = Object.keys(options.shape);
/** Names as short as `HOST` have too many innocent neighbours. */
const DISTINCT_LENGTH = 8;
const LONG_LENGTH = 12;

/** Other programs read these, or the proxy settings in lower case, on purpose. */
const NOT_A_SLIP = /^(GITHUB_|GO_?PROXY$|(https?|no)_proxy$|DATA_DIRS$|LOGLEVEL$)/;

/** What other programs call the same thing. Worth a word only in a settings file that lacks ours. */
const OTHER_NAMES: Record<string, RegExp> = {
  GITLAB_URL: /^GITLAB_(URI|HOST|BASE_URL|SERVER_URL)$/,
  GITLAB_TOKEN: /^GITLAB_(ACCESS|API|PRIVATE)_TOKEN$/,
  GITLAB_WEBHOOK_SECRET: /^(WEBHOOK_SECRET|GITLAB_WEBHOOK_TOKEN|GITLAB_SECRET)$/,
  OLLAMA_HOST: /^OLLAMA_(URL|BASE_URL|API_BASE)$/,
  OPENAI_BASE_URL: /^OPENAI_(URL|API_BASE|API_URL)$/,
  REDIS_URL: /^REDIS_(URI|HOST)$/,
};

/** Says which files were read, and names each variable that looks meant for nitless but is none of its settings. */
export async function* checkSettings({ environment, files }: Sources): Checks {
  if (files.length > 0) yield check('ok', 'Setting', `Read ${files.map(({ path }) => path).join(', then ')}.`);
  for (const [name, value = ''] of Object.entries(environment)) {
    if (KNOWN.includes(name) || NOT_A_SLIP.test(name)) continue;
    // Ollama's own, when it names a folder.
    if (name === 'OLLAMA_MODELS' && /^([/~.%$]|[a-z]:[\\/])/i.test(value)) continue;
    const file = files.find(({ values }) => name in values);
    const ours = KNOWN.find((known) => OTHER_NAMES[known]?.test(name));
    const meant = ours ? file && !environment[ours] && ours : settingLike(name, file !== undefined);
    if (!meant) continue;
    const place = file?.path ?? 'the environment';
    yield check('warn', 'Setting', `${name} in ${place} is no setting, and has no effect. Did you mean ${meant}?`);
  }
}

/** A settings file gets less benefit of the doubt than the shell, which every program shares. */
function settingLike(name: string, isInFile: boolean): string | undefined {
  const given = name
    .toUpperCase()
    .replace(/[.-]/g, '_')
    .replace(/^NITLESS_/, '');
  const isForUs = isInFile || /^NITLESS_/i.test(name);
  const sorted = (parts: Iterable<string>): string => [...parts].sort().join();

  function resembles(known: string): boolean {
    const edits = distance(given, known);
    const isSwap = edits === 2 && sorted(given) === sorted(known);
    if (known.length < DISTINCT_LENGTH) return isForUs && (edits === 0 || isSwap);
    if (isSwap || edits <= (known.length < LONG_LENGTH ? 1 : 2)) return true;
    const isCutShort = given.includes('_') && known.startsWith(`${given}_`);
    return isForUs && (isCutShort || sorted(given.split('_')) === sorted(known.split('_')));
  }

  return KNOWN.filter(resembles).sort((one, other) => distance(given, one) - distance(given, other))[0];
}
