import { distance } from 'fastest-levenshtein';
import { inlineCode } from '../code/quotes.js';
import { createMask, scanForSecrets } from '../code/secret-scan.js';
import { decodeTyped } from '../config/decode-text.js';
import { type Change, UnreadableFile, unlessUnreadable } from '../repository/change.js';
import { withDefaults } from './defaults.js';
import type { KnownKinds } from './kinds.js';
import { MAX_CHARACTERS, type Parsed, parseTeamSettings, unusable } from './parse-settings.js';
import { TEAM_FILE, type TeamSettings, teamSettingsSchema } from './schema.js';
import type { Severity } from './severity.js';

export type Target = Pick<Change, 'readTarget' | 'listTarget'>;

/** What a project has laid down for its reviews. */
export interface Team extends TeamSettings {
  fail_on?: Severity;
  /** Where that stands, or where it was put by mistake. */
  file?: string;
  /** What is wrong with it, in one paragraph. */
  problem?: string;
  isRuleLost?: boolean;
}

export type TeamFile = Parsed & { file?: string };

const NAMES = [TEAM_FILE, '.nitless.yaml'];
/** Where people put the settings of other bots. */
const LIKELY_FOLDER = '.gitlab';
const MAX_NEAR_MISSES = 2;
const HOLDS_RULES = /\b(pattern|instructions)\b/i;
/** A CI job or a deployment may well be named after us. */
const RUNS_NITLESS = /^[ \t]*(script|include|extends|spec|services|apiVersion):/m;
const MAX_PROBLEMS = 5;
const OPENINGS = {
  lost: 'is broken, so rules in it may not have been checked.',
  error: 'has a mistake; what is sound in it applies.',
  warning: 'may not do what is meant.',
};

/** Gives the settings that every project starts from. */
export type TeamDefaults = () => Promise<TeamSettings>;

/** That of a project with no file. */
export function defaultTeam(defaults?: TeamSettings): Team {
  return teamFrom({ settings: teamSettingsSchema.parse({}) }, defaults);
}

export async function loadTeam(target: Target, kinds: KnownKinds, defaults?: TeamDefaults): Promise<Team> {
  return teamFrom(await findTeamFile(target, kinds), await defaults?.());
}

export function teamFrom(own: TeamFile, defaults?: TeamSettings): Team {
  const { file, problems = [], weight } = own;
  const combined = defaults ? withDefaults(own, defaults) : own.settings;
  const settings = { ...combined, fail_on: combined.fail_on === 'never' ? undefined : combined.fail_on };
  if (!weight) return { ...settings, file };
  const more = problems.length > MAX_PROBLEMS ? [`And ${problems.length - MAX_PROBLEMS} more`] : [];
  const sentences = [...problems.slice(0, MAX_PROBLEMS), ...more].map(asSentence);
  const problem = [`${inlineCode(file ?? TEAM_FILE)} ${OPENINGS[weight]}`, ...sentences].join(' ');
  return { ...settings, file, problem, isRuleLost: weight === 'lost' };
}

export function asSentence(problem: string): string {
  return problem.endsWith('?') ? problem : `${problem}.`;
}

export async function readTeamFile(file: string, content: string | Uint8Array, kinds: KnownKinds): Promise<TeamFile> {
  const { text, isLegacy } = decodeTyped(content);
  const { settings, stated, problems, weight } = parseTeamSettings(text, kinds, isLegacy);
  // Only what is quoted in public. A masked pattern or glob would match something else.
  const mask = createMask(await scanForSecrets(file, text.slice(0, MAX_CHARACTERS)));
  const rules = settings.rules.map((rule) => ({
    ...rule,
    message: mask(rule.message),
    fix: rule.fix && mask(rule.fix),
  }));
  const instructions = settings.instructions.map((instruction) => ({ ...instruction, text: mask(instruction.text) }));
  return { settings: { ...settings, rules, instructions }, stated, problems: problems?.map(mask), weight, file };
}

export async function findTeamFile(target: Target, kinds: KnownKinds): Promise<TeamFile> {
  const names = await target.listTarget?.('');
  const found = await firstTeamFile(target, names, kinds);
  if (!found) return (await nearMiss(target, names ?? [])) ?? { settings: defaultTeam() };
  const twin = names?.find((name) => name !== found.file && NAMES.includes(name));
  if (!twin) return found;
  const problems = [`\`${twin}\` lies beside it and is not read; keep one of the two`, ...(found.problems ?? [])];
  const isLost = found.weight === 'lost' || HOLDS_RULES.test(await glanceAt(target, twin));
  return { ...found, problems, weight: isLost ? 'lost' : 'error' };
}

async function nearMiss(target: Target, names: readonly string[]): Promise<TeamFile | undefined> {
  const inside = names.includes(LIKELY_FOLDER) ? await target.listTarget?.(LIKELY_FOLDER) : [];
  const paths = [...names, ...(inside ?? []).map((name) => `${LIKELY_FOLDER}/${name}`)];
  for (const file of paths.filter(isNearMiss).slice(0, MAX_NEAR_MISSES)) {
    const text = await glanceAt(target, file);
    if (RUNS_NITLESS.test(text)) continue;
    const problem = `It is not read under that name; make it \`${TEAM_FILE}\`, in the repository's root`;
    return { ...unusable(problem), file, weight: HOLDS_RULES.test(text) ? 'lost' : 'error' };
  }
  return undefined;
}

async function glanceAt({ readTarget }: Target, path: string): Promise<string> {
  return decodeTyped((await readTarget?.(path).catch(unlessUnreadable)) ?? '').text;
}

async function firstTeamFile(
  { readTarget }: Target,
  names: string[] | undefined,
  kinds: KnownKinds,
): Promise<TeamFile | undefined> {
  for (const file of NAMES.filter((name) => name === TEAM_FILE || (names?.includes(name) ?? true))) {
    try {
      const content = await readTarget?.(file);
      if (content !== undefined) return await readTeamFile(file, content, kinds);
      if (names?.includes(file)) return { ...unusable('It is there, and could not be read'), file };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { ...unusable(`It ${error.message}`), file };
    }
  }
  return undefined;
}

/** Such as `nitless.yml`, `.Nitless.yml`, `.nitles.yml`, `.nitless.json` or Notepad's `.nitless.yml.txt`. */
function isNearMiss(path: string): boolean {
  const name = path.replace(/.*\//, '').trim().toLowerCase();
  const [, stem = '', ending] =
    /^[._]?([a-z-]+?)(?:rc|[._-]config)?(?:\.(ya?ml|json|toml)(?:\.txt|\.ya?ml)?)?$/.exec(name) ?? [];
  // A bare `nitless` is a folder or a script, and `nitless.json` a report.
  const isSettings = /^ya?ml$/.test(ending ?? '') || (name.startsWith('.') && name !== '.nitless');
  return (isSettings && stem.startsWith('n') && distance(stem, 'nitless') <= 2) || distance(name, TEAM_FILE) <= 1;
}
