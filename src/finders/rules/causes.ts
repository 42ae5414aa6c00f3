import type { SourceFile } from '../../code/source-file.js';
import { countSyntaxErrors, parseAs } from '../../code/syntax/parse.js';
import type { Claim } from '../finder.js';
import { isCode } from './change-scopes.js';

// Each trial parses and searches the file again.
const MAX_LINES_TRIED = 8;
const MAX_EDITS_TRIED = 4;

/**
 * Moves a new claim on an unchanged line to the added line that causes it: the one without which the claim goes away.
 * `holdsIn` says whether another version of the file has the claim.
 */
export function blameAddition(claim: Claim, file: SourceFile, holdsIn: (file: SourceFile) => boolean): Claim[] {
  const words = wordsOf(claim, file);
  const suspects = [...file.added]
    .map((line) => ({ line, text: file.lines[line - 1] ?? '' }))
    .filter(({ text }) => isCode(text) || /\bimport\b|\brequire\(/.test(text))
    .map(({ line, text }) => ({ line, shared: sharedWords(text, words), distance: Math.abs(line - claim.line) }))
    .sort((a, b) => (a.distance + 5) / (1 + 4 * a.shared) - (b.distance + 5) / (1 + 4 * b.shared))
    .map(({ line }) => line);
  const trials = [
    ...suspects.slice(0, MAX_LINES_TRIED).map((line) => ({ line, undone: [line] })),
    ...suspects.slice(0, MAX_EDITS_TRIED).map((line) => ({ line, undone: editAround(file, line) })),
  ];
  const cause = trials.find(({ undone }) => {
    const trial = without(file, undone);
    return trial !== undefined && !holdsIn(trial);
  });
  if (!cause) return [];
  const callee = calleeShownBy(cause.line, claim, file);
  if (!callee) return [{ ...consequenceOf(claim), line: cause.line }];
  // That line is right. If it is a call that was brought up to date, the claim's is one that was left behind.
  const replaced = file.removed.get(editAround(file, cause.line)[0] ?? 0) ?? [];
  const wasUpdated = replaced.some(({ text }) => text.includes(`${callee}(`));
  return wasUpdated ? [{ ...claim, evidence: [{ path: file.path, line: cause.line }] }] : [];
}

/** Some rules learn how to call a function from another call of it. Such a line shows the defect and does not cause it. */
function calleeShownBy(line: number, claim: Claim, { lines, outline }: SourceFile): string | undefined {
  const quoted = [...claim.explanation.matchAll(/`([\w.$]+)`/g)].map(([, name = '']) => name);
  const isCalledIn = (name: string, number: number): boolean => lines[number - 1]?.includes(`${name}(`) ?? false;
  const isDeclared = (name: string): boolean =>
    outline.functions.some((each) => each.name === name.split('.').at(-1) && each.start <= line && line <= each.end);
  return quoted.find((name) => isCalledIn(name, line) && isCalledIn(name, claim.line) && !isDeclared(name));
}

/** The claim as it reads on another line than its own. */
export function consequenceOf({ replacement: _, ...claim }: Claim): Claim {
  return { ...claim, explanation: `After this change, line ${claim.line} goes wrong. ${claim.explanation}` };
}

export function wordsOf(claim: Claim, file: SourceFile): Set<string> {
  return new Set(`${claim.explanation.match(/`[^`]*`/g)?.join(' ')} ${file.lines[claim.line - 1]}`.match(/\w+/g));
}

export function sharedWords(text: string, words: ReadonlySet<string>): number {
  return new Set(text.match(/\w+/g)?.filter((word) => words.has(word))).size;
}

/** The unbroken run of added lines around one of them. */
export function editAround({ added }: SourceFile, line: number): number[] {
  let first = line;
  while (added.has(first - 1)) first--;
  const lines = [first];
  while (added.has(first + lines.length)) lines.push(first + lines.length);
  return lines;
}

/** The file with these lines as they were, or blank, so that every line keeps its number. Nothing if that breaks it. */
function without(file: SourceFile, undone: readonly number[]): SourceFile | undefined {
  if (!file.syntax) return undefined;
  const edit = editAround(file, undone[0] ?? 0);
  const [first = 0] = edit;
  const replaced = file.removed.get(first) ?? [];
  const lines = [...file.lines];
  for (const line of undone)
    lines[line - 1] = replaced.length === edit.length ? (replaced[line - first]?.text ?? '') : '';
  const syntax = parseAs(file.syntax.language, file.path, lines);
  if (countSyntaxErrors(syntax.root) > countSyntaxErrors(file.syntax.root)) return undefined;
  return { ...file, lines, syntax };
}
