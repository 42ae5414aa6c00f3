import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shortHash } from '../code/short-hash.js';
import { loadSettings, readEnvironment, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { withDiskCache } from '../eval/cached-model.js';
import { readCases } from '../eval/cases.js';
import { evaluate } from '../eval/evaluation.js';
import { evaluationText } from '../eval/evaluation-text.js';
import { runCases } from '../eval/run-cases.js';
import { ModelError } from '../model/model.js';
import { EXIT } from './exit-codes.js';
import { printable, showProgress } from './terminal.js';
import { createReviewer } from './wiring.js';

export interface EvalFlags {
  format: 'text' | 'json';
  cache?: string;
  quick?: boolean;
  baseline?: boolean;
}

const SHIPPED_CASES = fileURLToPath(new URL('../../data/eval-cases.jsonl', import.meta.url));

export async function evalCommand(
  file: string | undefined,
  { format, cache, quick, baseline = false }: EvalFlags,
): Promise<number> {
  const settings = loadSettings(usedOf(readEnvironment(), ['model', 'review', 'data']));
  const cases = (await readCases(file ?? SHIPPED_CASES)).filter((labelled) => !quick || labelled.quick);
  if (cases.length === 0) throw new UsageError('No case is marked "quick": true. Mark some, or drop --quick.');
  const reviewer = createReviewer(settings, showProgress);
  if (cache) reviewer.model = withDiskCache(reviewer.model, cache);

  const switches = Object.entries(settings).filter(([name]) => /^(FINDER|REVIEW|MODEL)_/.test(name));
  const journal = join(
    settings.DATA_DIR,
    'eval',
    `${shortHash([cases, reviewer.model.name, switches, baseline])}.v1.jsonl`,
  );
  try {
    const evaluation = evaluate(
      reviewer.model.name,
      cases,
      await runCases(cases, { reviewer, baseline, journal, onProgress: showProgress }),
    );
    console.log(format === 'json' ? JSON.stringify(evaluation, null, 2) : printable(evaluationText(evaluation)));
    return evaluation.incomplete.length > 0 ? EXIT.incomplete : EXIT.reviewed;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    showProgress(`${error.message}\nThe same command resumes from the last finished case.`);
    return EXIT.incomplete;
  }
}
