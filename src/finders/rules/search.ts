import type { Claim } from '../finder.js';
import type { Span } from './blame.js';
import { type Call, readCall } from './calls.js';
import { toClaim } from './claim.js';
import type { Code } from './code.js';
import { CodeNode } from './code-node.js';
import { calleeExpression, expressionWith } from './expressions.js';
import { reachesUnchecked } from './flows.js';
import { Helpers } from './helpers.js';
import { type FileSearches, Match } from './match.js';
import { nullMembers, zeroDivisions } from './proofs/bad-operands.js';
import { deadEnds } from './proofs/dead-ends.js';
import type { Dialect, Flow, Matcher, Rule } from './rule.js';
import { findExitSkipping } from './skipped-release.js';
import { functionOf, isInInlineTest, statementOf } from './structure.js';
import { Tracer } from './tracer.js';
import { Writes } from './writes.js';

const ORIGINS: Record<Flow['from'], string> = {
  request: 'the request',
  parameter: "this function's caller",
  record: 'a free-text field',
};

const PROOFS = { 'dead-end': deadEnds, 'zero-division': zeroDivisions, 'null-member': nullMembers };

/** Picks the unchanged lines that a claim may be on, where none of its places was added. */
export type Watch = (line: number) => boolean;

/** Matches rules against one version of a file. */
export class Search {
  readonly #calls: Call[];
  readonly #fileSearches: FileSearches = new Map();
  readonly #proven = new Map<string, Match[]>();
  #tracer: Tracer | undefined;

  constructor(
    readonly code: Code,
    private readonly dialect: Dialect,
  ) {
    this.#calls = code.ofKinds(dialect.kinds.calls).map(readCall);
  }

  /** Shortest first. */
  functionSpans(): Span[] {
    return this.code
      .ofKinds(this.dialect.kinds.functions)
      .map(({ start, end }) => ({ first: this.code.lineAt(start), last: this.code.lineAt(end - 1) }))
      .sort((a, b) => a.last - a.first - (b.last - b.first));
  }

  claimsOf(rule: Rule, watch: Watch = () => false): Claim[] {
    const { added } = this.code.file;
    const isWanted: Watch = (line) => added.has(line) || watch(line);
    const claims = new Map<number, Claim>();
    const said = new Set<string>();
    for (const matcher of rule.match) {
      for (const match of this.#candidates(matcher)) {
        // Without a flow or a release to follow, the claim can only be on the match itself.
        if (!rule.flows && !matcher.skips && !matcher.at && !matcher.orAt && !this.#touches(match.node, isWanted))
          continue;
        if (!match.satisfies(matcher, this.#fileSearches)) continue;
        if (!rule.inTests && isInInlineTest(match.node)) continue;
        const lines = this.#linesOf(match, matcher, rule, isWanted);
        const line = lines.find((number) => added.has(number)) ?? lines.find(watch);
        if (line === undefined || claims.has(line) || !this.code.isSound(statementOf(match.node))) continue;
        const claim = toClaim(rule, matcher, match, line);
        const owner = rule.once === 'function' ? functionOf(match.node) : this.code.root;
        const saying = `${owner.start} ${claim.explanation}`;
        if (!rule.once || !said.has(saying)) claims.set(line, claim);
        said.add(saying);
      }
    }
    return [...claims.values()];
  }

  #candidates({ pattern, call, kind, proof }: Matcher): Match[] {
    if (proof) {
      const matches = this.#proven.get(proof) ?? PROOFS[proof](this.code, this.dialect);
      this.#proven.set(proof, matches);
      return matches;
    }
    if (kind) return this.code.ofKinds(kind).map((node) => new Match(node));
    if (call) {
      const callee = calleeExpression(call);
      return this.#calls.filter((each) => callee.test(each.callee)).map((each) => new Match(each.node, each));
    }
    const keywords = pattern?.replace(/\$+[A-Z_][A-Z\d_]*/g, ' ').match(/\w+/g) ?? [];
    if (!pattern || !keywords.every((word) => this.code.text.includes(word))) return [];
    // Not the shared wrapper of each node: only this native node knows what the pattern's holes hold.
    return this.code.root.native.findAll(pattern).map((native) => new Match(new CodeNode(this.code, native)));
  }

  /** The lines that a reviewer would point at, best first; none when the match turns out to be harmless. */
  #linesOf(match: Match, { value, skips, at, orAt = [] }: Matcher, { flows }: Rule, isWanted: Watch): number[] {
    const own = this.code.lineAt((at && match.get(at)?.start) || (match.call?.argumentList ?? match.node).start);
    if (flows) return this.#linesOfFlow(match, value, flows, own, isWanted);
    if (!skips)
      return [own, ...orAt.flatMap((name) => match.get(name)?.start ?? []).map((start) => this.code.lineAt(start))];
    const exit = findExitSkipping(match.node, expressionWith(skips, match.lookup), match.lookup('HANDLE'));
    if (!exit) return [];
    match.set('EXIT', { text: String(this.code.lineAt(exit.start)) });
    return [this.code.lineAt(exit.start), own];
  }

  #linesOfFlow(match: Match, value: string, flows: readonly Flow[], own: number, isWanted: Watch): number[] {
    const sink = match.get(value)?.node;
    if (!sink) return [];
    const lineOf = (node: CodeNode | undefined): number[] => (node ? [this.code.lineAt(node.start)] : []);
    const isNew = (lines: number[]): number => Number(lines.some((line) => this.code.file.added.has(line)));
    const routes = this.#startTracer()
      .reaching(sink)
      .map((taint) => ({
        taint,
        lines: [
          ...lineOf(taint.splice ?? taint.result ?? sink),
          own,
          ...lineOf(taint.handover),
          ...lineOf(taint.origin),
        ],
      }))
      .filter(({ lines }) => lines.some(isWanted))
      .sort((a, b) => isNew(b.lines) - isNew(a.lines));
    for (const { taint, lines } of routes) {
      if (!flows.some((flow) => reachesUnchecked(taint, flow, sink, match.node, this.dialect))) continue;
      match.set('SOURCE', { text: taint.source });
      match.set('ORIGIN', { text: ORIGINS[taint.from] });
      return lines;
    }
    return [];
  }

  #startTracer(): Tracer {
    const { code, dialect } = this;
    // A function that is cut off may check its value out of sight.
    const whole = (): CodeNode[] => code.ofKinds(dialect.kinds.functions).filter((node) => code.isSound(node));
    this.#tracer ??= new Tracer(dialect, new Writes(code, this.#calls, dialect), new Helpers(whole(), this.#calls));
    return this.#tracer;
  }

  #touches({ start, end }: CodeNode, isWanted: Watch): boolean {
    const last = this.code.lineAt(end);
    for (let line = this.code.lineAt(start); line <= last; line++) if (isWanted(line)) return true;
    return false;
  }
}
