import { posix } from 'node:path';
import type { Files } from '../../code/lookup/files.js';
import { dialectOf } from '../../code/lookup/modules.js';
import { isComponent, isProgram, SCRIPT } from '../../code/syntax/languages.js';
import { literally, wordPattern } from '../../code/words.js';
import { isTelling, routesIn, SERVER_FILE } from '../../finders/references/names/route-declarations.js';
import { environment, properties, pythonSettings } from '../../finders/references/names/settings.js';
import { matchesIn, type Named, type Text, textOf } from '../../finders/references/names/text.js';
import { isProduct } from '../../finders/references/names/tree.js';
import type { Contract } from '../../review/guide.js';
import { dependencyChanges } from './dependencies.js';
import { type Definition, type Edit, signatureOf, withoutLayout } from './edits.js';

const MIGRATION =
  /(^|\/)(migrations?|migrate|alembic\/versions|db\/changelog)\/(.*\/)?[Vv]?\d[^/]*\.(sql|py|rb|go|[jt]s|java|kt|php|cs|exs|xml|ya?ml)$/;
const INTEGRATION_TEST = /(^|\/)(src\/it|itests?)\//;
const MAX_SETTINGS = 30;
const ENV_READ =
  /\b(?:process\.env\.|meta\.env\.|(?:process\.env|environ|ENV)\[['"]|(?:environ\.get|[gG]etenv|LookupEnv)\(['"])(?<name>[A-Z][A-Z\d_]+)\b(?!['"\]]*\s*=[^=])/g;

/** What the change alters for those who build on the project, deploy it or call it. */
export async function contractsOf(all: readonly Edit[], files: Files): Promise<Contract[]> {
  const edits = all.filter(
    ({ file, isFormatting }) => isProduct(file.path) && !INTEGRATION_TEST.test(file.path) && !isFormatting,
  );
  const sides = edits.map(({ file, before }): [Text, Text] => [
    textOf(file.path, before.join('\n')),
    textOf(file.path, file.lines.join('\n')),
  ]);
  const settings: Contract[] = [];
  for (const setting of differences('setting', sides, settingsIn).slice(0, MAX_SETTINGS)) {
    // A variable that untouched code reads too is neither new nor gone.
    const endings = pythonSettings.declarers.test(setting.path) ? undefined : dialectOf(setting.path)?.endings;
    const others = endings && (await files.isWhole()) ? await files.scan(setting.name, endings) : [];
    if (others.every((path) => !isProduct(path) || edits.some(({ file }) => file.path === path)))
      settings.push(setting);
  }
  return [
    ...edits.filter(({ file }) => !MIGRATION.test(file.path)).flatMap(exportChanges),
    ...differences('route', sides, routeNamesIn),
    ...settings,
    ...edits.flatMap(migrationChange),
    ...sides.flatMap(([before, after]) => dependencyChanges(before, after)),
  ];
}

function exportChanges({ file, before, added, removed, changed }: Edit): Contract[] {
  const { path, lines } = file;
  if (isComponent(path)) return [];
  const [old, present] = [before.join('\n'), lines.join('\n')];
  const signatures = changed.flatMap(({ was, now }): Contract[] => {
    const [from, to] = [signatureOf(was), signatureOf(now)];
    if (!from || !to || withoutLayout(from) === withoutLayout(to) || !isExported(was, old, path)) return [];
    return [{ kind: 'signature', change: 'changed', name: now.label, path, line: now.start, before: from, after: to }];
  });
  // A name that the other side still holds may be imported and passed on, or defined in a form that has no outline.
  // Lombok writes the accessors that a class leaves out.
  const only = (some: readonly Definition[], here: string, there: string): Definition[] =>
    some.filter(
      (each) =>
        isExported(each, here, path) &&
        !wordPattern(each.name).test(there) &&
        !(there.includes('import lombok') && /^(get|set|is|with)[A-Z]/.test(each.name)) &&
        !some.some(({ name }) => name === each.holder?.name && name !== each.name) &&
        each.name !== each.holder?.name,
    );
  return [
    ...signatures,
    ...only(removed, old, present).map(
      ({ label }): Contract => ({ kind: 'export', change: 'removed', name: label, path }),
    ),
    ...only(added, present, old).map(
      ({ label, start }): Contract => ({ kind: 'export', change: 'added', name: label, path, line: start }),
    ),
  ];
}

