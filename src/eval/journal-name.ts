import { shortHash } from '../code/short-hash.js';
import { options, type Settings } from '../config/options.js';
import type { LabelledCase } from './cases.js';

/** Version 1 of the name knows none of these, so they count only where they differ from their defaults. */
const LATER_SETTINGS = [
  'MODEL_THINKING',
  'MODEL_THINKING_TOKENS',
  'MODEL_TRIAL',
  'FINDER_ANALYZERS',
  'FINDER_REFERENCES',
] as const;
const CONTEXT_TOKENS_IN_V1 = 8192;

/** The same for the same run, also across an upgrade, so that it resumes. */
export function journalName(
  cases: readonly LabelledCase[],
  model: string,
  settings: Settings,
  baseline: boolean,
): string {
  const defaults = options.parse({});
  const untouched = new Set<string>(LATER_SETTINGS.filter((name) => settings[name] === defaults[name]));
  const values: Record<string, unknown> = {
    ...settings,
    MODEL_CONTEXT_TOKENS: settings.MODEL_CONTEXT_TOKENS ?? CONTEXT_TOKENS_IN_V1,
  };
  const switches = Object.keys(options.shape)
    .filter((name) => /^(FINDER|REVIEW|MODEL)_/.test(name) && !untouched.has(name) && values[name] !== undefined)
    .map((name) => [name, values[name]]);
  return `${shortHash([cases, model, switches, baseline])}.v1.jsonl`;
}
