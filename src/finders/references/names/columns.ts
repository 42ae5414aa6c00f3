import { posix } from 'node:path';
import { weakly } from '../../../code/lookup/files.js';
import type { Declaration, Family, Use } from './family.js';
import { matchesIn, namedAt, type Text } from './text.js';
import { isProduct } from './tree.js';

interface Step extends Declaration {
  isDrop: boolean;
}

const TABLE = String.raw`(?:["\x60]?\w+["\x60]?\.)?["\x60]?(?<table>\w+)["\x60]?`;
const DEFINITION = new RegExp(
  String.raw`\b(?<verb>create|alter)\s+table\s+(?:if\s+(?:not\s+)?exists\s+)?(?:only\s+)?${TABLE}(?<name>[^;]*)`,
  'gi',
);
const CREATED = /[(,]\s*["`]?(?<added>[a-z_]\w*)/gi;
const ALTERED =
  /\b(?:add\s+(?:column\s+)?(?:if\s+not\s+exists\s+)?["`]?(?<added>\w+)|drop\s+(?:column\s+)?(?:if\s+exists\s+)?["`]?(?<dropped>\w+)|(?:rename|change)\s+(?:column\s+)?["`]?(?<from>\w+)["`]?\s+(?:to\s+)?["`]?(?<to>\w+))/gi;
/** Columns then come from somewhere that we do not follow. */
const OPAQUE =
  /\b(?:rename\s+(?:to|table)|inherits|partition\s+of|execute\s|add\s*(?:column\s*)?\(|table\s+\S+\s+(?:as|like)\b|\(\s*like\b)/i;
const UNDO_FILE = /[._/-](down|rollback|undo|revert)[./]|(^|\/)U\d[^/]*$/;

const stepsIn = weakly((whole: Text): Step[] => {
  if (UNDO_FILE.test(whole.path)) return [];
  const text = { ...whole, code: whole.code.split(/--.*\b(?:goose|migrate)[: ]+down/i)[0] ?? '' };
  return matchesIn(text, DEFINITION).flatMap(({ name: body, start, groups: { verb = '', table = '' } }) =>
    [...body.matchAll(/create/i.test(verb) ? CREATED : ALTERED)].flatMap(({ 0: clause, index, groups = {} }) => {
      const offset = text.code.indexOf(body, start) + index + clause.length - 1;
      const step = (word: string | undefined, isDrop: boolean): Step[] =>
        word ? [{ ...namedAt(text, offset, `${table}.${word}`.toLowerCase()), word, isDrop }] : [];
      return [...step(groups.dropped ?? groups.from, true), ...step(groups.added ?? groups.to, false)];
    }),
  );
});

const LIST = String.raw`(?<name>\w+(?:\s*,\s*\w+)*)`;
const COMPARED = /(?:^|,|\b(?:where|and|or)\s)\s*([a-z_]\w*)\s*(?:[=<>]|is\s)/gi;
const LISTED = /([a-z_]\w*)/gi;
/** Statements on one table. Any join, alias or subquery ends what is read. */
const QUERIES: [statement: RegExp, column: RegExp][] = [
  [new RegExp(String.raw`\binsert\s+into\s+(?<table>\w+)\s*\(\s*${LIST}\s*\)`, 'gi'), LISTED],
  [
    new RegExp(
      String.raw`\bselect\s+${LIST}\s+from\s+(?<table>\w+)(?=\s+(?:where|order|limit|group)\b|\s*(?:;|["'\x60]+\s*[,);]))`,
      'gi',
    ),
    LISTED,
  ],
  [/\bupdate\s+(?<table>\w+)\s+set\s(?<name>(?:(?!\bfrom\b)[^"'`;(]){1,500})/gi, COMPARED],
  [
    /["'`]\s*(?:select\s[\w\s,*]{1,300}|delete\s+)from\s+(?<table>\w+)\s+where\s(?<name>(?:(?!\b(?:union|order|group)\b)[^"'`;(]){1,500})/gi,
    COMPARED,
  ],
];
const NO_COLUMN = /^(null|true|false|rowid|oid|ctid|xmin|current_\w+)$/i;

function usesIn(text: Text): Use[] {
  // A migration speaks of the schema as it was in its day.
  if (/migrat|upgrade/i.test(text.path)) return [];
  return QUERIES.flatMap(([statement, column]) =>
    matchesIn(text, statement).flatMap(({ name: list, start, groups: { table = '' } }) =>
      [...list.matchAll(column)]
        .filter(({ 1: word = '' }) => !NO_COLUMN.test(word))
        .map(({ 0: clause, 1: word = '', index }) => ({
          ...namedAt(text, text.code.indexOf(list, start) + index + clause.lastIndexOf(word), `${table}.${word}`),
          cue: table,
        })),
    ),
  );
}

export const columns: Family = {
  kind: 'missing-column',
  noun: 'column',
  failure: 'Once the migrations have run the table has no such column, so the database refuses the query.',
  remedy: 'add a migration for it',
  users: /\.([cm]?[jt]s|py|go|java|kt|rb|php|cs|rs)$/,
  declarers: /\.sql$/,
  usesIn,
  declaredIn: (text) => stepsIn(text).filter(({ isDrop }) => !isDrop),
  droppedIn: (text) => stepsIn(text).filter(({ isDrop }) => isDrop),
  async resolve({ name, cue: table }, tree) {
    if (tree.isWhole && !tree.paths.some((path) => path.endsWith('.sql'))) return 'unknown';
    const paths = (await tree.search(table))
      .filter(isProduct)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    const texts = (await tree.readAll(paths)) ?? [];
    const scripts = texts.filter(({ path }) => path.endsWith('.sql'));
    // Each folder is a history of its own, as for another database.
    const last = new Map(
      scripts
        .flatMap(stepsIn)
        .filter((step) => step.name === name.toLowerCase())
        .map((step) => [posix.dirname(step.path), step]),
    );
    const declared = [...last.values()].find(({ isDrop }) => !isDrop);
    if (declared) return declared;
    const defines = (text: Text, verb: RegExp): boolean =>
      matchesIn(text, DEFINITION).some(({ groups }) => groups.table === table && verb.test(groups.verb ?? ''));
    const isOpaque = texts.some((text) =>
      text.path.endsWith('.sql')
        ? OPAQUE.test(text.code)
        : /migrat|alembic|changelog|\.prisma$/i.test(text.path) || defines(text, /./),
    );
    return !isOpaque && scripts.some((text) => defines(text, /create/i)) ? 'absent' : 'unknown';
  },
};
