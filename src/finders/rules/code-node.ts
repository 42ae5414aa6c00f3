import type { SourceFile } from '../../code/source-file.js';
import { fieldOf } from '../../code/syntax/fields.js';
import type { SyntaxNode } from '../../code/syntax/parse.js';

/** What a node can ask of the file that it is in. */
export interface CodeFile {
  readonly file: SourceFile;
  readonly root: CodeNode;
  readonly original: string;
  readonly text: string;
  ofKinds(kinds: readonly string[]): CodeNode[];
  wrap(native: SyntaxNode | null): CodeNode | undefined;
  wrapAll(natives: SyntaxNode[]): CodeNode[];
  lineAt(offset: number): number;
  startOfLine(line: number): number;
  isSeen(start: number, end: number): boolean;
  isSound(node: CodeNode): boolean;
}

/** A syntax node that remembers its answers, as each call into the native parser costs microseconds. */
export class CodeNode {
  readonly kind: string;
  readonly start: number;
  readonly end: number;
  #parent: CodeNode | null | undefined;
  #children: CodeNode[] | undefined;

  constructor(
    readonly code: CodeFile,
    readonly native: SyntaxNode,
  ) {
    const { start, end } = native.range();
    this.kind = String(native.kind());
    this.start = start.index;
    this.end = end.index;
  }

  /** With comments blanked out. */
  get text(): string {
    return this.code.text.slice(this.start, this.end);
  }

  get parent(): CodeNode | undefined {
    if (this.#parent === undefined) this.#parent = this.code.wrap(this.native.parent()) ?? null;
    return this.#parent ?? undefined;
  }

  /** Without punctuation and comments. */
  get children(): CodeNode[] {
    this.#children ??= this.code.wrapAll(this.native.namedChildren()).filter(({ kind }) => !kind.endsWith('comment'));
    return this.#children;
  }

  /** The first of these fields that the node has. */
  field(...names: string[]): CodeNode | undefined {
    for (const name of names) {
      const child = fieldOf(this.code.file.syntax?.language, this.native, name);
      if (child) return this.code.wrap(child);
    }
    return undefined;
  }

  contains(other: CodeNode): boolean {
    return this.start <= other.start && other.end <= this.end;
  }
}
