import { maskSecrets } from '../code/secret-scan.js';
import { skipReasonByName } from '../code/skip-rules.js';
import { languageOf } from '../code/syntax/languages.js';
import { firstLine, parseFile } from '../code/syntax/parse.js';
import { count } from '../config/count.js';
import { splitLines } from '../diff/hunks.js';
import { pathMatcher, scopeMatcher } from './globs.js';
import { pathChooser } from './ignore.js';
import { kindOfRule } from './kinds.js';
import { searchFor } from './patterns.js';
import type { TeamRule, TeamSettings } from './schema.js';

type Read = (path: string) => Promise<string | undefined>;

const MAX_EXAMPLES = 5;
const MAX_WIDTH = 120;

/** What the settings would do to a project's files as they are, in paragraphs for a terminal. */
export async function trialOf(settings: TeamSettings, paths: readonly string[], read: Read): Promise<string[]> {
  const { ignore, disable, instructions, rules } = settings;
  const choose = pathChooser(ignore);
  const reviewed = paths.filter((path) => !choose(path).reason);
  const reach = (globs?: string[]): string => count(reviewed.filter(scopeMatcher(globs)).length, 'file');
  const effectOf = (glob: string): string => {
    const matched = paths.filter(pathMatcher([glob.replace(/^!/, '')]));
    if (!glob.startsWith('!')) return `matches ${count(matched.length, 'file')}`;
    const isIgnored = pathMatcher(ignore.filter((other) => !other.startsWith('!')));
    const back = matched.filter((path) => !choose(path).reason && (skipReasonByName(path) || isIgnored(path)));
    return `brings back ${count(back.length, 'file')}`;
  };
  const scopes = [
    ...ignore.map((glob) => `Ignore ${glob}: ${effectOf(glob)}`),
    ...disable.map((entry) =>
      typeof entry === 'string' ? `Disable ${entry}: in ${reach()}` : `Disable ${entry.kind}: in ${reach(entry.paths)}`,
    ),
    ...instructions.map(({ text, paths: globs }) => `Instruction "${oneLine(text)}": applies to ${reach(globs)}`),
  ];
  return [...(await tryRules(rules, reviewed, read)), scopes.join('\n')].filter(Boolean);
}

async function tryRules(rules: readonly TeamRule[], paths: readonly string[], read: Read): Promise<string[]> {
  const trials = rules.map((rule) => ({
    rule,
    search: searchFor(rule),
    isInPaths: scopeMatcher(rule.paths),
    files: 0,
    hits: [] as string[],
  }));
  for (const path of paths) {
    const language = languageOf(path);
    const due = trials.filter(({ search, isInPaths }) => language && isInPaths(path) && search(language));
    const text = due.length > 0 ? await read(path) : undefined;
    const syntax = text === undefined ? undefined : parseFile(path, splitLines(text));
    if (!syntax || text === undefined) continue;
    let masked: string[] | undefined;
    for (const trial of due) {
      const pattern = trial.search(syntax.language);
      trial.files += 1;
      for (const line of (pattern ? syntax.root.findAll(pattern) : []).map(firstLine)) {
        if (trial.hits.length < MAX_EXAMPLES) masked ??= splitLines(await maskSecrets(path, text));
        trial.hits.push(`  ${path}:${line}  ${oneLine(masked?.[line - 1] ?? '')}`);
      }
    }
  }
  return trials.map(({ rule, files, hits }) =>
    [
      `Rule ${kindOfRule(rule)} (${rule.severity}), ${oneLine(rule.pattern)}: ` +
        `${hits.length} ${hits.length === 1 ? 'match' : 'matches'} in the ${count(files, 'file')} that it applies to`,
      ...hits.slice(0, MAX_EXAMPLES),
      ...(hits.length > MAX_EXAMPLES ? [`  and ${hits.length - MAX_EXAMPLES} more`] : []),
    ].join('\n'),
  );
}

function oneLine(text: string): string {
  const flat = text.trim().replace(/\s+/g, ' ');
  return flat.length > MAX_WIDTH ? `${flat.slice(0, MAX_WIDTH)}…` : flat;
}
