import { firstLine, kindOf, partsOf, type Syntax, type SyntaxNode } from '../../../code/syntax/parse.js';

export interface ClosedSet {
  name: string;
  /** The line of each member. */
  members: Map<string, number>;
  /** How code writes a member: as a string, after the set's name, or in some languages by its own name alone. */
  written: 'string' | 'qualified' | 'name';
}

const ENUM = /^enum_(declaration|item|specifier)$/;
const ENUM_MEMBER =
  /^(enum_(constant|assignment|member_declaration|variant|case|entry)|enumerator|property_identifier)$/;
const STRINGS =
  /^\s*(?:(?:typing\.)?Literal)?[[(|]?(?:\s*(?:(["'])[\w-]+\1|:\w+)\s*[,|]?)+\s*[\])]?(?:\s+as const|\.freeze)?$/;
const WRAPPER = /^(as_expression|satisfies_expression|call_expression|arguments)$/;

/** A grammar refuses a query for a kind that it lacks, so the tree is walked. `isDeadEnd` saves most of the walk. */
export function nodesIn(root: SyntaxNode, isDeadEnd: (node: SyntaxNode) => boolean): SyntaxNode[] {
  const nodes = [root];
  for (const node of nodes) for (const part of partsOf(node)) if (!isDeadEnd(part)) nodes.push(part);
  return nodes;
}

function nameOf(node: SyntaxNode): string {
  const name = node.field('name') ?? node.field('left') ?? node.field('key');
  return (name ?? partsOf(node).find((part) => kindOf(part).endsWith('identifier')) ?? node).text();
}

const membersOf = (nodes: SyntaxNode[]): ClosedSet['members'] =>
  new Map(nodes.map((node) => [nameOf(node), firstLine(node)]));

/** Enums, unions and constant lists of strings, constant objects, and Go's typed constants. */
export function closedSetsIn({ root, language }: Syntax): ClosedSet[] {
  if (language === 'go') return typedConstants(root);
  const isDeadEnd = (node: SyntaxNode): boolean => /function|method|import|^(object|array|call)$/.test(kindOf(node));
  const written = ['java', 'kotlin', 'c', 'cpp'].includes(language) ? 'name' : 'qualified';
  return nodesIn(root, isDeadEnd)
    .flatMap((node): ClosedSet | [] => {
      const kind = kindOf(node);
      const body = partsOf(node).find((part) => /^enum\w*_(body|list)$/.test(kindOf(part)));
      if (body && (ENUM.test(kind) || kind === 'class_declaration')) {
        const named = !node.field('name') && kindOf(node.parent()) === 'type_definition';
        const name = named ? (node.parent()?.field('declarator')?.text() ?? '') : nameOf(node);
        return { name, written, members: membersOf(partsOf(body).filter((part) => ENUM_MEMBER.test(kindOf(part)))) };
      }
      if (kind === 'class_definition') return pythonEnum(node) ?? [];
      return /^(type_alias_declaration|variable_declarator|assignment)$/.test(kind) ? (constant(node) ?? []) : [];
    })
    .filter(({ name }) => /^\w+$/.test(name));
}

function pythonEnum(node: SyntaxNode): ClosedSet | undefined {
  if (!/(Enum|Choices)\b/.test(node.field('superclasses')?.text() ?? '')) return undefined;
  const assignments = partsOf(node.field('body'))
    .flatMap((part) => [part, ...partsOf(part)])
    .filter((part) => kindOf(part) === 'assignment');
  const names = new Set(assignments.map(nameOf));
  const own = assignments.filter(
    (each) => !nameOf(each).startsWith('_') && !names.has(each.field('right')?.text() ?? ''),
  );
  return { name: nameOf(node), written: 'qualified', members: membersOf(own) };
}

function constant(node: SyntaxNode): ClosedSet | undefined {
  const name = nameOf(node);
  let value: SyntaxNode | null | undefined = node.field('value') ?? node.field('right');
  if (!value || !/^[A-Z]/.test(name)) return undefined;
  const text = value.text().replace(/(\/\/|#).*/g, '');
  const words = /^%[wi][[(]([\w\s]+)[\])](?:\.freeze)?$/.exec(text);
  if (
    words ||
    (text.length < 5000 && STRINGS.test(text.replace(/\s+/g, ' ').replace(/ ?([,|[\]()]) ?(?!as )/g, '$1')))
  ) {
    const start = firstLine(value);
    const word = words ? /(?<![%.\w])(\w+)/g : /(?:["']([\w-]+)["']|:(\w+))/g;
    const members = text
      .split('\n')
      .flatMap((line, at) => [...line.matchAll(word)].map(([, a, b]) => [a ?? b ?? '', start + at] as const));
    return { name, written: 'string', members: new Map(members) };
  }
  if (kindOf(value) === 'call_expression' && !text.startsWith('Object.freeze(')) return undefined;
  while (value && WRAPPER.test(kindOf(value))) value = value.field('arguments') ?? partsOf(value)[0];
  const pairs = kindOf(value) === 'object' ? partsOf(value) : [];
  const isEnum = pairs.length > 0 && pairs.every((pair) => /^(string|number)$/.test(kindOf(pair.field('value'))));
  return isEnum ? { name, written: 'qualified', members: membersOf(pairs) } : undefined;
}

function typedConstants(root: SyntaxNode): ClosedSet[] {
  const sets = new Map<string, ClosedSet>();
  for (const block of partsOf(root).filter((node) => kindOf(node) === 'const_declaration')) {
    let name = '';
    for (const spec of partsOf(block)) {
      // A constant with no value repeats the type of the one above it.
      if (spec.field('value')) name = spec.field('type')?.text() ?? '';
      if (!/^\w+$/.test(name) || /^(string|u?int\d*|byte|rune|float\d+)$/.test(name) || nameOf(spec) === '_') continue;
      const set = sets.get(name) ?? { name, written: 'name', members: new Map() };
      if (!set.members.has(spec.field('value')?.text() ?? '')) set.members.set(nameOf(spec), firstLine(spec));
      sets.set(name, set);
    }
  }
  return [...sets.values()];
}
