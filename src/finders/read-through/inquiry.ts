import { estimateTokens } from '../../model/tokens.js';
import type { FinderContext } from '../finder.js';
import { paragraphs } from './listing.js';
import type { LookUps } from './look-ups.js';
import { type LookUp, MAX_LOOK_UPS, type Schemas } from './prompts.js';

/** In tokens. */
export interface Room {
  /** For all that follows the instructions. */
  input: number;
  answer: number;
}

export interface Brief<T> {
  instructions: string;
  opening: string;
  schemas: Schemas<T>;
  /** How often the model may ask for look-ups. */
  rounds: number;
}

const MAX_RESULT_TOKENS = 7000;
const MIN_RESULT_TOKENS = 200;
const CLOSING_TOKENS = 60;

/** One question, asked again with what the model looked up. Each request is whole, and only grows at its end. */
export class Inquiry<T> {
  private readonly results = new Map<string, string>();
  private roundsLeft: number;

  constructor(
    private readonly brief: Brief<T>,
    private readonly lookUps: LookUps,
    private readonly room: Room,
    private readonly context: FinderContext,
  ) {
    this.roundsLeft = brief.rounds;
  }

  /** With no `wanted`, the answer is final. */
  async ask(): Promise<{ answer: T; wanted: LookUp[] }> {
    const { model, signal, isOverBudget } = this.context;
    const { instructions, schemas } = this.brief;
    const question = { instructions, maxTokens: this.room.answer };
    if (this.roundsLeft === 0 || this.free < MIN_RESULT_TOKENS || isOverBudget?.()) {
      const input = paragraphs([this.text, 'No more can be looked up. Give your final answer.']);
      return { answer: (await model.answer({ ...question, input, schema: schemas.last }, signal)).value, wanted: [] };
    }
    const closing = this.results.size > 0 && 'Give your answer, or ask for look-ups one last time.';
    const input = paragraphs([this.text, closing]);
    const { value } = await model.answer({ ...question, input, schema: schemas.open }, signal);
    const wanted = (value.look_ups ?? []).filter(({ target }) => target.trim() !== '');
    return { answer: value, wanted: wanted.slice(0, MAX_LOOK_UPS) };
  }

  async lookUp(wanted: readonly LookUp[]): Promise<void> {
    const fresh = [...new Map(wanted.map((each) => [labelOf(each), each]))].filter(
      ([label]) => !this.results.has(label),
    );
    // A model that only repeats itself would go on doing so.
    this.roundsLeft = fresh.length > 0 ? this.roundsLeft - 1 : 0;
    const keptBack = this.roundsLeft > 0 ? this.free / 4 : 0;
    for (const [index, [label, lookUp]] of fresh.entries()) {
      const heading = `Your look-up: ${label}${lookUp.why ? ` (${lookUp.why.slice(0, 200).toWellFormed()})` : ''}`;
      const share = Math.max((this.free - keptBack) / (fresh.length - index), MIN_RESULT_TOKENS);
      const room = Math.min(share, MAX_RESULT_TOKENS) - estimateTokens(heading);
      if (share <= this.free) this.results.set(label, `${heading}\n${await this.lookUps.answer(lookUp, room)}`);
    }
  }

  private get text(): string {
    return paragraphs([this.brief.opening, ...this.results.values()]);
  }

  private get free(): number {
    return this.room.input - estimateTokens(this.text) - CLOSING_TOKENS;
  }
}

export function labelOf({ tool, target }: LookUp): string {
  return `${tool} ${target.slice(0, 200).toWellFormed()}`;
}
