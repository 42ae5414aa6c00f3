import type { Declaration, Family } from './family.js';
import { matchesIn, type Text } from './text.js';

const USE =
  /(?:(?<![\w.])(?<cue>reverse|reverse_lazy|url_for)\(\s*|\{%\s*url\s+)['"](?<name>[\w.:-]+)['"](?=\s*[,)%]|\s+\w)/g;
const GIVEN_NAME = /\b(?:name|endpoint)\s*=\s*['"](?<name>[\w.-]+)['"]/g;
const VIEW = /^[ \t]*@\w+\.(?:route|get|post|put|patch|delete)\((?:(?!\bdef )[\s\S]){0,600}def (?<name>\w+)/gm;
/** Named by the framework, its admin site, its sign-in views or a router of view sets. */
const FROM_PACKAGE =
  /^(admin|security|account|social\w*|oauth\w*|wagtail\w*)[:._]|\bstatic$|^(log(in|out)|password_\w+|set_language)$|-(list|detail)$/;

function declaredIn(text: Text): Declaration[] {
  const given = /\b(path|re_path|url|route|add_url_rule)\(/.test(text.code) ? matchesIn(text, GIVEN_NAME) : [];
  return [...given, ...matchesIn(text, VIEW)].map(({ name, path, line }) => ({ name, path, line, word: name }));
}

/** Django's and Flask's links, which go by the name of a route. */
export const routeNames: Family = {
  kind: 'missing-route-name',
  noun: 'route name',
  failure: 'No route has that name, so building the link raises an error and the page fails.',
  remedy: 'give a route that name',
  users: /\.(py|html|jinja2?|j2)$/,
  declarers: /\.py$/,
  usesIn: (text) =>
    matchesIn(text, USE)
      .filter(({ name, after }) => !FROM_PACKAGE.test(name) && !/^[^%\n]* as \w+ %/.test(after))
      // A namespace or a blueprint is judged by its own other names, as a package may bring it.
      .map(({ name, path, line, groups }) => ({
        name,
        path,
        line,
        cue: /^([\w-]+)[.:]/.exec(name)?.[1] ?? groups.cue ?? 'url',
        isOpen: name.includes('-') && !name.includes(':'),
      })),
  declaredIn,
  async resolve({ name }, tree) {
    const word = name.split(/[.:]/).at(-1) ?? '';
    const texts = await tree.readAll((await tree.search(word)).filter((path) => path.endsWith('.py')));
    if (!texts) return 'unknown';
    const declared = texts.flatMap(declaredIn).find((other) => other.name === word);
    const isRegistered = texts.some(({ code }) => /add_url_rule|add_resource|as_view\(['"]|@expose|@action/.test(code));
    return declared ?? (isRegistered ? 'unknown' : 'absent');
  },
};
