import { kindOfRule } from './kinds.js';
import type { Parsed } from './parse-settings.js';
import type { TeamSettings } from './schema.js';

/** Threads name it as the place of a rule that the project's own file does not hold. */
const SOURCE = 'TEAM_DEFAULTS';

/** A project's settings on top of those that every project starts from. Lists add up, and a single value is replaced. */
export function withDefaults({ settings: own, stated = [] }: Parsed, defaults: TeamSettings): TeamSettings {
  const sourceOf = (key: string): TeamSettings => (stated.includes(key) ? own : defaults);
  const inherited = <Entry>(entries: Entry[], mine: Entry[], keyOf: (entry: Entry) => string): Entry[] => [
    ...entries
      .filter((entry) => !mine.some((other) => keyOf(other) === keyOf(entry)))
      .map((entry) => ({ ...entry, source: SOURCE })),
    ...mine,
  ];
  return {
    version: own.version,
    ignore: [...defaults.ignore, ...own.ignore],
    disable: [...defaults.disable, ...own.disable],
    instructions: inherited(defaults.instructions, own.instructions, ({ text }) => text),
    rules: inherited(defaults.rules, own.rules, kindOfRule),
    min_severity: sourceOf('min_severity').min_severity,
    fail_on: sourceOf('fail_on').fail_on,
    guide: sourceOf('guide').guide,
    max_threads: sourceOf('max_threads').max_threads,
    language: sourceOf('language').language,
    skip: {
      drafts: sourceOf('skip.drafts').skip.drafts,
      labels: [...defaults.skip.labels, ...own.skip.labels],
      authors: [...defaults.skip.authors, ...own.skip.authors],
      source_branches: [...defaults.skip.source_branches, ...own.skip.source_branches],
      target_branches: [...defaults.skip.target_branches, ...own.skip.target_branches],
    },
  };
}
