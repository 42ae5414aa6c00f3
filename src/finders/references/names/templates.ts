import { posix } from 'node:path';
import { weakly } from '../../../code/lookup/files.js';
import type { Declaration, Family } from './family.js';
import { matchesIn } from './text.js';
import type { Tree } from './tree.js';

const TEMPLATE =
  /(^|\/)(templates?|views|_includes|partials|layouts)\/|\.(html?|jinja2?|j2|njk|twig|liquid|ejs|erb|hbs|pug|tmpl|gohtml)$/;
const NAME = String.raw`['"](?<name>\w[\w./-]*)['"]`;
const FILE_NAME = String.raw`['"](?<name>\w[\w./-]*\.\w+)['"]`;
const FORMS: [paths: RegExp, use: RegExp][] = [
  [
    /\.py$/,
    new RegExp(
      String.raw`\b(?<cue>render_template|render_to_string|get_template|TemplateResponse|render)\(\s*(?:(?:self\.)?request,\s*)?${FILE_NAME}(?=\s*[,)])`,
      'g',
    ),
  ],
  [/\.py$/, new RegExp(String.raw`\b(?<cue>template_name)\s*=\s*${FILE_NAME}(?=\s*?[,)\n])`, 'g')],
  [
    /\.[cm]?[jt]s$/,
    new RegExp(
      String.raw`\b(?:res|response|reply|ctx)(?:\.status\(\d+\))?\.(?<cue>render)\(\s*${NAME}(?=\s*[,)])`,
      'g',
    ),
  ],
  [/\.go$/, new RegExp(String.raw`\.(?<cue>ExecuteTemplate|HTML|Render)\([\w.&]+,\s*${FILE_NAME}(?=,)`, 'g')],
  [/\.php$/, new RegExp(String.raw`(?<![\w>:])@?(?<cue>view|(?<=@)include|(?<=@)extends)\(\s*${NAME}(?=\s*[,)])`, 'g')],
  [/\.php$/, new RegExp(String.raw`->(?<cue>render)\(\s*${FILE_NAME}(?=\s*[,)])`, 'g')],
  [/\.ejs$/, new RegExp(String.raw`\b(?<cue>include)\(\s*${NAME}(?=\s*[,)])`, 'g')],
  [
    TEMPLATE,
    new RegExp(
      String.raw`\{%-?\s*(?<cue>include|extends|import|from)\s+${FILE_NAME}(?=\s*(?:-?%\}|with|only|as|import))`,
      'g',
    ),
  ],
];
/** Frameworks and their common plugins bring templates in these folders. */
const FROM_PACKAGE =
  /^(admin|registration|account|socialaccount|django\w*|rest_framework|bootstrap\d?|security|wagtail\w*|oauth2_provider)\//;

/** With a slash for every dot, since some engines name folders by dots and most leave the ending out. */
function slashed(name: string): string {
  return `/${name.replaceAll('.', '/')}/`;
}

function declarationOf(path: string): Declaration {
  return { name: path, path, line: 1, word: posix.basename(path).split('.')[0] ?? '' };
}

const filesOf = weakly((tree: Tree) => tree.paths.map((path) => ({ path, key: slashed(path) })));

export const templates: Family = {
  kind: 'missing-template',
  noun: 'template',
  failure: 'The project has no file of that name, so rendering fails as soon as it is asked for.',
  remedy: 'add the template',
  users: /\.(py|[cm]?[jt]s|go|php|html?|jinja2?|j2|njk|twig|liquid|ejs)$/,
  declarers: TEMPLATE,
  needsListing: true,
  usesIn: (text) =>
    FORMS.flatMap(([paths, pattern]) => (paths.test(text.path) ? matchesIn(text, pattern) : []))
      .filter(
        ({ name }) =>
          !FROM_PACKAGE.test(name) &&
          !text.code.includes('TemplateNotFound') &&
          !text.code.includes('TemplateDoesNotExist'),
      )
      // A bundler writes the index page.
      .map(({ name, path, line, groups }) => ({
        name,
        path,
        line,
        cue: groups.cue ?? '',
        isOpen: name === 'index.html',
      })),
  declaredIn: ({ path }) => [declarationOf(path)],
  async resolve({ name, path: user }, tree) {
    const wanted = slashed(name);
    const isFile = (path: string): boolean => path.endsWith(`/${name}`) || path === name;
    const found = filesOf(tree).find(({ path, key }) => key.includes(wanted) && (isFile(path) || TEMPLATE.test(path)));
    if (found) return declarationOf(found.path);
    const holders = await tree.readSome(user.endsWith('.go') ? await tree.search(name) : []);
    return tree.paths.includes('.gitmodules') ||
      holders.some(({ code }) => code.includes(`define "${name}"`) || code.includes(`New("${name}"`))
      ? 'unknown'
      : 'absent';
  },
};
