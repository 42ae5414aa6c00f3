import { type Document, isMap, isNode, isScalar, isSeq, visit } from 'yaml';
import { z } from 'zod';
import { messageOf } from '../config/logger.js';
import { doubtsAbout } from './doubts.js';
import type { KnownKinds } from './kinds.js';
import type { Problem } from './problem.js';
import { lineAt, readYaml } from './read-yaml.js';
import { type TeamSettings, teamSettingsSchema } from './schema.js';
import { type Fault, type Path, soundParts } from './sound-parts.js';

export interface Parsed {
  /** Every key and rule that is sound. */
  settings: TeamSettings;
  /** The keys that the file gives a sound value, such as `skip.drafts`. The others have their built-in defaults. */
  stated?: string[];
  /** In the file's order, each with its line and key. Undefined if there is none. */
  problems?: string[];
  /** That of the worst problem. */
  weight?: Problem['weight'];
}

export const MAX_CHARACTERS = 100_000;
const WEIGHTS = ['lost', 'error', 'warning'] as const;
/** Western text has a letter or a mark here and there. Another code page, read as that one, gives runs and odd signs. */
const NOT_WESTERN = /\P{ASCII}{3}|[^\p{ASCII}À-ÖØ-öø-ÿŒœ€£§°«»„“”‘’–—…¿¡\u00A0]/u;

/** `isLegacy` says that the text was decoded by a guess at its code page. */
export function parseTeamSettings(fileText: string, kinds: KnownKinds, isLegacy: boolean = false): Parsed {
  if (fileText.length > MAX_CHARACTERS) return unusable(`It is longer than ${MAX_CHARACTERS} characters`);
  const { document, text, problems } = readYaml(fileText);
  let data: unknown;
  try {
    data = document.toJS({ reviver: withoutEmptyKeys }) ?? {};
  } catch (error) {
    return unusable(messageOf(error));
  }
  if (typeof data === 'string' && /^\S+\.ya?ml$/.test(data))
    return unusable('It holds only a path, as a symbolic link does in git; make it a plain file');
  const faults: Fault[] = [];
  const sound = soundParts(teamSettingsSchema, data, [], faults) ?? {};
  const settings = teamSettingsSchema.parse(sound);
  const stated = keysOf(sound);
  const doubts = doubtsAbout(data, settings, kinds).filter(
    ({ path }) => !faults.some((fault) => overlap(fault.path, path)),
  );
  for (const { path, message, weight } of [...faults, ...doubts]) {
    const line = lineAt(text, offsetOf(document.contents, path) ?? 0);
    const subject = path.length > 0 ? `\`${z.core.toDotPath(path)}\`` : 'the file';
    problems.push({ line, text: `Line ${line}: ${subject} ${message}`, weight });
  }
  problems.push(...garbledValues(document, text, isLegacy), ...clippedValues(document, text));
  if (problems.length === 0) return { settings, stated };
  return {
    settings,
    stated,
    problems: problems.sort((a, b) => a.line - b.line).map((problem) => problem.text),
    weight: WEIGHTS.find((weight) => problems.some((problem) => problem.weight === weight)),
  };
}

function keysOf(value: unknown): string[] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return [];
  return Object.entries(value).flatMap(([key, part]) => [key, ...keysOf(part).map((inner) => `${key}.${inner}`)]);
}

export function unusable(problem: string): Parsed {
  return { settings: teamSettingsSchema.parse({}), problems: [problem], weight: 'lost' };
}

/** A key whose entries are all commented out is as good as absent, unless that would disable a kind everywhere. */
function withoutEmptyKeys(this: object, key: unknown, value: unknown): unknown {
  const limitsKind = /^paths$/i.test(String(key)) && Object.keys(this).some((other) => /^kind$/i.test(other));
  return value ?? (limitsKind ? [] : undefined);
}

function overlap(a: Path, b: Path): boolean {
  return a.slice(0, b.length).every((step, index) => step === b[index]);
}

/** A comment may be in any encoding. */
function garbledValues(document: Document, text: string, isLegacy: boolean): Problem[] {
  const problems: Problem[] = [];
  visit(document, {
    Scalar(_key, { source = '', range }, ancestors) {
      if (!/[\0\uFFFD]/.test(source) && !(isLegacy && NOT_WESTERN.test(source))) return;
      const line = lineAt(text, range?.[0] ?? 0);
      const isMatched = ancestors.some((node) => 'key' in node && /^(pattern|paths)$/i.test(String(node.key)));
      const problem = `Line ${line} is not UTF-8, and its letters may be misread; save the file as UTF-8`;
      problems.push({ line, text: problem, weight: isMatched ? 'lost' : 'warning' });
    },
  });
  return problems;
}

/** Without quotes, `See #12` ends at the `#`, and `&mut x` starts after an anchor. */
function clippedValues(document: Document, text: string): Problem[] {
  const problems: Problem[] = [];
  visit(document, {
    Pair(_key, { key, value }) {
      if (!isScalar(value) || value.type !== 'PLAIN' || !value.source) return;
      if (!/^(pattern|fix|message|text)$/i.test(String(key))) return;
      const end = value.range?.[1] ?? 0;
      const hasStrayAnchor = value.anchor !== undefined && !text.includes(`*${value.anchor}`);
      const lost = hasStrayAnchor
        ? `\`&${value.anchor}\``
        : /^ #\S/.test(text.slice(end, end + 3)) && 'all from `#` on';
      if (!lost) return;
      const line = lineAt(text, end);
      const problem = `Line ${line}: \`${String(key)}\` is read without ${lost}; put the value in quotes`;
      problems.push({ line, text: problem, weight: 'warning' });
    },
  });
  return problems;
}

/** Of the deepest part of the path that the file has. */
function offsetOf(node: unknown, [step, ...rest]: Path): number | undefined {
  if (step === undefined) return undefined;
  const pair = isMap(node) ? node.items.find(({ key }) => String(key) === step) : undefined;
  const item = isSeq(node) ? node.items[Number(step)] : undefined;
  const own = pair?.key ?? item;
  return offsetOf(pair?.value ?? item, rest) ?? (isNode(own) ? own.range?.[0] : undefined);
}
