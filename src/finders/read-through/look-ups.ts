import { posix } from 'node:path';
import type { Defined } from '../../code/lookup/definitions.js';
import type { Lookups } from '../../code/lookup/lookups.js';
import type { SourceFile } from '../../code/source-file.js';
import { isTestPath } from '../../code/syntax/languages.js';
import { wordsIn } from '../../code/syntax/lexemes.js';
import type { Span } from '../../code/syntax/outline.js';
import { range } from '../../code/units/unit.js';
import { count } from '../../config/count.js';
import { estimateTokens } from '../../model/tokens.js';
import type { Subject } from '../finder.js';
import { type Shown, spanText, within } from './listing.js';
import type { LookUp } from './prompts.js';

const MAX_FILES_OPENED = 12;
const HITS_PER_FILE = 5;
const LINES_AROUND_HIT = 2;
const LINES_AROUND_READ = 80;
const LINES_ABOVE_DEFINITION = 3;
const MAX_NAMESAKES = 3;
const MAX_PATHS = 40;
/** For the last line of a result that was cut. */
const RESERVE = 60;

type Hits = { file: Shown; lines: number[] }[];

/** Answers a model's look-ups in text of a bounded size. All of it comes through `Lookups`, which masks and ignores. */
export class LookUps {
  private readonly head: Lookups;

  /** `near` are the files under review: names are resolved from there, and their neighbours come first. */
  constructor(
    private readonly subject: Subject,
    private readonly near: readonly SourceFile[],
  ) {
    this.head = subject.lookups.head;
  }

