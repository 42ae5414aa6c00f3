import type { Unit } from '../../code/units/unit.js';
import type { Passage } from '../../team/passages.js';
import type { FinderContext, Lead, PlacedClaim, Subject } from '../finder.js';
import { claimOf } from './claims.js';
import { dossierOf } from './dossier.js';
import { Inquiry, type Room } from './inquiry.js';
import { outlineText, paragraphs, unitsText, within } from './listing.js';
import { LookUps } from './look-ups.js';
import {
  CHECK,
  type Defect,
  MAX_CITED,
  MAX_DEFECTS,
  READ,
  REFUTED,
  readingSchemas,
  VERDICT_SCHEMAS,
  type Verdict,
} from './prompts.js';
import { type Suspicion, suspicionOf, verified } from './suspicion.js';

/** What all readings of one change share. */
export interface Desk {
  subject: Subject;
  /** All that the change has. */
  units: readonly Unit[];
  rulesFor(unit: Unit): Passage[];
  /** Claims of an earlier review, whose grounds a push has touched. */
  shaken: Lead[];
}

const MAX_LEADS = 5;
const MAX_REPORTED = 8;
/** Of the room, each. */
const ASIDE = 0.06;
const MAX_RULE_TOKENS = 1200;
const MAX_OUTLINE_TOKENS = 800;

/** The steps of reading some units and checking what is claimed of them. */
export class Reading {
  private readonly lookUps: LookUps;
  private readonly rules: Passage[];

  constructor(
    private readonly desk: Desk,
    private readonly units: readonly Unit[],
    private readonly room: Room,
    private readonly context: FinderContext,
  ) {
    this.lookUps = new LookUps(desk.subject, [...new Set(units.map(({ file }) => file))]);
    const bearing = units.flatMap(desk.rulesFor).filter(({ kind }) => !context.isOff?.(kind));
    const rules = [...new Map(bearing.map((rule) => [rule.text, rule])).values()];
    // Those that were written for the review go first.
    rules.sort((a, b) => b.kind.localeCompare(a.kind));
    this.rules = rules.slice(
      0,
      within(
        rules.map(({ text }) => text),
        Math.min(room.input * 2 * ASIDE, MAX_RULE_TOKENS),
      ).length,
    );
  }

  get label(): string {
    const [first, ...others] = new Set(this.units.map(({ file }) => file.path));
    return others.length > 0 ? `${first} and ${others.length} more` : (first ?? '');
  }

  open(): Inquiry<{ defects: Defect[] }> {
    const { desk, units, rules, room, context } = this;
    const { title, language, leads = [], reported = [] } = context;
    const hidden = desk.units.filter((unit) => !units.some((own) => covers(own, unit)));
    const inView = ({ path, line }: Lead): boolean =>
      units.some(({ file, start, end }) => file.path === path && start <= line && line <= end + 1);
    const listed = (heading: string, items: readonly Lead[]): string | false => {
      const rows = within(
        items.map(({ path, line, text }) => `- ${path}:${line}: ${text}`),
        room.input * ASIDE,
      );
      return rows.length > 0 && [heading, ...rows].join('\n');
    };
    const opening = paragraphs([
      `Title: ${title}`,
      unitsText(units),
      outlineText(desk.subject, hidden, units, Math.min(room.input * ASIDE, MAX_OUTLINE_TOKENS)),
      listed(
        'Doubts that were raised. Many are unfounded, so report only what you find true:',
        [...desk.shaken, ...leads].filter(inView).slice(0, MAX_LEADS),
      ),
      listed(
        'Already reported. Do not report these causes again, on any line:',
        reported.toSorted((a, b) => Number(inView(b)) - Number(inView(a))).slice(0, MAX_REPORTED),
      ),
      rules.length > 0 &&
        [
          'The team\'s rules. An added line that plainly breaks one counts as a defect, with the rule\'s number as "violated_rule". For other defects that is 0.',
          ...rules.map(({ text }, index) => `${index + 1}. ${text}`),
        ].join('\n'),
      language && `Write each failure, fix and title in ${language}.`,
    ]);
    const brief = { instructions: READ, opening, schemas: readingSchemas(rules.length > 0), rounds: 2 };
    return new Inquiry(brief, this.lookUps, room, context);
  }

  /** Those that have a place, each place once. */
  async place(defects: readonly Defect[]): Promise<Suspicion[]> {
    const placed: Suspicion[] = [];
    for (const defect of defects.slice(0, MAX_DEFECTS)) {
      const found = await suspicionOf(defect, this.units, this.lookUps);
      const rule = this.rules[(defect.violated_rule ?? 0) - 1];
      if (typeof found === 'string') this.dropUnplaced(defect, found);
      else if (rule && !this.applies(rule, found)) this.drop(found, 'the rule is not for this file');
      else if (placed.some((other) => isSame(other, { ...found, rule }))) this.drop(found, 'it was said already');
      else placed.push({ ...found, rule });
    }
    return placed;
  }

  async examine(suspicion: Suspicion): Promise<Inquiry<Verdict>> {
    const { desk, room, context } = this;
    const lookUps = new LookUps(desk.subject, [suspicion.file]);
    const opening = await dossierOf(suspicion, { ...desk, title: context.title }, lookUps, room.input);
    return new Inquiry({ instructions: CHECK, opening, schemas: VERDICT_SCHEMAS, rounds: 1 }, lookUps, room, context);
  }

  /** Undefined for a claim that did not survive. */
  async settle(suspicion: Suspicion, answer: Verdict): Promise<PlacedClaim | undefined> {
    const { verdict, evidence = [], analysis, fix_works: fixWorks } = answer;
    if (verdict !== 'confirmed') {
      this.drop(suspicion, REFUTED[verdict] + (analysis ? `: ${analysis.slice(0, 900).toWellFormed()}` : ''));
      return undefined;
    }
    const cited = [...suspicion.cited, ...(await verified(evidence.slice(0, MAX_CITED), this.lookUps)).cited];
    const replacement = fixWorks ? suspicion.replacement : undefined;
    return claimOf({ ...suspicion, cited, replacement }, this.desk.subject);
  }

  private applies({ text }: Passage, { file }: Suspicion): boolean {
    return this.units.some((unit) => unit.file === file && this.desk.rulesFor(unit).some((rule) => rule.text === text));
  }

  private drop({ file, line, defect }: Suspicion, reason: string): void {
    this.context.drop?.(line, defect.failure, reason, file.path);
  }

  private dropUnplaced({ path, code, failure }: Defect, reason: string): void {
    const unit = this.units.find(({ file }) => file.path === path) ?? this.units[0];
    this.context.drop?.(unit?.start ?? 1, `${failure} (${code})`, reason, unit?.file.path);
  }
}

function covers(outer: Unit, inner: Unit): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

function isSame(a: Suspicion, b: Suspicion): boolean {
  const isOneLine = a.file === b.file && a.line === b.line && a.removedIndex === b.removedIndex;
  return isOneLine && a.rule === b.rule && a.defect.failure === b.defect.failure;
}
