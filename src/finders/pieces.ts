import { extname } from 'node:path';
import { shortHash } from '../code/short-hash.js';
import type { SourceFile } from '../code/source-file.js';
import { isTestPath } from '../code/syntax/languages.js';
import { halve, linesOf, type Unit } from '../code/units/unit.js';
import { ModelError } from '../model/model.js';
import type { Claim, FinderContext, Piece } from './finder.js';

type FindInUnit = (unit: Unit, context: FinderContext) => Promise<Claim[]>;

export function filePieces(files: readonly SourceFile[], find: (file: SourceFile) => Claim[]): Piece[] {
  return files.map((file) => ({
    places: [{ file, start: 1, end: file.lines.length }],
    find: async () => find(file).map((claim) => ({ ...claim, file })),
  }));
}

/** `given` is whatever else goes into the prompt. */
export function unitPiece(unit: Unit, turn: number, find: FindInUnit, given: readonly unknown[] = []): Piece {
  return {
    places: [unit],
    key: unitKey(unit, given),
    turn,
    find: async (context) => (await findSplitting(find, unit, context)).map((claim) => ({ ...claim, file: unit.file })),
  };
}

/** Content and context, but no line number, commit or file name: a unit keeps its key when it moves. */
export function unitKey(unit: Unit, given: readonly unknown[]): string {
  const { file, start, focus, definitions, contract } = unit;
  return shortHash([
    extname(file.path),
    isTestPath(file.path),
    linesOf(unit).map(({ kind, text }) => [kind, text]),
    focus.map((line) => line - start),
    definitions.map(({ text }) => text),
    contract?.declared.name,
    ...given,
  ]);
}

/** A unit that is too long for the model is split, never cut. */
async function findSplitting(find: FindInUnit, unit: Unit, context: FinderContext): Promise<Claim[]> {
  try {
    return await find(unit, context);
  } catch (error) {
    const halves = error instanceof ModelError && error.failure === 'too-long' ? halve(unit) : [];
    if (halves.length === 0) throw error;
    const claims: Claim[] = [];
    for (const half of halves) claims.push(...(await findSplitting(find, half, context)));
    return claims;
  }
}