  async answer({ tool, target }: LookUp, room: number): Promise<string> {
    const wanted = tool === 'search' ? target.trim() : target.replace(/^[`'"\s]+|(\(\))?[`'"\s]*$/g, '');
    const lines = (await this[tool](wanted, room - RESERVE)).split('\n');
    const kept = within(lines, room - RESERVE);
    return (kept.length < lines.length ? [...kept, '(cut for length)'] : lines).join('\n');
  }

  async open(path: string): Promise<Shown | undefined> {
    return this.subject.files.find((file) => file.path === path) ?? this.head.read(path);
  }

  /** What a name means in the files under review. */
  async resolve(name: string): Promise<Defined | undefined> {
    for (const { path, lines } of this.near) {
      const dotted = lines.flatMap((line) => (line.includes(name) && line.match(/[\w$]+(?:\.[\w$]+)*/g)) || []);
      const written = dotted.find((each) => each === name || each.endsWith(`.${name}`));
      const defined = written && (await this.head.definitionOf(written, path));
      if (defined) return defined;
    }
    return undefined;
  }

  private async read(target: string, room: number): Promise<string> {
    const [, named = '', from, to] = /^(?:\.\/)?(.*?)(?:[:#]L?(\d+)(?:\s*-\s*L?(\d+))?)?$/s.exec(target) ?? [];
    const file = await this.open(named);
    if (!file) return this.unreadable(named.replace(/\/$/, ''));
    const line = Math.min(Number(from ?? 1), file.lines.length);
    const wanted = to
      ? { start: line, end: Math.max(line, Number(to)) }
      : { start: line - LINES_AROUND_READ, end: from ? line + LINES_AROUND_READ : file.lines.length };
    const isLong = !from && estimateTokens(spanText(file, wanted)) > room;
    const span = grown(file, line, wanted, isLong ? room * 0.8 : room);
    const rest = file.outline.functions.filter(({ name, start }) => isLong && name && start > span.end);
    const further = rest.length > 0 ? ['Further down:', ...rest.map(({ name, start }) => `${name} at ${start}`)] : [];
    return [file.path, spanText(file, span), ...further].join('\n');
  }

  private async unreadable(path: string): Promise<string> {
    const { files } = this.head.modules;
    const deleted = this.subject.deleted.find((file) => file.path === path && file.diff.status === 'deleted');
    if (deleted)
      return ['The change deletes it:', ...deleted.diff.hunks.flat().map(({ text }) => `-${text}`)].join('\n');
    if (files.scope.isIgnored(path) || (await files.first([path]))) return 'Such a file is not shown.';
    if (!(await this.head.isWhole())) return 'It cannot be had. It may exist all the same.';
    const visible = (await this.subject.change.head.list())?.filter((each) => !files.scope.isIgnored(each)) ?? [];
    const folder = ['', '.'].includes(path) ? '' : `${path}/`;
    const inside = visible.flatMap(
      (each) => (each.startsWith(folder) && /^[^/]+\/?/.exec(each.slice(folder.length))) || [],
    );
    if (inside.length > 0) return ['A folder, which holds:', ...new Set(inside)].join('\n');
    const alike = visible.filter((each) => posix.parse(each).name === posix.parse(path).name).slice(0, MAX_PATHS);
    return ['There is no such file.', ...(alike.length > 0 ? ['With a like name:', ...alike] : [])].join('\n');
  }

  private async search(text: string, room: number): Promise<string> {
    const { hits, unopened } = await this.find(text);
    const doubt = (await this.head.isWhole()) ? '' : ' Only a part of the project can be searched.';
    if (hits.length + unopened.length === 0) return `No file that can be searched holds that as whole words.${doubt}`;
    return `Found in ${count(hits.length + unopened.length, 'file')}.${doubt}\n${hitsText(hits, unopened, room)}`;
  }

  private async definition(name: string, room: number): Promise<string> {
    const blocks: string[] = [];
    const all = await this.definitionsOf(name);
    for (const { path, start, end } of all) {
      const file = await this.open(path);
      // An import of a whole module leads to its first line.
      const wanted = { start: start - LINES_ABOVE_DEFINITION, end: end === 1 ? LINES_AROUND_READ : end };
      if (file) blocks.push(`${path}\n${spanText(file, grown(file, start, wanted, room / all.length))}`);
    }
    return blocks.length > 0 ? blocks.join('\n') : this.search(wordsIn(name).at(-1) ?? name, room);
  }

  /** A name is used in templates, settings and other languages too, so text decides, and resolved uses come first. */
  private async uses(name: string, room: number): Promise<string> {
    const defined = await this.resolve(name);
    const resolved = defined ? await this.head.usesOf(defined) : [];
    const first = new Set(resolved.map(({ path }) => path));
    const { hits, unopened } = await this.find(wordsIn(name).at(-1) ?? name, first);
    return hits.length > 0 ? hitsText(hits, unopened, room) : this.search(name, room);
  }

  private async definitionsOf(name: string): Promise<Defined[]> {
    const resolved = await this.resolve(name);
    if (resolved) return [resolved];
    const word = wordsIn(name).at(-1) ?? '';
    const { hits } = await this.find(word);
    return hits
      .flatMap(({ file }) =>
        file.outline.definitions.filter((each) => each.name === word).map((each) => ({ ...each, path: file.path })),
      )
      .slice(0, MAX_NAMESAKES);
  }

  private async find(
    text: string,
    first: ReadonlySet<string> = new Set(),
  ): Promise<{ hits: Hits; unopened: string[] }> {
    // The repository looks for whole words, and `save(` is none where an argument follows.
    const core = text.replace(/^\W+|\W+$/g, '');
    const holds = new RegExp(
      `${/^\w/.test(text) ? '(?<!\\w)' : ''}${text.replace(/\W/g, '\\$&')}${/\w$/.test(text) ? '(?!\\w)' : ''}`,
    );
    const changed = this.subject.files.filter(({ lines }) => lines.some((line) => core && holds.test(line)));
    const paths = [...new Set([...changed.map(({ path }) => path), ...(await this.head.search(core))])];
    const scores = new Map(paths.map((path) => [path, this.closeness(path) + (first.has(path) ? 50 : 0)]));
    paths.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0) || (a < b ? -1 : 1));
    const hits: Hits = [];
    for (const path of paths.slice(0, MAX_FILES_OPENED)) {
      const file = await this.open(path);
      const lines = file?.lines.flatMap((line, index) => (holds.test(line) ? index + 1 : [])) ?? [];
      if (file && lines.length > 0) hits.push({ file, lines });
    }
    const isExact = core === text;
    if (hits.length === 0 && !isExact) return this.find(core, first);
    return { hits, unopened: isExact ? paths.slice(MAX_FILES_OPENED) : [] };
  }

  private closeness(path: string): number {
    const names = path.split('/');
    const shared = this.near.map((file) => {
      const differs = file.path.split('/').findIndex((name, index) => name !== names[index]);
      return differs < 0 ? names.length : differs;
    });
    return Math.max(0, ...shared) - (isTestPath(path) || /\.(md|rst|txt|svg)$/.test(path) ? 100 : 0);
  }
}

/** As much of `wanted` as fits, outwards from a line. */
export function grown(file: Shown, line: number, wanted: Span, room: number): Span {
  const [first, last] = [Math.max(1, wanted.start), Math.min(file.lines.length, wanted.end)];
  let reach = Math.max(line - first, last - line);
  const span = (): Span => ({ start: Math.max(first, line - reach), end: Math.min(last, line + reach) });
  // `within` counts a little more for each line.
  const cost = (text: string): number => estimateTokens(text) + 2 * text.split('\n').length;
  while (reach > 0 && cost(spanText(file, span())) > room) reach = Math.floor(reach * 0.85);
  return span();
}

/** With the lines around each hit, where there is room for them. */
function hitsText(hits: Hits, unopened: readonly string[], room: number): string {
  const textWith = (around: number): string =>
    hits
      .flatMap(({ file, lines }) => {
        const shown = lines.slice(0, HITS_PER_FILE).flatMap((line) => range(line - around, line + around));
        const rows = [...new Set(shown)].flatMap((line) => {
          const text = file.lines[line - 1];
          return text?.trim() ? `${line}: ${text.slice(0, 200).toWellFormed()}` : [];
        });
        const others = lines.slice(HITS_PER_FILE, MAX_PATHS);
        return [file.path, ...rows, ...(others.length > 0 ? [`also at lines ${others.join(', ')}`] : [])];
      })
      .concat(unopened.length > 0 ? ['Also in:', ...unopened.slice(0, MAX_PATHS)] : [])
      .join('\n');
  const wide = textWith(LINES_AROUND_HIT);
  return estimateTokens(wide) <= room * 0.8 ? wide : textWith(0);
}
