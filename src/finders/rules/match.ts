import { argumentsOf, type Call, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';
import { expressionWith, type Lookup } from './expressions.js';
import { type Matcher, SCOPES } from './rule.js';
import { type Excerpt, excerptOf, MAX_EXCERPT_LENGTH, readScope } from './scopes.js';

/** Results of searching the whole file, which would otherwise be repeated for every match. */
export type FileSearches = Map<string, RegExpExecArray | null>;

/** A node that a matcher picked, with what has been captured around it. */
export class Match {
  readonly #captures = new Map<string, Excerpt>();

  constructor(
    readonly node: CodeNode,
    readonly call?: Call,
  ) {}

  readonly lookup: Lookup = (name) => this.get(name)?.text;

  set(name: string, excerpt: Excerpt): void {
    this.#captures.set(name, excerpt);
  }

  /** A named group, a part of the call, a field of the node (in lower case) or a hole of the pattern. */
  get(reference: string): Excerpt | undefined {
    const name = reference.replace(/^\$/, '');
    const captured = this.#captures.get(name) ?? (this.call && partOfCall(name, this.call));
    if (captured) return captured;
    if (name === 'TEXT') return excerptOf(this.node);
    if (name === 'FIRST') return excerptOf(this.node.children[0]);
    const { code, native } = this.node;
    const node = /^[a-z]/.test(name) ? this.node.field(name) : code.wrap(native.getMatch(name));
    return node && excerptOf(node);
  }

  /** Every `when` must be found, and no `unless`. A scope that we cannot see fails both. */
  satisfies({ when, unless }: Matcher, searches: FileSearches): boolean {
    const conditions = Object.entries(when);
    for (const [where, sources] of [...conditions.filter((each) => !canWait(each)), ...conditions.filter(canWait)]) {
      const excerpt = this.#read(where);
      if (!excerpt) return false;
      for (const source of sources) {
        const found = this.#search(source, excerpt, where === 'file' ? searches : undefined);
        if (!found) return false;
        this.#keepGroups(found, excerpt);
      }
    }
    return Object.entries(unless).every(([where, sources]) => {
      const excerpt = this.#read(where);
      if (!excerpt || excerpt.incomplete) return false;
      return !sources.some((source) => this.#search(source, excerpt, where === 'file' ? searches : undefined));
    });
  }

  #read(where: string): Excerpt | undefined {
    const scope = SCOPES.find((name) => name === where);
    const excerpt = scope ? readScope(scope, this.node) : (this.get(where) ?? { text: '' });
    return scope === 'file' || (excerpt && excerpt.text.length <= MAX_EXCERPT_LENGTH) ? excerpt : undefined;
  }

  #search(source: string, { text }: Excerpt, searches: FileSearches | undefined): RegExpExecArray | null {
    const regex = expressionWith(source, this.lookup);
    if (!searches) return regex.exec(text);
    if (!searches.has(regex.source)) searches.set(regex.source, regex.exec(text));
    return searches.get(regex.source) ?? null;
  }

  #keepGroups(found: RegExpExecArray, { start }: Excerpt): void {
    for (const [name, text] of Object.entries(found.groups ?? {})) {
      const offset = found.indices?.groups?.[name]?.[0];
      if (offset !== undefined) this.set(name, { text, start: start === undefined ? undefined : start + offset });
    }
  }
}

/** Searching the whole file for each match is what makes big files slow, so it comes last unless it captures. */
function canWait([where, sources]: [string, string[]]): boolean {
  return (where === 'file' || where === 'class') && !sources.some((source) => /\(\?<[A-Za-z]/.test(source));
}

function partOfCall(name: string, call: Call): Excerpt | undefined {
  if (name === 'CALLEE') return { text: call.callee };
  if (name === 'RECEIVER') return excerptOf(receiverOf(call));
  if (name === 'ARGS') return excerptOf(call.argumentList);
  if (name === 'LAST') return excerptOf(argumentsOf(call).at(-1));
  return /^ARG\d$/.test(name) ? excerptOf(argumentsOf(call)[Number(name.at(-1)) - 1]) : undefined;
}
