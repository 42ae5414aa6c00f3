import { keysIn } from '../../finders/references/names/nested-keys.js';
import { matchesIn, type Text } from '../../finders/references/names/text.js';
import type { Contract } from '../../review/guide.js';

interface Dependency {
  name: string;
  line: number;
  /** As the manifest has it, with any sign of a range. */
  version?: string;
}

const REQUIREMENT = String.raw`(?<name>[A-Za-z][\w.-]*)(?:\[[^\]\n]*\])? *(?<version>[=~>]=? *\d[\w.]*)?`;

// A line of go.mod that goes on after its version is marked as indirect.
const MANIFESTS: [paths: RegExp, read: (text: Text) => Dependency[]][] = [
  [/(^|\/)(package|composer)\.json$/, fromJson],
  [
    /(^|\/)go\.mod$/,
    (text) =>
      listed(
        within(text, /^require (?:\([^)]*|.*)/gm),
        /(?<name>[\w-]+\.[\w./~-]+?)(?:[/.]v\d+)? (?<version>v\d\S*)$/gm,
      ),
  ],
  [
    /(^|\/)[\w-]*requirements[\w.-]*(\/[\w.-]+)?\.(txt|in)$/,
    (text) => listed(text, new RegExp(`^${REQUIREMENT}(?![\\w+:])`, 'gm')),
  ],
  [/(^|\/)(pyproject|Cargo)\.toml$/, fromToml],
  [
    /\.gradle(\.kts)?$/,
    (text) =>
      listed(
        text,
        /^[ \t]*\w*(?:[iI]mplementation|[aA]pi|Only|Processor)\b[ (]*(?:\w+\()?['"](?<name>[\w.-]+:[\w.-]+)(?::(?<version>\d[\w.-]*))?/gm,
      ),
  ],
  [
    /(^|\/)pom\.xml$/,
    (text) =>
      listed(
        text,
        /<dependency>\s*<groupId>[^<]*<\/groupId>\s*<artifactId>(?<name>[\w.-]+)<\/artifactId>(?:\s*<version>(?<version>\d[\w.-]*))?/g,
      ),
  ],
  [
    /(^|\/)Gemfile$/,
    (text) => listed(text, /^[ \t]*gem ['"](?<name>[\w.-]+)['"](?:, ['"](?<version>[~>= ]*\d[\w.]*))?/gm),
  ],
];

/** Added, removed, or raised by a major version. */
export function dependencyChanges(before: Text, after: Text): Contract[] {
  const { path } = after;
  const read = MANIFESTS.find(([paths]) => paths.test(path))?.[1];
  if (!read) return [];
  const [old, present] = [read(before), read(after)];
  const named = (all: readonly Dependency[], name: string): Dependency[] => all.filter((each) => each.name === name);
  return [...new Set([...old, ...present].map(({ name }) => name))].flatMap((name): Contract[] => {
    const [[was, ...otherOld], [now, ...otherNew]] = [named(old, name), named(present, name)];
    const common = { kind: 'dependency', name, path, line: now?.line } as const;
    if (!was) return mentions(before, name) ? [] : [{ ...common, change: 'added', after: now?.version }];
    if (!now) return mentions(after, name) ? [] : [{ ...common, change: 'removed' }];
    const isRaised = otherOld.length + otherNew.length === 0 && majorOf(now) > majorOf(was);
    return isRaised ? [{ ...common, change: 'changed', before: was.version, after: now.version }] : [];
  });
}

/** In a form that is not read, perhaps. */
function mentions({ code }: Text, name: string): boolean {
  const spelled = name.replace(/^.*:/, '').replace(/[\W_]/g, '[\\W_]');
  return new RegExp(`(?<![\\w/-])${spelled}(?![\\w-])(?!/(?!v\\d))`, 'i').test(code);
}

function majorOf({ version = '' }: Dependency): number {
  return Number(/^[\^~>=v ]*(\d+)(?![^|]*\|)/.exec(version)?.[1]);
}

function listed(text: Text, pattern: RegExp): Dependency[] {
  return matchesIn(text, pattern).map(({ name, line, groups }) => ({ name, line, version: groups.version }));
}

/** The text with only the matches left, each on its own lines. */
function within({ path, code }: Text, pattern: RegExp): Text {
  const either = new RegExp(`(?<kept>${pattern.source})|.`, pattern.flags);
  return { path, code: code.replace(either, '$<kept>') };
}

function fromJson(text: Text): Dependency[] {
  return keysIn(text)
    .filter(({ name, parents }) => parents.length === 1 && /^(\w*[dD]ependencies|require(-dev)?)\./.test(name))
    .map(({ word, line }) => {
      const value = text.code.split('\n')[line - 1]?.split(`"${word}"`)[1];
      return { name: word, line, version: /^\s*:\s*"([\^~>=v ]*\d[^"]*)"/.exec(value ?? '')?.[1] };
    });
}

function fromToml(text: Text): Dependency[] {
  const tables = within(
    text,
    /^\[(?:tool\.poetry\.(?:group\.\w+\.)?|workspace\.)?(?:\w+-)?dependencies\](?:\n(?!\[).*)*/gm,
  );
  const lists = within(
    text,
    /^dependencies = \[(?:"[^"]*"|[^\]"])*|^\[(?:project\.optional-dependencies|dependency-groups)\](?:\n(?!\[).*)*/gm,
  );
  return [
    ...listed(tables, /^(?!python )(?<name>[\w-]+) = (?:\{.*?version = )?(?:"(?<version>[^"]*))?/gm),
    ...listed(lists, new RegExp(`(?<=[[,]\\s*)"${REQUIREMENT}`, 'g')),
  ];
}
