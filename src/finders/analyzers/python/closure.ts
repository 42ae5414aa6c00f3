import { posix } from 'node:path';
import { foldersAbove } from '../../../code/lookup/files.js';
import type { Lookups } from '../../../code/lookup/lookups.js';
import type { SourceFile } from '../../../code/source-file.js';
import { lastLine } from '../../../code/syntax/parse.js';
import { addedIn, removedIn } from '../../anchors.js';
import { isPython } from './diagnostic.js';
import { type OpenModule, openAll } from './site.js';

const MAX_NAMES = 30;
const MAX_USERS = 20;
const FEW_HOLDERS = 5;
const MAX_MODULES = 200;
const MAX_CHARACTERS = 2_000_000;
const MAX_DEPTH = 3;
const DEFINES = /\b(?:def|class)\s+(\w+)|^(?:\s*self\.| {4})?(\w+)\s*(?::|=(?!=))/;

/** The names whose definitions the change removes, or whose parameters it edits. */
export function alteredNames(file: SourceFile): string[] {
  if (file.diff.status === 'added') return [];
  const kept = new Set([...file.added].flatMap((line) => DEFINES.exec(file.lines[line - 1] ?? '')?.slice(1) ?? []));
  const gone = [...file.removed.values()].flat().flatMap(({ text }) => {
    const [, defined, assigned] = DEFINES.exec(text) ?? [];
    const name = defined ?? assigned;
    if (!name) return /^(from .* )?import /.test(text) ? (text.replace(/.*import /, '').match(/\w+/g) ?? []) : [];
    return kept.has(name) ? [] : name;
  });
  const edited = file.outline.functions.flatMap(({ name, start, parameters }) => {
    const header = { start, end: parameters ? lastLine(parameters) : start };
    if (!addedIn(file, header) && !removedIn(file, /\S/, { ...header, start: start + 1 })) return [];
    if (name !== '__init__') return name;
    return file.outline.definitions.findLast((outer) => outer.start < start && start <= outer.end)?.name ?? [];
  });
  const records = file.outline.definitions.filter(
    (span) =>
      /@.*dataclass|NamedTuple\):/.test(file.lines.slice(Math.max(span.start - 2, 0), span.start).join('')) &&
      (addedIn(file, span) ?? removedIn(file, /\S/, { ...span, end: span.end + 1 })),
  );
  return [...gone, ...edited, ...records.map(({ name }) => name)].filter((name) =>
    /^(?!__|(as|try|else|except|finally)$)\w+$/.test(name),
  );
}

/** The files that the change may have broken without touching them. */
export async function usersOf(files: readonly SourceFile[], lookups: Lookups): Promise<string[]> {
  const users = new Set<string>();
  const altered = files.flatMap((file) => [...new Set(alteredNames(file))].map((name) => ({ name, path: file.path })));
  const importers = new Map<string, string[]>();
  for (const { name, path } of altered.slice(0, MAX_NAMES)) {
    const holders = (await lookups.search(name)).filter(isPython);
    if (holders.length > FEW_HOLDERS && !importers.has(path)) importers.set(path, await lookups.importersOf(path));
    for (const holder of holders)
      if (holders.length <= FEW_HOLDERS || importers.get(path)?.includes(holder)) users.add(holder);
  }
  return [...users].filter((user) => !files.some(({ path }) => path === user)).slice(0, MAX_USERS);
}

/** These files and what they import, nearest first. What is left out has unknown types, on which Pyright is silent. */
export async function closureOf(
  paths: readonly string[],
  lookups: Lookups,
  open: OpenModule,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  let characters = 0;
  let level = paths;
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    const next: string[] = [];
    for (const path of new Set(level)) {
      if (texts.size >= MAX_MODULES || characters >= MAX_CHARACTERS) return texts;
      const packages = foldersAbove(path).map((folder) => posix.join(folder, '__init__.py'));
      for (const module of await openAll([path, `${path}i`, ...packages], open)) {
        if (texts.has(module.path)) continue;
        texts.set(module.path, module.text);
        characters += module.text.length;
        const imports = depth < MAX_DEPTH ? await lookups.importsOf(module.path) : [];
        next.push(...imports.flatMap(({ target }) => (target.kind === 'files' ? target.paths : [])));
      }
    }
    level = next;
  }
  return texts;
}
