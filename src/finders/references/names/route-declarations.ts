import { weakly } from '../../../code/lookup/files.js';
import type { Declaration } from './family.js';
import { type Match, matchesIn, restOfCall, type Text } from './text.js';

export interface Route extends Declaration {
  /** Empty for any. */
  methods: string[];
  /** `*` stands for a parameter, and `**` for all that follows. Where it is mounted is not known. */
  segments: string[];
}

export const SERVER_FILE = /\.([cm]?[jt]s|py|go|java|kt|cs|php)$/;
const VERBS = /\b(?:get|post|put|patch|delete)\b/gi;

/** A segment that says what an address is about. */
export function isTelling(segment: string): boolean {
  return !/^(\*+|api|rest|v\d+)$/.test(segment);
}

function routeOf({ path, line }: Match, verbs: string, address: string, parents: number[] = []): Route {
  const segments = address
    .split('/')
    .filter(Boolean)
    .map((segment) =>
      /\*|\.\.\.|\.\+|<path:|:path\}|\?\}?$/.test(segment) ? '**' : /[:{<([]/.test(segment) ? '*' : segment,
    );
  const methods = (verbs.match(VERBS) ?? []).map((verb) => verb.toUpperCase());
  const word = segments.findLast(isTelling) ?? /([a-z]+)[^/]*$/i.exec(path)?.[1] ?? '';
  return { name: `${path} ${methods} ${segments.join('/')}`, path, line, word, methods, segments, parents };
}

const SCRIPT_ROUTE =
  /\b(?<owner>\w+)\s*\.(?<verb>get|post|put|patch|delete|all|route)\(\s*(?<quote>['"`])(?<name>\/[^'"`\n]*)\k<quote>/g;
const SERVER_IMPORT = /['"](?:express|fastify|hono|restify|koa-router|@koa\/router)['"]/;

/** A client's call looks the same, but for who is asked and what follows. */
export function isScriptRoute({ code }: Text, owner: string, after: string): boolean {
  return (
    /(router|^app|^fastify)$/i.test(owner) ||
    (/^(api|server|r|routes?)$/.test(owner) && /^\s*,/.test(after) && SERVER_IMPORT.test(code))
  );
}

function scriptRoutes(text: Text): Route[] {
  return matchesIn(text, SCRIPT_ROUTE)
    .filter(({ groups, after }) => isScriptRoute(text, groups.owner ?? '', after))
    .map((match) => routeOf(match, match.groups.verb ?? '', match.name));
}

const DECORATOR = /@(?<owner>\w+)\.(?<verb>get|post|put|patch|delete|route|api_route)\(\s*['"](?<name>[^'"\n]*)['"]/g;
const PYTHON_PREFIX = /^(?<owner>\w+) = (?:APIRouter|Blueprint)\([^)]*?prefix=['"](?<name>[^'"\n]*)['"]/gm;
const DJANGO_PATH = /(?<![\w.])path\(\s*['"](?<name>[^'"\n]*)['"],(?!\s*include\b)/g;

function pythonRoutes(text: Text): Route[] {
  const prefixes = matchesIn(text, PYTHON_PREFIX);
  const decorated = matchesIn(text, DECORATOR).map((match) => {
    const { owner, verb = '' } = match.groups;
    const prefix = prefixes.find(({ groups }) => groups.owner === owner);
    const verbs = verb.endsWith('route') ? (/methods\s*=(.*)/s.exec(restOfCall(match.after))?.[1] ?? 'get') : verb;
    return routeOf(match, verbs, `${prefix?.name ?? ''}/${match.name}`, prefix && [prefix.line]);
  });
  return [...decorated, ...matchesIn(text, DJANGO_PATH).map((match) => routeOf(match, '', match.name))];
}

const CALLED_ROUTE =
  /(?:\b(?<owner>\w+)\.|Route::)(?:Map)?(?<verb>get|post|put|patch|delete|any|handle|handlefunc)\(\s*['"](?<method>[A-Z]+ )?(?<name>\/[^'"\n]*|)['"]\s*,/gi;
const GROUP = /\b(?<owner>\w+) :?= \w+\.(?:Map)?Group\("(?<name>[^"\n]*)"/g;

function calledRoutes(text: Text): Route[] {
  const groups = matchesIn(text, GROUP);
  return matchesIn(text, CALLED_ROUTE).map((match) => {
    const { owner, verb, method = '' } = match.groups;
    const group = groups.findLast((other) => other.groups.owner === owner && other.start < match.start);
    const chained = /^.*\.Methods\((.*)/.exec(match.after)?.[1] ?? '';
    const subtree = /^handle/i.test(verb ?? '') && match.name.endsWith('/') ? '*' : '';
    return routeOf(
      match,
      `${verb} ${method} ${chained}`,
      `${group?.name ?? ''}/${match.name}${subtree}`,
      group && [group.line],
    );
  });
}

const ANNOTATION =
  /^[ \t]*[@[](?:Http)?(?<verb>Get|Post|Put|Patch|Delete|Request(?=Mapping)|Controller|Path|Route)(?:Mapping)?\b(?<arguments>\((?:"[^"\n]*"|[^)"])*\))?/gm;

/** Spring, Micronaut, JAX-RS, NestJS and ASP.NET: the class gives the prefix, and each method the rest. */
function annotatedRoutes(text: Text): Route[] {
  if (/@(FeignClient|Client|RegisterRestClient)\b/.test(text.code)) return [];
  const classes = matchesIn(text, /^(?:(?:public|export|default|final|abstract|open|sealed) )*class (?<name>\w+)/gm);
  const routes: Route[] = [];
  let prefix: { address: string; line: number } | undefined;
  for (const match of matchesIn(text, ANNOTATION)) {
    const { verb = '', arguments: given = '' } = match.groups;
    const listed =
      /(?:^\(|\b(?:value|path|uris?)\s*[=:])\s*([{[]\s*"[^\n]*?"\s*[}\]]|"[^"]*"|'[^']*'|[A-Z][\w.]*)/.exec(
        given,
      )?.[1] ?? '""';
    const addresses = listed.match(/"[^"]*"|'[^']*'/g)?.map((quoted) => quoted.slice(1, -1)) ?? ['**'];
    const next = classes.find(({ start }) => start > match.start);
    if (next && (next === classes[0] || verb === 'Controller')) {
      if (given)
        prefix = {
          address: (addresses[0] ?? '').replace('[controller]', next.name.replace(/Controller$/, '').toLowerCase()),
          line: match.line,
        };
      continue;
    }
    const verbs = verb === 'Request' ? (given.match(/RequestMethod\.\w+/g) ?? []).join() : verb;
    routes.push(
      ...addresses.map((address) =>
        routeOf(match, verbs, `${prefix?.address ?? ''}/${address}`, prefix && [prefix.line]),
      ),
    );
  }
  // JAX-RS gives a method without a path of its own the address of the class.
  const bare = matchesIn(
    text,
    /@(?<name>GET|POST|PUT|PATCH|DELETE)\b(?<!@Path\([^\n]{0,200}\)\s{1,20}@\w+)(?! @Path|(?:[^\n]{0,300}\n[ \t]*@){1,8}Path\b)/g,
  );
  return [
    ...routes,
    ...bare.flatMap((match) => (prefix ? routeOf(match, match.name, prefix.address, [prefix.line]) : [])),
  ];
}

export const routesIn = weakly((text: Text): Route[] => {
  if (text.path.endsWith('.py')) return pythonRoutes(text);
  if (/\.(go|php)$/.test(text.path)) return calledRoutes(text);
  return [...annotatedRoutes(text), ...(/\.(java|kt|cs)$/.test(text.path) ? calledRoutes(text) : scriptRoutes(text))];
});
