import { type Model, ModelError } from '../model/model.js';
import type { Change, Skipped } from './change.js';
import type { Finder, FinderContext } from './finders/finder.js';
import { type Finding, rank } from './finding.js';
import { maskSecrets } from './secret-scan.js';
import { skipReasonByContent, skipReasonByDiff } from './skip-rules.js';
import { loadSourceFile, type SourceFile } from './source-file.js';
import { planUnits } from './units/plan.js';
import { halve, type Unit, unitOf } from './units/unit.js';

export interface Review {
  /** False when anything was left out that should have been reviewed. */
  complete: boolean;
  findings: Finding[];
  skipped: Skipped[];
  reviewedFiles: number;
  model: string;
  finders: string[];
}

export interface Reviewer {
  model: Model;
  finders: readonly Finder[];
}

export interface ReviewOptions {
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
}

export async function reviewChange(change: Change, reviewer: Reviewer, options: ReviewOptions = {}): Promise<Review> {
  const { model, finders } = reviewer;
  const { files, skipped } = await selectFiles(change);
  const context: FinderContext = { model, title: await maskSecrets('title', change.title), signal: options.signal };
  const findings: Finding[] = [];
  for (const finder of finders.filter(({ usesModel }) => !usesModel)) {
    for (const file of files)
      findings.push(...(await runFinder(finder, unitOf(file, { start: 1, end: file.lines.length }), context)));
  }

  const units = await planUnits(files, change);
  const failures = new Map<string, string>();
  let outage: ModelError | undefined;
  for (const [index, unit] of units.entries()) {
    if (outage) {
      failures.set(unit.file.path, outage.message);
      continue;
    }
    options.onProgress?.(`[${index + 1}/${units.length}] ${unit.file.path}:${unit.start}-${unit.end}`);
    try {
      for (const finder of finders.filter(({ usesModel }) => usesModel)) {
        await model.prepare(options.signal);
        findings.push(...(await runFinder(finder, unit, context)));
      }
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      failures.set(unit.file.path, error.message);
      if (error.failure === 'unavailable' || error.failure === 'misconfigured') outage = error;
    }
  }
  for (const [path, reason] of failures) skipped.push({ path, reason, intended: false });

  return {
    complete: skipped.every(({ intended }) => intended),
    findings: rank(findings),
    skipped,
    reviewedFiles: files.length - failures.size,
    model: model.name,
    finders: finders.map(({ name }) => name),
  };
}

async function selectFiles(change: Change): Promise<{ files: SourceFile[]; skipped: Skipped[] }> {
  const files: SourceFile[] = [];
  const skipped = [...(change.missing ?? [])];
  for (const diff of change.files) {
    let reason = skipReasonByDiff(diff);
    if (!reason && diff.opaque) {
      skipped.push({ path: diff.path, reason: 'The diff is too large to read.', intended: false });
      continue;
    }
    if (!reason) {
      const file = await loadSourceFile(diff, change);
      reason = skipReasonByContent(file.path, file.lines);
      if (!reason) files.push(file);
    }
    if (reason) skipped.push({ path: diff.path, reason, intended: true });
  }
  return { files, skipped };
}

/** A unit that is too long for the model is split, never cut. */
async function runFinder(finder: Finder, unit: Unit, context: FinderContext): Promise<Finding[]> {
  const { path, lines } = unit.file;
  try {
    const claims = await finder.find(unit, context);
    return claims.map((claim) => ({ path, ...claim, finder: finder.name, code: lines[claim.line - 1] ?? '' }));
  } catch (error) {
    const halves = error instanceof ModelError && error.failure === 'too-long' ? halve(unit) : [];
    if (halves.length === 0) throw error;
    const findings: Finding[] = [];
    for (const half of halves) findings.push(...(await runFinder(finder, half, context)));
    return findings;
  }
}
