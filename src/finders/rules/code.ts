import type { SourceFile } from '../../code/source-file.js';
import type { SyntaxNode } from '../../code/syntax/parse.js';
import { CodeNode } from './code-node.js';
import { isPreprocessed } from './preprocessor.js';

const INVENTED = { rule: { regex: '^$', pattern: '$$ANY' } };
const INDENTED = /^(block|(function|class)_definition)$/;

/** One parsed file, with the nodes of the kinds that the rules ask for, gathered in a single pass. */
export class Code {
  readonly root: CodeNode;
  readonly original: string;
  /** The original with spaces in place of comments, so that offsets agree. */
  readonly text: string;
  readonly #nodes = new Map<number, CodeNode>();
  readonly #byKind = new Map<string, CodeNode[]>();
  readonly #lineStarts: number[] = [0];
  readonly #shownLines: ReadonlySet<number>;

  constructor(
    readonly file: SourceFile,
    root: SyntaxNode,
    kinds: readonly string[],
    commentKinds: readonly string[],
  ) {
    this.original = `${file.lines.join('\n')}\n`;
    for (const { index } of this.original.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
    this.#shownLines = new Set(
      file.diff.hunks.flat().flatMap(({ kind, newLine }) => (kind === 'removed' ? [] : newLine)),
    );
    this.root = this.#wrap(root);
    const any = [...new Set([...kinds, ...commentKinds, 'ERROR'])].map((kind) => ({ kind }));
    const pieces: string[] = [];
    let copied = 0;
    for (const node of this.wrapAll(root.findAll({ rule: { any } }))) {
      const sameKind = this.#byKind.get(node.kind) ?? [];
      this.#byKind.set(node.kind, sameKind);
      sameKind.push(node);
      if (!commentKinds.includes(node.kind) || node.start < copied) continue;
      pieces.push(this.original.slice(copied, node.start));
      pieces.push(this.original.slice(node.start, node.end).replace(/[^\n]/g, ' '));
      copied = node.end;
    }
    this.text = pieces.join('') + this.original.slice(copied);
  }

  ofKinds(kinds: readonly string[]): CodeNode[] {
    return kinds.flatMap((kind) => this.#byKind.get(kind) ?? []);
  }

  wrap(native: SyntaxNode | null): CodeNode | undefined {
    return native ? this.#wrap(native) : undefined;
  }

  wrapAll(natives: SyntaxNode[]): CodeNode[] {
    return natives.map((native) => this.#wrap(native));
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  startOfLine(line: number): number {
    return this.#lineStarts[line - 1] ?? this.original.length;
  }

  /** Whether we have every line between the two offsets. */
  isSeen(start: number, end: number): boolean {
    if (!this.file.partial) return true;
    const last = this.lineAt(Math.max(start, end - 1));
    for (let line = this.lineAt(start); line <= last; line++) if (!this.#shownLines.has(line)) return false;
    return true;
  }

  /** Whether the node is all there and parsed without error, so that what it lacks is really lacking. */
  isSound(node: CodeNode): boolean {
    if (node.kind === 'ERROR' || this.#byKind.get('ERROR')?.some((error) => node.contains(error))) return false;
    // A macro that the parser takes for a call leaves no other trace than an invented `;`.
    if (!this.file.partial) return !isPreprocessed(this.file) || !node.native.find(INVENTED);
    if (INDENTED.test(node.kind) && this.file.syntax?.language === 'python' && !this.#seesPast(node)) return false;
    // The parser closes a block that was cut off with an empty token of its own.
    return node !== this.root && this.isSeen(node.start, node.end) && !node.native.find(INVENTED);
  }

  /** Only the next statement, or the end of the file, shows that an indented block is over. */
  #seesPast({ end }: CodeNode): boolean {
    const gap = this.text.slice(end).search(/\S/);
    if (gap >= 0) return this.isSeen(end, end + gap + 1);
    const hunk = this.file.diff.hunks.at(-1) ?? [];
    const trailing = hunk.length - 1 - hunk.findLastIndex(({ kind }) => kind !== 'unchanged');
    // A diff shows as much context after a change as before it, unless the file ends first.
    return trailing < hunk.findIndex(({ kind }) => kind !== 'unchanged');
  }

  #wrap(native: SyntaxNode): CodeNode {
    const id = native.id();
    const node = this.#nodes.get(id) ?? new CodeNode(this, native);
    this.#nodes.set(id, node);
    return node;
  }
}
