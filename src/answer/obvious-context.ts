import { posix } from 'node:path';
import { maskSecrets } from '../code/secret-scan.js';
import { wordsIn } from '../code/syntax/lexemes.js';
import { codeNamesIn, sharedTerms, termsOf } from '../code/syntax/terms.js';
import type { FileDiff } from '../diff/hunks.js';
import type { Evidence } from './evidence.js';
import { byCloseness, excerptsOfProse, lineIn } from './excerpts.js';
import type { Library } from './library.js';
import type { Excerpt, Question, Sources } from './question.js';

const MAX_CHANGED_FILES = 4;
const MAX_NAMES = 3;
const MAX_ISSUES = 3;
const MAX_CLOSE_EXCERPTS = 4;
/** The rest is kept for what the model asks for. */
const SHARE = 0.7;
const LOG_SHARE = 0.3;
const ABOUT_PIPELINE = /\b(?:pipelines?|ci|jobs?|builds?|logs?|fail\w*|errors?)\b/i;
const PATH = /[\w./-]*\w\.[a-z]\w{0,9}\b/gi;

/** A follow-up means little without what came before it. */
export function termsOfQuestion({ text, earlier }: Question): Set<string> {
  return termsOf([text, ...earlier.slice(-2).map((message) => message.text)].join('\n'));
}

/** Fetches what anyone would look at first. Gives the question's names, if the project holds none of them. */
export async function gatherObviousContext(
  question: Question,
  sources: Sources,
  library: Library,
  evidence: Evidence,
): Promise<string[]> {
  const terms = termsOfQuestion(question);
  const closest = (excerpts: readonly Excerpt[], most: number): Excerpt[] =>
    byCloseness(excerpts, terms)
      .slice(0, most)
      .map(({ excerpt }) => excerpt);
  const { at } = question;
  const changed = closestFiles(sources.change.files, terms);
  for (const path of [...(at ? [at.path] : []), ...changed]) await library.readFile(path);
  for (const path of new Set([at?.path, ...changed].slice(0, 3))) if (path) await library.readImportsOf(path);
  for (const iid of sources.linkedIssues.slice(0, MAX_ISSUES)) await library.readIssue(iid);

  if (at) {
    const here = (await library.readFile(at.path)).filter((excerpt) => lineIn(excerpt, at.line));
    evidence.add([...here, ...here.flatMap((excerpt) => library.neighboursUsedBy(excerpt))]);
    const line = here[0] && lineIn(here[0], at.line);
    evidence.add(
      wordsIn(line?.text ?? '')
        .flatMap((name) => library.definitionsOf(name))
        .slice(0, MAX_NAMES),
      SHARE,
    );
  }
  const isAboutPipeline = ABOUT_PIPELINE.test(question.text);
  const hasLog = isAboutPipeline && evidence.add((await library.readLogs()).errors, LOG_SHARE) > 0;
  let prose = question.text;
  for (const named of question.text.match(PATH)?.slice(0, MAX_NAMES) ?? []) {
    const path = sources.change.files.find((diff) => posix.basename(diff.path) === named)?.path ?? named;
    const excerpts = await library.readFile(path);
    evidence.add(closest(excerpts, 2), SHARE);
    if (excerpts.length > 0) prose = prose.replaceAll(named, '');
  }
  const names = codeNamesIn(prose)
    .filter(({ length }) => length > 2)
    .slice(0, MAX_NAMES);
  const unknown: string[] = [];
  for (const name of names) {
    const definitions = await library.findDefinition(name);
    const uses = (await library.search(name)).filter((excerpt) => !isOnlyImport(excerpt, name));
    evidence.add([...definitions.slice(0, 2), ...closest(uses, MAX_CLOSE_EXCERPTS)], SHARE);
    if (uses.length === 0 && library.lacks(name) && !sources.description.includes(name)) unknown.push(name);
  }
  const description = excerptsOfProse({ kind: 'description' }, await maskSecrets('description', sources.description));
  const ranked = byCloseness([...library.excerpts, ...description], terms).filter(({ score }) => score > 0);
  evidence.add(
    ranked.slice(0, MAX_CLOSE_EXCERPTS).map(({ excerpt }) => excerpt),
    SHARE,
  );
  evidence.add(
    ranked.slice(0, MAX_CLOSE_EXCERPTS).flatMap(({ excerpt }) => library.neighboursUsedBy(excerpt)),
    SHARE,
  );
  // A name that the project lacks may be just what failed.
  return unknown.length === names.length && !hasLog ? unknown : [];
}

export function closestFiles(files: readonly FileDiff[], terms: ReadonlySet<string>): string[] {
  const scoreOf = ({ path, hunks }: FileDiff): number =>
    sharedTerms(terms, termsOf([path, ...hunks.flat().map(({ text }) => text)].join('\n'))).length;
  return files
    .filter(({ hunks }) => hunks.length > 0)
    .map((diff) => ({ path: diff.path, score: scoreOf(diff) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_CHANGED_FILES)
    .map(({ path }) => path);
}

function isOnlyImport({ lines }: Excerpt, name: string): boolean {
  const holding = lines.filter(({ text }) => text.includes(name));
  return holding.length > 0 && holding.every(({ text }) => /^\s*(import|from|using|use)\b|\brequire\(/.test(text));
}
