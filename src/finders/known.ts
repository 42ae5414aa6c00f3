import { analyzers } from './analyzers/analyzers.js';
import { cloze } from './cloze/cloze.js';
import type { Finder, Traits } from './finder.js';
import { readThrough } from './read-through/read-through.js';
import { references } from './references/references.js';
import { rules } from './rules/rules.js';
import { secrets } from './secrets/secrets.js';
import { teamRules } from './team-rules/team-rules.js';
import { guidelines, instructions } from './written-rules/written-rules.js';

/** Whether switched on or not: threads, mutes and a team's file outlive the settings. */
const KNOWN: readonly Finder[] = [
  secrets,
  rules,
  analyzers,
  references,
  teamRules,
  cloze,
  readThrough,
  instructions,
  guidelines,
];

export function traitsOf(finder: string): Traits {
  return KNOWN.find(({ name }) => name === finder)?.traits ?? {};
}

export function knownKinds(): string[] {
  return KNOWN.flatMap((finder) => finder.kinds?.() ?? []);
}
