import type { z } from 'zod';
import type { Unit } from '../../code/units/unit.js';
import { ModelError } from '../../model/model.js';
import { estimateTokens } from '../../model/tokens.js';
import { loadPassages } from '../../team/passages.js';
import { type Finder, type FinderContext, leadOf, type Piece, type PlacedClaim, type Subject } from '../finder.js';
import { unitKey } from '../pieces.js';
import { guidanceFrom } from '../written-rules/guidance.js';
import { recalled } from './claims.js';
import type { Room } from './inquiry.js';
import { KIND_NAMES } from './kinds.js';
import { CHECK, MAX_DEFECTS, READ, readingSchemas, VERDICT_SCHEMAS } from './prompts.js';
import { type Desk, Reading } from './reading.js';
import { nextReading, splitToFit } from './readings.js';

const MAX_ANSWER_TOKENS = 2000;
const MAX_INPUT_TOKENS = 28_000;
const MIN_INPUT_TOKENS = 1000;
const MARGIN_TOKENS = 150;
/** Of the input. The rest is for what rides along, and for look-ups. */
const LISTING_SHARE = 0.55;

export const readThrough: Finder = {
  name: 'read-through',
  usesModel: true,
  traits: { hasLooseKinds: true },
  kinds: () => KIND_NAMES,
  plan,
};

/** Every question that it asks. A model's grade holds only for these. */
export const READ_THROUGH_PROMPTS: { instructions: string; schema: z.ZodType }[] = [
  { instructions: READ, schema: readingSchemas(true).open },
  { instructions: CHECK, schema: VERDICT_SCHEMAS.open },
];

/** A piece for each unit, so that a push pays only for its own. Those that wait for an answer are read together. */
async function plan(subject: Subject, finders: readonly string[]): Promise<Piece[]> {
  const { change, team, files } = subject;
  // Copies, since pieces that share a place are answered and remembered as one.
  const units = (await subject.units()).filter(({ contract }) => !contract).map((unit): Unit => ({ ...unit }));
  const kinds = (['instructions', 'guidelines'] as const).filter((kind) => finders.includes(kind) && files.length > 0);
  const desk: Desk = {
    subject,
    units,
    rulesFor: guidanceFrom(await loadPassages(kinds, team, change.readTarget)),
    shaken: [],
  };
  const pieceOf = (places: Unit[]): Piece => ({ places, find: (context) => readAll(desk, places, context) });
  const copies = new Map<string, number>();
  return units.map((unit, turn) => {
    const rules = desk.rulesFor(unit).map(({ source, text, severity }) => [source, text, severity]);
    const key = unitKey(unit, [readThrough.name, rules]);
    // The same edit in two places may be wrong in one.
    const copy = copies.get(key) ?? 0;
    copies.set(key, copy + 1);
    return {
      ...pieceOf([unit]),
      key: copy === 0 ? key : `${key}${copy}`,
      turn,
      join: (waiting) => pieceOf(nextReading(units.filter((each) => waiting.has(each)))),
      async recall(claim) {
        const now = await recalled(claim, subject);
        if (!now) desk.shaken.push(leadOf(claim));
        return now;
      },
    };
  });
}

async function readAll(desk: Desk, units: readonly Unit[], context: FinderContext): Promise<PlacedClaim[]> {
  const { contextTokens } = await context.model.prepare(context.signal);
  const answer = Math.min(MAX_ANSWER_TOKENS, Math.floor(contextTokens / 5));
  const input = Math.min(MAX_INPUT_TOKENS, contextTokens - answer - estimateTokens(READ) - MARGIN_TOKENS);
  return readWithin({ input, answer }, desk, units, context);
}

async function readWithin(
  room: Room,
  desk: Desk,
  units: readonly Unit[],
  context: FinderContext,
): Promise<PlacedClaim[]> {
  // LangGraph is slow to load, and many commands never need it.
  const { runReading } = await import('./graph.js');
  const claims: PlacedClaim[] = [];
  const parts = splitToFit(units, room.input * LISTING_SHARE);
  for (const part of parts) {
    const informed = { ...context, reported: [...(context.reported ?? []), ...claims.map(leadOf)] };
    try {
      const found = await runReading(new Reading(desk, part, room, informed), context);
      claims.push(...found);
      // A full list may have left some out.
      const rest = found.length < MAX_DEFECTS ? [] : part.filter((unit) => !found.some((claim) => isIn(unit, claim)));
      if (rest.length > 0 && rest.length < part.length && !context.isOverBudget?.()) parts.push(rest);
    } catch (error) {
      // The server counts more tokens than we do, or has a smaller context than it says.
      if (!(error instanceof ModelError) || error.failure !== 'too-long' || room.input < MIN_INPUT_TOKENS) throw error;
      claims.push(...(await readWithin({ ...room, input: room.input / 2 }, desk, part, informed)));
    }
  }
  return claims;
}

function isIn({ file, start, end }: Unit, claim: PlacedClaim): boolean {
  return claim.file === file && start <= claim.line && claim.line <= end;
}
