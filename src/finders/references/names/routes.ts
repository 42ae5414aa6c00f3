import type { Family, Use } from './family.js';
import { isScriptRoute, isTelling, type Route, routesIn, SERVER_FILE } from './route-declarations.js';
import { type Match, matchesIn, restOfCall, type Text } from './text.js';
import { isProduct } from './tree.js';

interface Call extends Use {
  /** Undefined where the call does not spell it. */
  method: string | undefined;
  /** `*` stands for a value. */
  segments: string[];
}

const CALL =
  /(?:(?<![@\w])(?<owner>\w+)(?:\(\))?\s*\.\$?(?<verb>get|post|put|patch|delete)|\b(?:fetch|useFetch|useSWR))(?:<[^()\n]{1,80}>)?\(\s*(?<base>[\w.]+ \+ )?f?(?<quote>['"`])(?<name>[^'"`\n/]{0,200}\/[^'"`\n]{0,300})\k<quote>(?<tail> \+ [\w.]+)?(?=\s*[,)])/g;
const CLIENT = /api|http|axios|client|request|session|service|instance|^ky$/i;

function callOf(text: Text, { name, path, line, groups, after }: Match): Call[] {
  const { owner = '', verb, base, tail } = groups;
  if (verb && (!CLIENT.test(owner) || isScriptRoute(text, owner, after))) return [];
  const address = `${name}${tail ? '*' : ''}`.replace(/\$?\{[^{}]*\}/g, '*').replace(/[?#].*/, '');
  if (/^\w+:|^\/\/|^\.|[\s{}]|\.\w+$/.test(address)) return [];
  const parts = address.replace(/^\*+/, '').split('/').filter(Boolean);
  // A value that is glued to the last word is most often a query.
  const segments = parts
    .map((part, at) => (at === parts.length - 1 ? part.replace(/(?<=\w)\*+$/, '') : part))
    .map((part) => (part.includes('*') ? '*' : part));
  const cue = segments.find(isTelling);
  if (!cue) return [];
  const options = restOfCall(after);
  const spelled = options.trim() === '' ? 'get' : /\bmethod:\s*['"](\w+)/.exec(options)?.[1];
  const method = (verb ?? spelled)?.toUpperCase();
  const shown = `${method ?? ''} /${segments.join('/').replaceAll('*', '{…}')}`.trim();
  const isOpen =
    /[^/]\*$/.test(address) || (text.path.endsWith('.py') && (base !== undefined || address.startsWith('*')));
  return [{ name: shown, path, line, cue, method, segments, isOpen }];
}

function isNamedAfter(path: string, segment: string): boolean {
  return path
    .toLowerCase()
    .replace(/[-_]/g, '')
    .includes(segment.toLowerCase().replace(/[-_]|(?:ies|e?s)$/g, ''));
}

/** The two are laid end to end, since the call may have a base address and the route a mount point. */
function fit(call: Call, route: Route, { code }: Text): 'surely' | 'perhaps' | undefined {
  if (call.method && route.methods.length > 0 && !route.methods.includes(call.method)) return undefined;
  if (route.segments.includes('**')) {
    const fixed = route.segments.filter(isTelling);
    const isUnder =
      fixed.length > 0 ? fixed.every((word) => call.segments.includes(word)) : isNamedAfter(route.path, call.cue);
    return isUnder ? 'perhaps' : undefined;
  }
  const shared = Math.min(call.segments.length, route.segments.length);
  const mount = call.segments.slice(0, call.segments.length - shared).filter(isTelling);
  const base = route.segments.slice(0, route.segments.length - shared).filter(isTelling);
  const pairs = Array.from(
    { length: shared },
    (_, at) => [call.segments.at(-1 - at) ?? '', route.segments.at(-1 - at) ?? ''] as const,
  );
  if (pairs.some(([asked, served]) => asked.toLowerCase() !== served.toLowerCase() && asked !== '*' && served !== '*'))
    return undefined;
  const hasWord = pairs.some(([asked, served]) => isTelling(asked) && isTelling(served));
  if (pairs.some(([asked, served]) => asked === '*' && served !== '*')) return hasWord ? 'perhaps' : undefined;
  const isMountedHere = mount.every((word) => isNamedAfter(route.path, word));
  if (hasWord) return isMountedHere && base.length === 0 ? 'surely' : 'perhaps';
  // Only parameters are left, which fit any address: the file must be about this one.
  const last = call.segments.at(-1 - shared);
  if (last === undefined || route.segments.some(isTelling)) return undefined;
  if (isMountedHere && isTelling(last)) return pairs.some(([asked]) => isTelling(asked)) ? 'perhaps' : 'surely';
  return isTelling(last) && new RegExp(`/${last.replace(/\W/g, '.')}/?['"]`).test(code) ? 'perhaps' : undefined;
}

const MAX_WORDS = 3;

export const routes: Family<Call> = {
  kind: 'missing-route',
  noun: 'route',
  failure: 'No handler of the server takes that method and address, so the request fails with 404 or 405.',
  remedy: 'add the route to the server',
  users: /\.([cm]?[jt]sx?|vue|svelte|html|py)$/,
  declarers: SERVER_FILE,
  usesIn: (text) => matchesIn(text, CALL).flatMap((match) => callOf(text, match)),
  declaredIn: routesIn,
  async resolve(call, tree) {
    const words = call.segments.filter(isTelling);
    const holders = (await Promise.all(words.slice(-MAX_WORDS).map(tree.search))).flat();
    const named = tree.paths.filter(
      (path) => /rout|controller|api|view|url|handler/i.test(path) && words.some((word) => isNamedAfter(path, word)),
    );
    const paths = [...new Set([...holders, ...named])].filter((path) => SERVER_FILE.test(path) && isProduct(path));
    const texts = await tree.readAll(paths);
    if (!texts) return 'unknown';
    const fits = texts.flatMap((text) => routesIn(text).map((route) => ({ route, how: fit(call, route, text) })));
    const served = fits.find(({ how }) => how === 'surely');
    if (served) return served.route;
    const isFileRoute = paths.some(
      (path) =>
        /(^|\/)(pages|app|server|routes)\/api\//.test(path) && /\[|\/route\.|\+server|(pages|server)\/api/.test(path),
    );
    // Routes that a framework derives from a resource, or that are written in a form that we do not read.
    const derived = new RegExp(
      String.raw`(?:register|[rR]esource|re_path|add_url_rule|add_api_route|url:|path:|(?:get|post|put|patch|delete)\(\s*\[)[^\n]{0,40}['"/^]${call.cue.replace(/\W/g, '.')}\b`,
    );
    const isDerived = texts.some(
      ({ code }) => derived.test(code) && /express|fastify|hapi|django|rest_framework|flask|fastapi|Route::/.test(code),
    );
    return isFileRoute || isDerived || fits.some(({ how }) => how) ? 'unknown' : 'absent';
  },
  isExcused: ({ segments }, { files }) =>
    files.some(({ path, added, lines }) => {
      const words = segments.filter(isTelling);
      if (!isProduct(path) || /\.(md|json)$/.test(path)) return false;
      // A new mount point, redirect or proxy rule may serve it.
      return [...added].some((line) => {
        const code = lines[line - 1] ?? '';
        return (
          /redirect|rewrite|proxy|location |\.use\(|include|register|mount|^[^(]*=\s*['"]\//i.test(code) &&
          words.some((word) => code.includes(`/${word}`) || code.includes(`${word}/`))
        );
      });
    }),
};
