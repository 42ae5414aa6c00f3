import type { Declaration, Family } from './family.js';
import { ownNames } from './packages.js';
import { matchesIn, type Text } from './text.js';

const MANIFEST = /(^|\/)([\w-]*requirements[\w.-]*(\/[\w.-]+)?\.(txt|in)|pyproject\.toml|Pipfile|setup\.(py|cfg))$/;

/** Import names that are not the name of what is installed. */
const DISTRIBUTIONS = new Map(
  Object.entries({
    yaml: 'pyyaml',
    PIL: 'pillow',
    bs4: 'beautifulsoup4',
    cv2: 'opencv',
    sklearn: 'scikit_learn',
    dateutil: 'python_dateutil',
    dotenv: 'python_dotenv',
    jwt: 'pyjwt',
    git: 'gitpython',
    rest_framework: 'djangorestframework',
  }),
);
/** An import name does not tell which package brings it, so a new import is judged only if it is one of these. */
const WELL_KNOWN = new Set([
  ...DISTRIBUTIONS.keys(),
  ...`aiohttp arrow boto3 cachetools celery fastapi flask httpx humanize lxml matplotlib openai openpyxl orjson pandas
  paramiko pendulum psutil psycopg2 pymongo pytz redis requests rich scipy sentry_sdk sqlalchemy stripe structlog
  tabulate tenacity toml tqdm ujson xmltodict`.split(/\s+/),
]);

function plain(name: string): string {
  return name.toLowerCase().replace(/[-.]/g, '_');
}

function declaredIn(text: Text): Declaration[] {
  const entry = /\.(txt|in)$/.test(text.path)
    ? /^(?<name>[a-z][\w.-]*)/gim
    : /(?:^[ \t]*|["'])(?<name>[a-z][\w.-]*)(?=["'[]|\s*[<>=~!;]|$)/gim;
  return matchesIn(text, entry).map(({ name, path, line }) => {
    const imported = [...DISTRIBUTIONS].find(([, distribution]) => plain(name).startsWith(distribution))?.[0];
    return { name: plain(name), path, line, word: imported ?? plain(name).replace(/_binary$/, '') };
  });
}

export const pythonPackages: Family = {
  kind: 'missing-python-package',
  noun: 'Python package',
  failure:
    'The project does not list it, so the import fails after a clean install, unless another package happens to bring it in.',
  remedy: 'add it to the requirements',
  severity: 'minor',
  users: /\.py$/,
  declarers: MANIFEST,
  manifests: ['requirements.txt', 'pyproject.toml'],
  usesIn: (text) =>
    matchesIn(text, /^(?:from|import) (?<name>\w+)/gm)
      .filter(({ start }) => text.code.slice(0, start).split(/"""|'''/).length % 2 === 1)
      .map(({ name, path, line }) => ({
        name,
        path,
        line,
        cue: 'import',
        isOpen: !WELL_KNOWN.has(name) || /(^|\/)(scripts?|tools|bench\w*|notebooks|\.\w+)\//.test(path),
      })),
  declaredIn,
  async resolve({ name }, tree) {
    const manifests = await tree.readAll(tree.paths.filter((path) => MANIFEST.test(path)));
    if (!manifests?.length || ownNames(tree).has(name)) return 'unknown';
    const declared = manifests.flatMap(declaredIn).find(({ word }) => word === name);
    if (declared) return declared;
    const distribution = DISTRIBUTIONS.get(name) ?? name;
    const paths = tree.isWhole ? tree.paths : await tree.search(distribution.replaceAll('_', '-'));
    const others = await tree.readAll(
      paths.filter(
        (path) => MANIFEST.test(path) || /(poetry|uv|pdm|Pipfile)\.lock$|Dockerfile|environment\.ya?ml$/.test(path),
      ),
    );
    const isNamed = [...manifests, ...(others ?? [])].some(({ code }) => plain(code).includes(distribution));
    // A backport is dropped from the list once the standard library has it.
    return !others ||
      isNamed ||
      /^(dataclasses|typing|argparse|asyncio|pathlib|enum|configparser|ipaddress|statistics|uuid|contextvars)$/.test(
        name,
      )
      ? 'unknown'
      : 'absent';
  },
};
