import { cached } from '../../../../code/lookup/files.js';
import type { Modules } from '../../../../code/lookup/modules.js';
import {
  countSyntaxErrors,
  firstLine,
  nodesOf,
  parseSource,
  partsOf,
  type SyntaxNode,
} from '../../../../code/syntax/parse.js';
import type { Arity, Declaration } from '../flaw.js';

export interface Member extends Declaration {
  path: string;
  sort: 'method' | 'constructor' | 'field' | 'type';
  arity?: Arity;
  isOverride?: boolean;
}

export interface Class {
  name: string;
  file: JavaFile;
  node: SyntaxNode;
  parents: string[];
  members: Member[];
}

export interface JavaFile {
  path: string;
  text: string;
  root: SyntaxNode;
  classes: Class[];
}

export interface Lineage {
  classes: Class[];
  /** Every ancestor is in the project. */
  isComplete: boolean;
}

const CLASS_KINDS = ['class', 'interface', 'enum', 'record', 'annotation_type'].map((sort) => `${sort}_declaration`);
const HAS_NO_MEMBERS = /^(Object|Serializable|Cloneable)$/;
const MAX_ANCESTORS = 30;

export function typeName(node: SyntaxNode | null | undefined): string {
  return node?.text().replace(/<.*>/s, '') ?? '';
}

function arityOf(list: SyntaxNode | null): Arity {
  const kinds = partsOf(list).map((part) => String(part.kind()));
  const least = kinds.filter((kind) => kind === 'formal_parameter').length;
  return { least, most: kinds.includes('spread_parameter') ? Number.POSITIVE_INFINITY : least };
}

function membersOf(node: SyntaxNode, owner: string, path: string): Member[] {
  const member = (named: SyntaxNode | null, sort: Member['sort'], arity?: Arity): Member[] =>
    named
      ? [
          {
            name: named.text(),
            line: firstLine(named),
            owner,
            path,
            sort,
            arity,
            shape: `${sort} ${arity?.least} ${arity?.most}`,
          },
        ]
      : [];
  const components = node.field('parameters');
  const parts = partsOf(node.field('body')).flatMap((part) =>
    part.kind() === 'enum_body_declarations' ? partsOf(part) : part,
  );
  return [
    ...(components ? member(node.field('name'), 'constructor', arityOf(components)) : []),
    ...partsOf(components).flatMap((part) => {
      const name = part.field('name') ?? partsOf(part).at(-1)?.field('name') ?? null;
      return [...member(name, 'method', arityOf(null)), ...member(name, 'field')];
    }),
    ...parts.flatMap((part): Member[] => {
      const [kind, name] = [String(part.kind()), part.field('name')];
      if (CLASS_KINDS.includes(kind)) return member(name, 'type');
      if (kind === 'enum_constant') return member(name, 'field');
      if (kind === 'constructor_declaration') return member(name, 'constructor', arityOf(part.field('parameters')));
      if (!/^(method|annotation_type_element)_declaration$/.test(kind))
        return part.fieldChildren('declarator').flatMap((each) => member(each.field('name'), 'field'));
      const isOverride = partsOf(part)[0]?.text().includes('@Override');
      return member(name, 'method', arityOf(part.field('parameters'))).map((each) => ({ ...each, isOverride }));
    }),
  ];
}

function parentsOf(node: SyntaxNode): string[] {
  return partsOf(node)
    .filter((part) => /^(superclass|super_interfaces|extends_interfaces)$/.test(String(part.kind())))
    .flatMap(partsOf)
    .flatMap((part) => (part.kind() === 'type_list' ? partsOf(part) : part))
    .map(typeName)
    .filter((name) => !HAS_NO_MEMBERS.test(name));
}

/** The project's Java classes at one commit. */
export class Classes {
  constructor(readonly modules: Modules) {}

  readonly file = cached(async (path): Promise<JavaFile | undefined> => {
    const text = path.endsWith('.java') ? await this.modules.files.text(path) : undefined;
    const root = text === undefined ? undefined : parseSource('java', [text]);
    if (text === undefined || !root || countSyntaxErrors(root) > 0) return undefined;
    const file: JavaFile = { path, text, root, classes: [] };
    file.classes = nodesOf(root, ...CLASS_KINDS).map((node) => {
      const name = node.field('name')?.text() ?? '';
      return { name, file, node, parents: parentsOf(node), members: membersOf(node, name, path) };
    });
    return file;
  });

  /** Undefined for what is not the project's, or could be either of two. */
  async named(written: string, from: JavaFile): Promise<Class | undefined> {
    const [first = '', ...inner] = written.split('.');
    const entry = (await this.modules.imports(from.path)).find(({ name }) => name === first);
    const isOwn = from.classes.some(({ name }) => name === first);
    if (!/^[A-Z]\w*$/.test(first) || (isOwn && entry)) return undefined;
    const [path = '', twin] = isOwn
      ? [from.path]
      : await (entry ? this.modules.paths(entry, from.path) : this.modules.peers(first, from.path));
    const all = (await this.file(path))?.classes.filter(({ name }) => name === (inner.at(-1) ?? first)) ?? [];
    const [one] = all;
    if (!one || all.length > 1 || twin) return undefined;
    // A nested class of the file is not in scope everywhere in it, and may have a namesake in the package.
    const isNested = one.node.parent()?.kind() !== 'program';
    return isOwn && isNested && inner.length === 0 && (await this.modules.peers(first, from.path)).length > 0
      ? undefined
      : one;
  }

  async lineage(start: Class): Promise<Lineage> {
    const classes = [start];
    let isComplete = true;
    for (const { parents, file } of classes) {
      for (const written of parents) {
        const parent = classes.length < MAX_ANCESTORS ? await this.named(written, file) : undefined;
        if (!parent) isComplete = false;
        else if (!classes.includes(parent)) classes.push(parent);
      }
    }
    return { classes, isComplete };
  }

  /** The classes around a node, innermost first, with their ancestors. Undefined inside an anonymous class. */
  async around(node: SyntaxNode, file: JavaFile): Promise<Lineage[] | undefined> {
    const above = node.ancestors();
    if (
      above.some(
        (each) =>
          each.kind() === 'class_body' &&
          each.parent()?.kind() !== 'class_declaration' &&
          each.parent()?.kind() !== 'record_declaration',
      )
    )
      return undefined;
    const ids = above.map((each) => each.id());
    const classes = file.classes.filter((each) => ids.includes(each.node.id())).reverse();
    return Promise.all(classes.map((each) => this.lineage(each)));
  }
}
