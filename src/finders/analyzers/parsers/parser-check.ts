import { z } from 'zod';
import { MASK } from '../../../code/secret-scan.js';
import type { SourceFile } from '../../../code/source-file.js';
import { otherSide } from '../../../diff/hunks.js';
import type { Check } from '../../check.js';
import type { Claim, PlacedClaim, Subject } from '../../finder.js';
import { isSample } from '../../rules/broken-syntax/broken-syntax.js';
import { findConflictMarkers } from '../../rules/conflict-markers.js';
import { runInChild } from '../child.js';
import { editsOf, placeIn } from './edits.js';

const complaintSchema = z.object({ line: z.int(), code: z.string(), message: z.string() });
export type Complaint = z.infer<typeof complaintSchema>;

/** An analyzer that judges one text at a time. */
export interface Parser extends Omit<Check, 'find'> {
  /** A child that answers `{ texts }` with the complaints of each. */
  entry: URL;
  /** Undefined for a file that is not this parser's. Else the texts of its like, which the parser must accept. */
  peersOf(file: SourceFile, subject: Subject): Promise<string[] | undefined>;
  /** Undefined for a complaint that is not certain, or is waived. */
  word(complaint: Complaint, file: SourceFile): Omit<Claim, 'line'> | undefined;
}

type Parse = (texts: string[]) => Promise<Complaint[][]>;

const MAX_CHARACTERS = 1_000_000;
const MAX_EDITS = 20;
const TEMPLATE = /<%[=-]?\s|\{%-?\s*\w|^\s*\{\{|%\{\s*(if|for)\b|\$\$\{/m;

/** Reports a file's first new complaint only, as those after it mostly follow from it. */
export function parserCheck(parser: Parser): Check {
  const { name, kinds, entry } = parser;
  return {
    name,
    kinds,
    async find(subject, { signal }): Promise<PlacedClaim[]> {
      const jobs: { file: SourceFile; texts: string[] }[] = [];
      for (const file of subject.files) {
        const peers = await parser.peersOf(file, subject);
        if (!peers || !canBeJudged(file)) continue;
        const before = otherSide(file.lines, file.diff.hunks, 'newLine');
        jobs.push({ file, texts: [textOf(file.lines), textOf(before), ...peers] });
      }
      if (jobs.length === 0) return [];

      const output = z.array(z.array(complaintSchema));
      const parse: Parse = (texts) => runInChild({ entry, input: { texts }, output, signal });
      const texts = [...new Set(jobs.flatMap((job) => job.texts))];
      const answers = new Map((await parse(texts)).map((complaints, at) => [texts[at], complaints]));
      const claims: PlacedClaim[] = [];
      for (const { file, texts } of jobs) {
        const [head = [], ...others] = texts.map((text) => answers.get(text) ?? []);
        const known = new Set(others.flat().map(({ code }) => code));
        const complaint = head.find((each) => !known.has(each.code) && parser.word(each, file));
        const words = complaint && parser.word(complaint, file);
        if (words) claims.push({ ...words, ...(await causeOf(complaint, file, parse)), file });
      }
      return claims;
    },
  };
}

const textOf = (lines: readonly string[]): string => `${lines.join('\n')}\n`;

function canBeJudged(file: SourceFile): boolean {
  const text = textOf(file.lines);
  if (file.partial || text.length > MAX_CHARACTERS || isSample(file.path) || TEMPLATE.test(text)) return false;
  // A mask may have swallowed a quote along with its secret.
  const isMasked = [...file.added].some((line) => file.lines[line - 1]?.includes(MASK));
  return !isMasked && findConflictMarkers(file).length === 0;
}

/** A parser may stumble far from the slip. The edit to blame is the nearest without which it does not. */
async function causeOf(
  { line, code }: Complaint,
  file: SourceFile,
  parse: Parse,
): Promise<Pick<Claim, 'line' | 'removedIndex' | 'evidence'>> {
  const edits = editsOf(file)
    .sort((a, b) => Math.abs(placeIn(a, line).line - line) - Math.abs(placeIn(b, line).line - line))
    .slice(0, MAX_EDITS);
  const undone = edits.map(({ start, added, removed }) => textOf(file.lines.toSpliced(start - 1, added, ...removed)));
  const answers = edits.length > 1 ? await parse(undone) : [];
  const cause = edits.find((_, at) => answers[at]?.every((each) => each.code !== code)) ?? edits[0];
  const place = cause ? placeIn(cause, line) : { line };
  return place.line === line ? place : { ...place, evidence: [{ path: file.path, line }] };
}
