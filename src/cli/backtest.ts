import { basename, join } from 'node:path';
import { cacheFolder } from '../config/cache-folder.js';
import type { Settings } from '../config/options.js';
import { loadSettings, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { type Backtest, summarise } from '../eval/backtest/backtest.js';
import { type HistoryCase, listCases } from '../eval/backtest/history/list-cases.js';
import { type Contender, type Replay, replay } from '../eval/backtest/replay.js';
import { backtestHtml } from '../eval/backtest/reports/html.js';
import { backtestText } from '../eval/backtest/reports/text.js';
import { modelName } from '../model/model-settings.js';
import { cloneAround, git } from '../repository/git.js';
import { EXIT } from './exit-codes.js';
import { manifest } from './manifest.js';
import { reviewerEnvironment } from './reviewer-environment.js';
import { printable, showProgress } from './terminal.js';
import { createReviewer } from './wiring.js';

const FORMATS = {
  text: (result: Backtest): string => printable(backtestText(result)),
  json: (result: Backtest): string => JSON.stringify(result, null, 2),
  html: backtestHtml,
};

export interface BacktestFlags {
  since?: string;
  limit?: string;
  model?: string[];
  format: keyof typeof FORMATS;
  list?: boolean;
}

export async function backtest(flags: BacktestFlags, here: string = process.cwd()): Promise<number> {
  // In a partial clone, git would fetch what it lacks into .git.
  process.env.GIT_NO_LAZY_FETCH = '1';
  const folder = cloneAround(here) ?? here;
  const options = { since: flags.since, limit: limitOf(flags.limit), onProgress: showProgress };
  if (flags.list) {
    for (const one of await listCases(folder, options)) console.log(JSON.stringify(one));
    return EXIT.reviewed;
  }

  const environment = await reviewerEnvironment(showProgress, { folder: here });
  const settings = loadSettings(usedOf(environment, ['model', 'review']));
  const contenders = contendersOf(settings, flags.model);
  const cases = await listCases(folder, options);
  const head = (await git(folder, ['rev-parse', 'HEAD'], 'git could not read HEAD')).trim();
  const replays = await replayAll(folder, cases, contenders, settings);
  const isModelless = contenders.every(({ model }) => model === null);
  const asked = flags.model ? `so these were not tried: ${flags.model.join(', ')}` : 'so no model was tried';
  const result: Backtest = {
    version: 1,
    nitless: manifest.version,
    project: basename(folder),
    head,
    labels: 'mechanical',
    notices: isModelless ? [`The settings switch off every finder that uses a model, ${asked}.`] : [],
    ...(await summarise(folder, cases, replays)),
  };
  console.log(FORMATS[flags.format](result));
  return result.runs.some(({ incomplete }) => incomplete > 0) ? EXIT.incomplete : EXIT.reviewed;
}

function limitOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new UsageError(`--limit is the most bugs to take, a whole number from 1 such as 20, and not "${text}".`);
}

/** First the finders that need no model, then all finders with each model. */
function contendersOf(settings: Settings, names: readonly string[] = [modelName(settings)]): Contender[] {
  if (names.some((name) => name.trim() === '')) throw new UsageError('--model needs a name, such as qwen2.5-coder:7b.');
  const reviewer = createReviewer(settings, showProgress);
  const finders = reviewer.finders.filter(({ usesModel }) => !usesModel);
  const alone = { model: null, reviewer: { ...reviewer, finders } };
  if (finders.length === reviewer.finders.length) return [alone];
  const withModels = [...new Set(names)].map((model) => {
    // A fallback would answer under this model's name.
    const own = { ...settings, OLLAMA_MODEL: model, OPENAI_MODEL: model, MODEL_FALLBACK: undefined };
    return { model, reviewer: createReviewer(own, showProgress) };
  });
  return [alone, ...withModels];
}

async function replayAll(
  folder: string,
  cases: readonly HistoryCase[],
  contenders: readonly Contender[],
  settings: Settings,
): Promise<Replay[]> {
  const switches = Object.entries(settings).filter(([name]) =>
    /^(FINDER_|REVIEW_|MODEL_(PROVIDER|CONTEXT|THINKING))/.test(name),
  );
  const journals = join(cacheFolder(process.env), 'backtest');
  const options = { journals, key: [manifest.version, folder, switches], onProgress: showProgress };
  const replays: Replay[] = [];
  // One after another, so that a server holds one model at a time and the times compare.
  for (const contender of contenders) replays.push(await replay(folder, cases, contender, options));
  return replays;
}
