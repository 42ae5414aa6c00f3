import { weakly } from '../../../code/lookup/files.js';
import { isProgram } from '../../../code/syntax/languages.js';
import type { Declaration, Family, Resolution, Use } from './family.js';
import { keysIn } from './nested-keys.js';
import { type Match, matchesIn, type Text } from './text.js';
import type { Tree } from './tree.js';

function declarationOf({ name, path, line }: Match): Declaration {
  return { name, path, line, word: name };
}

/** A name that is not declared is absent only if no file does anything with it but read it. */
async function resolveByWord(family: Family, { name }: Use, tree: Tree): Promise<Resolution> {
  const paths = await tree.search(name);
  const texts = await tree.readAll(paths.filter((path) => !/\.(md|rst)$/.test(path)));
  if (!texts) return 'unknown';
  const declared = texts
    .filter(({ path }) => family.declarers.test(path))
    .flatMap(family.declaredIn)
    .find((other) => other.name === name);
  const isOnlyRead = (text: Text): boolean =>
    isProgram(text.path) &&
    text.code.split(new RegExp(`\\b${name}\\b`)).length - 1 ===
      family.usesIn(text).filter((use) => use.name === name).length;
  return declared ?? (texts.every(isOnlyRead) ? 'absent' : 'unknown');
}

const ENV_FILE = /(^|\/)(\.env(\.[\w.]+)?|[\w.]*env\.(example|sample|template)|(docker-)?compose[\w.-]*\.ya?ml)$/;
/** A read with no test or fallback around it. */
const ENV_READ =
  /\b(?=process|meta|os)(?<!(?:\bif\b|[!?|&]).{0,80})(?:(?<cue>process|meta)\.env\.|os\.environ\[['"])(?<name>[A-Z][A-Z\d]*_[A-Z\d_]+)\b(?!['"\])\s]*(?:[|?&=<>]|!=|or\b))/g;
const FROM_PLATFORM =
  /^(NODE|NPM|CI|GITHUB|GITLAB|RUNNER|VERCEL|NETLIFY|AWS|KUBERNETES|XDG|LC|HTTPS?|NO|JEST|NEXT_RUNTIME|BASE_URL|VIRTUAL)(_|$)/;

export const environment: Family = {
  kind: 'undeclared-variable',
  noun: 'environment variable',
  failure:
    'It is read with no fallback, and no env file or deployment file of the project sets it, so a setup made from them runs without it.',
  remedy: 'declare it beside the others',
  severity: 'minor',
  minSiblings: 2,
  users: /\.([cm]?[jt]sx?|vue|svelte|py)$/,
  declarers: ENV_FILE,
  usesIn: (text) =>
    matchesIn(text, ENV_READ)
      .filter(({ name }) => !FROM_PLATFORM.test(name))
      .map(({ name, path, line, groups }) => ({
        name,
        path,
        line,
        cue: groups.cue ?? 'environ',
        isOpen: /(^|\/)(scripts?|tools|bin|\.\w+)\//.test(path),
      })),
  declaredIn: (text) => matchesIn(text, /^[ \t]*(?:export |- )?["']?(?<name>[A-Z][A-Z\d_]+)[=:]/gm).map(declarationOf),
  resolve: (use, tree) => resolveByWord(environment, use, tree),
};

/** Django has defaults for these. */
const DJANGO_SETTING =
  /^(ADMINS|ALLOWED|APPEND|AUTH\w*|CACHES?|CSRF|DATA\w*|DATE\w*|DEBUG|DECIMAL|DEFAULT|EMAIL|FILE|FIRST|FORCE|FORM\w*|INSTALLED|INTERNAL|LANGUAGES?|LOCALE|LOG\w+|MANAGERS|MEDIA|MESSAGE|MIDDLEWARE|MIGRATION|PASSWORD|ROOT|SECRET|SECURE|SERVER|SESSION|SETTINGS|SHORT|STATIC\w*|STORAGES|TEMPLATES|TEST|THOUSAND|TIME|USE|WSGI|X)(_|$)/;

export const pythonSettings: Family = {
  kind: 'missing-setting',
  noun: 'setting',
  failure: 'The settings do not define it, so reading it raises AttributeError.',
  remedy: 'define it in the settings',
  users: /\.py$/,
  declarers: /(^|\/)(settings|config)(\/\w+|_\w+)?\.py$/,
  usesIn: (text) =>
    matchesIn(
      text,
      /(?<![\w.])(?:settings\.|(?:current_)?app\.config\[['"])(?<name>[A-Z][A-Z\d_]+)\b(?!['"\]]*\s*=[^=])/g,
    )
      .filter(({ name }) => !DJANGO_SETTING.test(name))
      .map(({ name, path, line, start }) => {
        const isDjango = text.code.startsWith('settings', start);
        // Flask and its extensions fill the configuration too.
        return { name, path, line, cue: isDjango ? 'settings' : 'config', isOpen: !isDjango };
      }),
  declaredIn: (text) => matchesIn(text, /^[ \t]*(?<name>[A-Z][A-Z\d_]+)\s*[=:]/gm).map(declarationOf),
  resolve: (use, tree) => resolveByWord(pythonSettings, use, tree),
};

const PROPERTY_FILE = /(^|\/)(application|bootstrap)[\w-]*\.(properties|ya?ml)$/;

/** Spring binds `max-size`, `maxSize` and `MAX_SIZE` alike. */
function relaxed(name: string): string {
  return name.toLowerCase().replace(/[-_.]|\[\d+\]/g, '');
}

const propertiesOf = weakly(async (tree: Tree) => {
  const texts = await tree.readAll(
    tree.paths.filter((path) => PROPERTY_FILE.test(path) && !path.includes('src/test/')),
  );
  const isRemote = texts?.some(({ code }) => /configserver|cloud\.config|vault|consul|nacos|apollo/.test(code));
  return texts && !isRemote ? new Map(texts.flatMap(keysIn).map((key) => [relaxed(key.name), key])) : undefined;
});

export const properties: Family = {
  kind: 'missing-property',
  noun: 'configuration key',
  failure: 'It has no default and no configuration file of the project sets it, so the bean cannot be created.',
  remedy: 'set it in the configuration or give it a default',
  users: /\.(java|kt)$/,
  declarers: PROPERTY_FILE,
  usesIn: (text) =>
    matchesIn(text, /@Value\("\\?\$\{(?<name>[a-z][\w-]*\.[\w.-]+)\}"\)/g)
      .filter(({ name }) => !/^(java|user|os|file|random|local|git|build)\./.test(name))
      .map(({ name, path, line }) => ({
        name,
        path,
        line,
        cue: 'Value',
        isOpen:
          text.code.includes('@Requires') || text.code.includes('@Conditional') || text.code.includes('@Nullable'),
      })),
  declaredIn: keysIn,
  async resolve({ name }, tree) {
    const keys = await propertiesOf(tree);
    const key = keys?.get(relaxed(name));
    if (!keys?.size || key) return key ?? 'unknown';
    const holders = await Promise.all(
      [name, name.toUpperCase().replace(/[.-]/g, '_'), name.toUpperCase().replaceAll('-', '').replaceAll('.', '_')].map(
        tree.search,
      ),
    );
    return holders.flat().some((path) => !/\.(java|kt|md)$/.test(path) && !path.includes('src/test/'))
      ? 'unknown'
      : 'absent';
  },
};
