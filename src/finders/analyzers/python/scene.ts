import type { SourceFile } from '../../../code/source-file.js';
import type { SyntaxNode } from '../../../code/syntax/parse.js';
import type { Subject } from '../../finder.js';
import { isPython } from './diagnostic.js';
import { definitionsIn, isTransformed, type Module, type OpenModule, openAll } from './site.js';

export interface Definition {
  module: Module;
  node: SyntaxNode;
}

const MAX_HOLDERS = 300;
const MAX_ANCESTORS = 12;

/** The head of the change, as far as it takes to weigh what Pyright says. */
export class Scene {
  constructor(
    readonly subject: Subject,
    readonly open: OpenModule,
    /** What Pyright was shown. */
    private readonly modules: readonly Module[],
  ) {}

  changed(path: string): SourceFile | undefined {
    return this.subject.files.find((file) => file.path === path);
  }

  /** Every Python file that holds a word, ignored ones too. Undefined where not all can be had, unless some will do. */
  async holdersOf(word: string, willSomeDo = false): Promise<Module[] | undefined> {
    const { head } = this.subject.lookups;
    if (!(await head.isWhole())) {
      const shown = this.modules.filter(({ text }) => text.includes(word));
      return willSomeDo ? [...shown, ...(await openAll(await head.search(word), this.open))] : undefined;
    }
    const paths = (await this.subject.change.head.search(word)).filter(isPython);
    return paths.length > MAX_HOLDERS ? undefined : openAll(paths, this.open);
  }

  definitionsOf(name: string): Definition[] {
    return this.modules.flatMap((module) => definitionsIn(module, name).map((node) => ({ module, node })));
  }

  /** A class and those of the project that it inherits from. Undefined where one may get members at run time. */
  lineageOf(first: Definition): Definition[] | undefined {
    const lineage = [first];
    for (const { node } of lineage) {
      const isDynamic = /\bsetattr\(|__dict__|__getattr|\bvars\(|def __(new|init_subclass)__/.test(node.text());
      if (isDynamic || isTransformed(node) || lineage.length > MAX_ANCESTORS) return undefined;
      const bases = node.field('superclasses')?.text().match(/\w+/g) ?? [];
      const found = bases.flatMap((name) => this.definitionsOf(name));
      lineage.push(...found.filter((base) => !lineage.some((known) => known.node.id() === base.node.id())));
    }
    return lineage;
  }
}
