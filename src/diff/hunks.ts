import { parsePatch, type StructuredPatchHunk, structuredPatch } from 'diff';

/**
 * Both counters are always set, as in GitLab's line codes: an added line carries the old number of the line
 * that follows it, and a removed line the new number of the line that follows it.
 */
export interface DiffLine {
  kind: 'added' | 'removed' | 'unchanged';
  /** Without its `+`, `-` or space, and without its line ending. */
  text: string;
  oldLine: number;
  newLine: number;
}

export type Hunk = DiffLine[];

export interface FileDiff {
  path: string;
  oldPath: string;
  status: 'added' | 'deleted' | 'modified';
  hunks: Hunk[];
  /** Why a file whose content changed has no hunks. */
  opaque?: 'binary' | 'submodule' | 'symlink' | 'generated' | 'too-large';
}

const KINDS: Record<string, DiffLine['kind']> = { '+': 'added', '-': 'removed' };

export function numberLines(hunk: StructuredPatchHunk): Hunk {
  let { oldStart: oldLine, newStart: newLine } = hunk;
  if (!Number.isSafeInteger(oldLine) || !Number.isSafeInteger(newLine)) {
    throw new Error('A hunk header is not of the form "@@ -1,2 +1,3 @@"');
  }
  return hunk.lines
    .filter((raw) => !raw.startsWith('\\'))
    .map((raw): DiffLine => {
      const kind = KINDS[raw.charAt(0)] ?? 'unchanged';
      const line = { kind, text: raw.slice(1).replace(/^\uFEFF|\r$/g, ''), oldLine, newLine };
      if (kind !== 'added') oldLine += 1;
      if (kind !== 'removed') newLine += 1;
      return line;
    });
}

/** Parses the hunks of one file, with or without its `---` and `+++` lines. */
export function parseHunks(text: string): Hunk[] {
  return parsePatch(text).flatMap((patch) => patch.hunks.map(numberLines));
}

// Bounds the quadratic worst case of the diff algorithm.
const MAX_EDITED_LINES = 5000;

/** Undefined when the two texts differ in too many lines to compare. */
export function compareTexts(before: string, after: string): Hunk[] | undefined {
  const maxEditLength = before === '' || after === '' ? Number.POSITIVE_INFINITY : MAX_EDITED_LINES;
  const patch = structuredPatch('', '', before, after, undefined, undefined, { context: 3, maxEditLength });
  return patch?.hunks.map(numberLines);
}

export function opaqueMode(mode: string | undefined): FileDiff['opaque'] {
  if (mode === '160000') return 'submodule';
  return mode === '120000' ? 'symlink' : undefined;
}

export function splitLines(text: string): string[] {
  const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

type Side = 'oldLine' | 'newLine';

/** Whether a whole file holds the lines that the hunks show of one side. */
export function fitsSide(lines: readonly string[], hunks: readonly Hunk[], side: Side): boolean {
  const absent = side === 'oldLine' ? 'added' : 'removed';
  return hunks.flat().every((line) => line.kind === absent || lines[line[side] - 1] === line.text);
}

/** From the whole file on one side of the hunks, the whole file on the other. */
export function otherSide(lines: readonly string[], hunks: readonly Hunk[], side: Side): string[] {
  const absent = side === 'oldLine' ? 'added' : 'removed';
  const parts: string[][] = [];
  let passed = 0;
  for (const line of hunks.flat().filter(({ kind }) => kind !== 'unchanged')) {
    parts.push(lines.slice(passed, line[side] - 1), line.kind === absent ? [line.text] : []);
    passed = line.kind === absent ? line[side] - 1 : line[side];
  }
  return [...parts.flat(), ...lines.slice(passed)];
}
