import type { Claim } from '../finders/finder.js';
import type { SourceFile } from '../source-file.js';
import { isTestPath } from '../syntax/languages.js';
import { type Call, readCall } from './calls.js';
import { catalogueFor } from './catalogue.js';
import { toClaim } from './claim.js';
import { Code } from './code.js';
import { CodeNode } from './code-node.js';
import { calleeExpression, expressionWith } from './expressions.js';
import { reachesUnchecked } from './flows.js';
import { type FileSearches, Match } from './match.js';
import type { Dialect, Flow, Matcher, Rule } from './rule.js';
import { findExitSkipping } from './skipped-release.js';
import { statementOf } from './structure.js';
import { Tracer } from './tracer.js';
import { Writes } from './writes.js';

// Whoever silenced a linter here has already weighed the line.
const WAIVER =
  /\b(nosec|nosemgrep|NOSONAR|nolint|noqa: ?[SB]\d|eslint-disable|biome-ignore|rubocop:disable|phpcs:ignore)/;

/** What the rules, written for the file's language, say of its added lines. */
export function applyRules(file: SourceFile, rules: readonly Rule[]): Claim[] {
  if (!file.syntax || file.added.size === 0) return [];
  const active = isTestPath(file.path) ? rules.filter(({ inTests }) => inTests) : rules;
  if (active.length === 0) return [];
  const { dialect } = catalogueFor(file.syntax.language);
  const { calls, writes, comments } = dialect.kinds;
  const kinds = active.flatMap(({ match }) => match.flatMap(({ kind }) => kind ?? []));
  const search = new Search(new Code(file, file.syntax.root, [...calls, ...writes, ...kinds], comments), dialect);
  return active.flatMap((rule) => search.claimsOf(rule)).sort((a, b) => a.line - b.line);
}

class Search {
  readonly #calls: Call[];
  readonly #fileSearches: FileSearches = new Map();
  #tracer: Tracer | undefined;

  constructor(
    private readonly code: Code,
    private readonly dialect: Dialect,
  ) {
    this.#calls = code.ofKinds(dialect.kinds.calls).map(readCall);
  }

  claimsOf(rule: Rule): Claim[] {
    const byLine = new Map<number, Claim>();
    for (const matcher of rule.match) {
      for (const match of this.#candidates(matcher)) {
        // Without a flow or a release to follow, the claim can only be on the match itself.
        if (!rule.flows && !matcher.skips && !matcher.at && !this.#touchesChange(match.node)) continue;
        if (!match.satisfies(matcher, this.#fileSearches)) continue;
        const line = this.#placesOf(match, matcher, rule)
          .map((offset) => this.code.lineAt(offset))
          .find((number) => this.code.file.added.has(number));
        if (line === undefined || byLine.has(line) || this.#isWaived(line)) continue;
        if (this.code.isSound(statementOf(match.node))) byLine.set(line, toClaim(rule, matcher, match, line));
      }
    }
    return [...byLine.values()];
  }

  #candidates({ pattern, call, kind }: Matcher): Match[] {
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

  /** The offsets that a reviewer would point at, best first; none when the match turns out to be harmless. */
  #placesOf(match: Match, { value, skips, at }: Matcher, { flows }: Rule): number[] {
    const own = (at && match.get(at)?.start) || (match.call?.argumentList ?? match.node).start;
    if (flows) return this.#placesOfFlow(match, value, flows, own);
    if (!skips) return [own];
    const exit = findExitSkipping(match.node, expressionWith(skips, match.lookup), match.lookup('HANDLE'));
    if (!exit) return [];
    match.set('EXIT', { text: String(this.code.lineAt(exit.start)) });
    return [exit.start, own];
  }

  #placesOfFlow(match: Match, value: string, flows: readonly Flow[], own: number): number[] {
    const sink = match.get(value)?.node;
    if (!sink) return [];
    this.#tracer ??= new Tracer(this.dialect, new Writes(this.code, this.#calls, this.dialect));
    for (const taint of this.#tracer.trace(sink)) {
      const places = [taint.splice?.start ?? sink.start, own, taint.origin.start];
      if (!places.some((offset) => this.code.file.added.has(this.code.lineAt(offset)))) continue;
      if (!flows.some((flow) => reachesUnchecked(taint, flow, sink, match.node, this.dialect))) continue;
      match.set('SOURCE', { text: taint.source });
      match.set('ORIGIN', { text: taint.from === 'request' ? 'the request' : "this function's caller" });
      return places;
    }
    return [];
  }

  #touchesChange({ start, end }: CodeNode): boolean {
    const last = this.code.lineAt(end);
    for (let line = this.code.lineAt(start); line <= last; line++) if (this.code.file.added.has(line)) return true;
    return false;
  }

  #isWaived(line: number): boolean {
    return this.code.file.lines.slice(Math.max(0, line - 2), line).some((text) => WAIVER.test(text));
  }
}
