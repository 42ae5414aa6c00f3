import { posix } from 'node:path';
import type { SourceFile } from '../../../code/source-file.js';
import type { Check } from '../../check.js';
import type { PlacedClaim, Subject } from '../../finder.js';
import { isSample } from './tree.js';

const kind = 'duplicate-migration-number';
const FLYWAY = /^V(\d+(?:[._]\d+)*)__([^.]+).*\.(?:sql|java|kt)$/;
/** Tools for other languages go by the whole name, and a date alone is no serial number. */
const NUMBERED = /^(?!20\d\d[_-]?\d\d[_-]?\d\d[_-])(\d+)[_-]([a-z][^.]*).*\.(?:sql|rb|exs|go|py)$/i;

interface Migration {
  name: string;
  number: string;
  /** The same for the up, down and dialect files of one migration. */
  label: string;
}

function migrationOf(name: string): Migration[] {
  const [, number, label] = FLYWAY.exec(name) ?? NUMBERED.exec(name) ?? [];
  if (!number || !label) return [];
  const parts = number.split(/[._]/).map((part) => part.replace(/^0+(?=\d)/, ''));
  return [{ name, number: parts.join('.'), label: label.replace(/[_-](up|down|rollback|undo|test)$/, '') }];
}

export const migrations: Check = {
  name: 'Migration numbers',
  kinds: [kind],
  async find(subject) {
    const claims = new Map<string, PlacedClaim>();
    for (const file of subject.files) {
      const [own] = migrationOf(posix.basename(file.path));
      const isNew = file.diff.status === 'added' || file.diff.oldPath !== file.path;
      if (!own || !isNew || isSample(`${posix.dirname(file.path)}/`)) continue;
      const claim = (FLYWAY.test(own.name) || /migrat/i.test(file.path)) && (await clashOf(file, own, subject));
      if (claim) claims.set(`${posix.dirname(file.path)}/${own.number}`, claim);
    }
    return [...claims.values()];
  },
};

async function clashOf(file: SourceFile, own: Migration, { change }: Subject): Promise<PlacedClaim | undefined> {
  const folder = posix.dirname(file.path);
  const namesIn = (paths: readonly string[] = []): string[] =>
    paths.filter((path) => posix.dirname(path) === folder).map((path) => posix.basename(path));
  const atHead = namesIn(
    (await change.head.list()) ?? change.files.filter(({ status }) => status !== 'deleted').map(({ path }) => path),
  );
  // The usual clash is with a migration that was merged since this branch began.
  const gone = namesIn(change.files.map(({ oldPath }) => oldPath));
  const onTarget = ((await change.listTarget?.(folder === '.' ? '' : folder)) ?? []).filter(
    (name) => !gone.includes(name),
  );
  const others = [...new Set([...atHead, ...onTarget])]
    .flatMap(migrationOf)
    .filter(({ number, label }) => number !== own.number || label !== own.label);
  const rival = others.find(({ number }) => number === own.number);
  const [line] = file.added;
  if (!rival || line === undefined) return undefined;
  // A folder in which other numbers repeat does not go by them. Django goes by dependencies.
  const repeats =
    new Set(others.map(({ number, label }) => `${number} ${label}`)).size >
    new Set(others.map(({ number }) => number)).size;
  if (own.name.endsWith('.py') ? await isOrdered(folder, [own, rival], others, change.head.read) : repeats)
    return undefined;
  const isHere = atHead.includes(rival.name);
  return {
    file,
    line,
    kind,
    severity: 'major',
    title: `Two migrations have the number ${own.number}`,
    explanation: `\`${rival.name}\`${isHere ? '' : ' on the target branch'} has the same number. The migration tool refuses to run, or applies only one of them.`,
    advice: 'Give this migration the next free number, so that it follows the other.',
    ...(isHere && { evidence: [{ path: posix.join(folder, rival.name), line: 1 }] }),
  };
}

/** One depends on the other, or a later migration merges the two. */
async function isOrdered(
  folder: string,
  pair: [Migration, Migration],
  others: Migration[],
  read: (path: string) => Promise<string | undefined>,
): Promise<boolean> {
  const [own, rival] = pair;
  const textOf = async ({ name }: Migration): Promise<string> => (await read(posix.join(folder, name))) ?? '';
  const text = await textOf(own);
  if (!text.includes('django') || /\breplaces\b/.test(text) || text.includes(posix.parse(rival.name).name)) return true;
  for (const later of others.filter(({ number }) => Number(number) >= Number(own.number))) {
    const laterText = await textOf(later);
    if (laterText.includes(posix.parse(own.name).name) || /\breplaces\b/.test(laterText)) return true;
  }
  return false;
}
