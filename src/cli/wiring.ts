import pLimit from 'p-limit';
import { guiding } from '../answer/guide/guiding.js';
import { shortHash } from '../code/short-hash.js';
import { cacheFolder } from '../config/cache-folder.js';
import { once } from '../config/once.js';
import type { Settings } from '../config/options.js';
import { UsageError } from '../config/usage-error.js';
import { analyzers } from '../finders/analyzers/analyzers.js';
import { cloze } from '../finders/cloze/cloze.js';
import { type Finder, from7B } from '../finders/finder.js';
import { READ_THROUGH_PROMPTS, readThrough } from '../finders/read-through/read-through.js';
import { references } from '../finders/references/references.js';
import { rules } from '../finders/rules/rules.js';
import { secrets } from '../finders/secrets/secrets.js';
import { teamRules } from '../finders/team-rules/team-rules.js';
import { guidelines, instructions } from '../finders/written-rules/written-rules.js';
import { answerFormat } from '../model/answer-format.js';
import { createModel } from '../model/create-model.js';
import type { Model } from '../model/model.js';
import { modelName, modelsByServer } from '../model/model-settings.js';
import { createPool } from '../model/pool.js';
import type { Reviewer } from '../review/review.js';
import type { Trust } from '../review/trust.js';
import { type Trials, trialsIn } from '../store/trials.js';
import { openTeamDefaults } from './team-file.js';

/** Where another server or model can stand in, there is little point in waiting for the one that failed. */
const SHORT_RETRIES_MS = [250, 250];

/** One that heeds no grade, for the commands that measure a model. */
export function createReviewer(settings: Settings, onProgress: (message: string) => void): Reviewer {
  return {
    model: modelOf(settings, onProgress),
    finders: findersOf(settings),
    tokenBudget: settings.REVIEW_TOKEN_BUDGET,
  };
}

/** The one that people meet. It believes the model as far as its trial, or the setting, allows. */
export function createGradedReviewer(
  settings: Settings,
  onProgress: (message: string) => void,
  trials: Pick<Trials, 'list'> = trialsIn(cacheFolder(process.env)),
): Reviewer {
  const version = promptsVersion();
  const trust: Trust = {
    finder: readThrough.name,
    setting: settings.FINDER_READ_THROUGH,
    trials: async () => (await trials.list()).filter(({ prompts }) => prompts === version),
  };
  const path = settings.TEAM_DEFAULTS;
  const teamDefaults = path ? once(async () => (await openTeamDefaults(path)).settings) : undefined;
  return { ...createReviewer(settings, onProgress), trust, teamDefaults, guiding };
}

/** A verdict holds for the prompts that the model was tried with. */
export function promptsVersion(): string {
  return shortHash(READ_THROUGH_PROMPTS.map(({ instructions, schema }) => [instructions, answerFormat(schema)]));
}

export function modelOf(settings: Settings, onProgress: (message: string) => void): Model {
  const servers = modelsByServer(settings);
  const options = { onProgress, retryDelaysMs: servers.flat().length > 1 ? SHORT_RETRIES_MS : undefined };
  const members = servers.flatMap((models) => {
    const turns = pLimit(models[0]?.concurrency ?? 1);
    return models.map((model, index) => ({ model: createModel(model, options), turns, isFallback: index > 0 }));
  });
  return createPool(modelName(settings), members, onProgress);
}

const OTHER_FINDERS = ['SECRETS', 'RULES', 'CLOZE', 'READ_THROUGH', 'INSTRUCTIONS', 'GUIDELINES'] as const;

/** The surest first: where two object to one place, the first one's words are used. */
function findersOf(settings: Settings): Finder[] {
  const noisy = (setting: Settings['FINDER_READ_THROUGH'], finder: Finder): Finder | false =>
    setting === 'auto' ? from7B(finder) : setting !== false && finder;
  // Someone who has switched the model's finders off expects a review that needs no model, whatever the project holds.
  const hasModel = settings.FINDER_CLOZE || settings.FINDER_READ_THROUGH !== false;
  const withModel = (setting: boolean | 'auto'): boolean | 'auto' =>
    setting === 'auto' && !hasModel ? false : setting;
  const ofOneFile = [settings.FINDER_SECRETS && secrets, settings.FINDER_RULES && rules];
  const ofModel = [
    settings.FINDER_CLOZE && cloze,
    noisy(settings.FINDER_READ_THROUGH, readThrough),
    withModel(settings.FINDER_INSTRUCTIONS) && instructions,
    noisy(withModel(settings.FINDER_GUIDELINES), guidelines),
  ];
  // Whoever switches off all the other finders, or each of them but one, wants just what is left.
  const switchedOff = OTHER_FINDERS.filter((name) => settings[`FINDER_${name}`] === false);
  const isChoice = ![...ofOneFile, ...ofModel].some(Boolean) || switchedOff.length >= OTHER_FINDERS.length - 1;
  const withOthers = (setting: boolean | 'auto'): boolean => (setting === 'auto' ? !isChoice : setting);
  const finders = [
    ...ofOneFile,
    withOthers(settings.FINDER_ANALYZERS) && analyzers,
    withOthers(settings.FINDER_REFERENCES) && references,
    ...ofModel,
  ].filter((finder) => finder !== false);
  if (finders.length === 0)
    throw new UsageError('Every FINDER_ setting is false, so every change would look clean. Switch one on.');
  return [...finders, teamRules];
}
