import { Lookups } from '../code/lookup/lookups.js';
import type { SourceFile } from '../code/source-file.js';
import { planCallers, planUnits } from '../code/units/plan.js';
import { once } from '../config/once.js';
import type { Subject } from '../finders/finder.js';
import type { Change } from '../repository/change.js';
import type { Repository } from '../repository/repository.js';
import { pathChooser } from '../team/ignore.js';
import type { Team } from '../team/team.js';

export function subjectOf(
  change: Change,
  files: readonly SourceFile[],
  team: Team,
  deleted: readonly SourceFile[] = [],
): Subject {
  const choose = pathChooser(team.ignore);
  const isIgnored = (path: string): boolean => choose(path).reason !== undefined;
  const before = change.files.flatMap(({ oldPath, status }) => (status === 'added' ? [] : oldPath));
  const head = new Lookups(withLoaded(change.head, files), { isIgnored, known: files.map(({ path }) => path) });
  const base = new Lookups(change.base, { isIgnored, known: before });
  const callers = once(() => planCallers(files, change, head));
  const units = once(async () => planUnits(files, head, await callers()));
  return { change, files, deleted, team, lookups: { head, base }, callers, units };
}

/** The changed files are not fetched again, and a bare diff's can be had in no other way. */
function withLoaded(repository: Repository, files: readonly SourceFile[]): Repository {
  const loaded = new Map(files.map(({ path, lines }) => [path, lines]));
  return {
    read: async (path) => loaded.get(path)?.join('\n') ?? repository.read(path),
    list: () => repository.list(),
    search: (word) => repository.search(word),
  };
}