function isExported({ name, header, holder, parameters }: Definition, code: string, path: string): boolean {
  if (path.endsWith('.go')) return /^[A-Z]/.test(name) && /^[A-Z]/.test(holder?.name ?? name);
  if (/\.(java|cs|php|rs)$/.test(path)) return /\b(public|pub) /.test(header) && !header.includes('@Override');
  if (/^[_#](?!_init__)/.test(name) || /\b(private|protected|internal) /.test(header)) return false;
  if (holder && !parameters) return false;
  if (/\.(py|kt)$/.test(path))
    return !holder?.name.startsWith('_') && (parameters !== undefined || /^[A-Z]/.test(name));
  const top = literally(holder?.name ?? name);
  const exported = String.raw`^export (?:\w+\*? )*${top}\b|^(?:export|module\.exports =) (?:new |\{(?:[^{}]*,)?\s*)?${top}\b(?!:)|^(?:module\.)?exports\.(?:\w+ = ${top}\b|${top} =)`;
  return SCRIPT.test(path) && new RegExp(exported, 'm').test(code);
}

/** Over the whole change, so that what only moves to another file is no news. */
function differences(
  kind: Contract['kind'],
  sides: readonly [Text, Text][],
  namesIn: (text: Text) => Named[],
): Contract[] {
  const [before = [], after = []] = ([0, 1] as const).map((side) => sides.flatMap((texts) => namesIn(texts[side])));
  const only = (these: Named[], those: Named[], other: 0 | 1): Named[] =>
    these.filter(
      ({ name, path }, at) =>
        these.findIndex((each) => each.name === name) === at &&
        !those.some((each) => each.name === name) &&
        !sides.some((texts) => texts[other].path === path && wordPattern(name).test(texts[other].code)),
    );
  return [
    ...only(before, after, 1).map(({ name, path }): Contract => ({ kind, change: 'removed', name, path })),
    ...only(after, before, 0).map(({ name, path, line }): Contract => ({ kind, change: 'added', name, path, line })),
  ];
}

function routeNamesIn(text: Text): Named[] {
  if (!SERVER_FILE.test(text.path)) return [];
  const lines = text.code.split('\n');
  // A client's request and a map's `put` look like a route, but for who is called.
  const isDeclared = (line: string): boolean =>
    !/\.(go|java|kt|cs|php)$/.test(text.path) ||
    /^\s*[@[]|\.(GET|POST|PUT|PATCH|DELETE|Handle\w*|Map\w+)\(|Route::|\b(r|app|mux|\w*[rR]outer)\.\w+\(/.test(line);
  return routesIn(text)
    .filter(
      ({ segments, line }) => !segments.includes('**') && segments.some(isTelling) && isDeclared(lines[line - 1] ?? ''),
    )
    .map(({ methods, segments, path, line }) => ({
      name: `${methods.join(', ')} /${segments.join('/').replaceAll('*', '{…}')}`.trim(),
      path,
      line,
    }));
}

function settingsIn(text: Text): Named[] {
  const declared = [environment, pythonSettings, properties]
    .filter(({ declarers }) => declarers.test(text.path))
    .flatMap(({ declaredIn }) => declaredIn(text));
  const leaves = declared.filter(({ name }) => !declared.some((other) => other.name.startsWith(`${name}.`)));
  return [...leaves, ...(isProgram(text.path) ? matchesIn(text, ENV_READ) : [])];
}

function migrationChange({ file: { path, diff } }: Edit): Contract[] {
  const change = ({ added: 'added', deleted: 'removed', modified: 'changed' } as const)[diff.status];
  return MIGRATION.test(path) ? [{ kind: 'migration', change, name: posix.basename(path), path }] : [];
}
