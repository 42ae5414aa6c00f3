import { inlineCode } from '../../../../code/quotes.js';
import { firstLine, nodesOf, partsOf, type SyntaxNode } from '../../../../code/syntax/parse.js';
import { count } from '../../../../config/count.js';
import { type Flaw, fits, type IsWanted, takes } from '../flaw.js';
import { type Class, type Classes, type JavaFile, type Lineage, type Member, typeName } from './classes.js';

const OF_EVERY_OBJECT =
  /^(equals|hashCode|toString|getClass|clone|finalize|notify|notifyAll|wait|annotationType|class|this|super)$/;
const OF_EVERY_ENUM = /^(values|valueOf|name|ordinal|compareTo|getDeclaringClass|describeConstable)$/;
const LOMBOK_ADDS_ANYTHING =
  /@(Delegate|ExtensionMethod|Accessors|FieldNameConstants)\b|staticName|staticConstructor|MethodName/;
const LOMBOK_CONSTRUCTS = /ArgsConstructor|@(lombok\.[\w.]*)?(Data|Value|Builder|SuperBuilder|StandardException)\b/;

function lombokMayWrite({ file, members, name: owner }: Class, name: string, sort: Member['sort']): boolean {
  if (!file.text.includes('lombok')) return false;
  if (LOMBOK_ADDS_ANYTHING.test(file.text) || owner.includes('Builder')) return true;
  if (sort === 'constructor') return LOMBOK_CONSTRUCTS.test(file.text);
  if (sort === 'field') return /^log|Builder/i.test(name);
  const stem = (word: string): string => word.replace(/^(get|set|is|with)(?=[A-Z_])/, '').toLowerCase();
  const isAccessor = members.some(
    (each) => each.sort === 'field' && [stem(each.name), each.name.toLowerCase()].includes(stem(name)),
  );
  return isAccessor || /^(builder|toBuilder|canEqual)$/.test(name);
}

/** With no scopes to go by, a variable has a type only if all of that name in the file agree on it. */
function variablesOf(root: SyntaxNode): Map<string, string> {
  const types = new Map<string, string>();
  const note = (name: SyntaxNode | null | undefined, type: string): void => {
    if (name) types.set(name.text(), (types.get(name.text()) ?? type) === type ? type : '');
  };
  for (const node of nodesOf(root, 'variable_declarator', 'formal_parameter', 'enhanced_for_statement', 'resource')) {
    const holder = node.kind() === 'variable_declarator' ? node.parent() : node;
    note(node.field('name'), node.field('dimensions') ? '' : typeName(holder?.field('type')));
  }
  const untyped = ['inferred_parameters', 'catch_formal_parameter', 'type_pattern', 'record_pattern_component'];
  for (const node of nodesOf(root, ...untyped)) for (const part of partsOf(node)) note(part, '');
  for (const node of nodesOf(root, 'lambda_expression', 'instanceof_expression'))
    note(node.field('parameters') ?? node.field('name'), '');
  return types;
}

function judge(
  named: SyntaxNode,
  name: string,
  sort: Member['sort'],
  given: number | undefined,
  lineages: readonly Lineage[],
): Flaw[] {
  const classes = lineages.flatMap((each) => (sort === 'constructor' ? each.classes.slice(0, 1) : each.classes));
  const [first] = classes;
  const isGiven = (each: Class): boolean =>
    lombokMayWrite(each, name, sort) || (each.node.kind() === 'enum_declaration' && OF_EVERY_ENUM.test(name));
  if (!first || OF_EVERY_OBJECT.test(name) || classes.some(isGiven)) return [];
  const found = classes.flatMap(({ members }) =>
    members.filter((each) => each.name === name && (each.sort === sort || (sort === 'field' && each.sort === 'type'))),
  );
  const arities =
    sort === 'constructor' && found.length === 0 ? [{ least: 0, most: 0 }] : found.flatMap(({ arity }) => arity ?? []);
  if (given === undefined ? found.length > 0 : arities.some((arity) => fits(arity, given))) return [];
  const flaw = {
    name,
    line: firstLine(named),
    isSure: sort === 'constructor' || lineages.every(({ isComplete }) => isComplete),
    isHome: (path: string) => classes.some(({ file }) => file.path === path),
    owners: classes.map((each) => each.name),
    definition: {
      path: found[0]?.path ?? first.file.path,
      line: found[0]?.line ?? firstLine(first.node.field('name') ?? first.node),
    },
  };
  return [
    arities.length > 0
      ? {
          ...flaw,
          kind: 'call-mismatch',
          title: `A call of ${inlineCode(name)} does not fit its definition`,
          problem: `${inlineCode(name)} is called with ${count(given ?? 0, 'argument')}, and takes ${takes(arities)}. The class does not compile.`,
          advice: 'Make the call and the definition agree.',
        }
      : {
          ...flaw,
          kind: 'missing-symbol',
          title: `${inlineCode(name)} is not defined`,
          problem: `${inlineCode(first.name)} has no ${sort} ${inlineCode(name)}. The class that uses it does not compile.`,
          advice: 'Correct the name, or add the declaration.',
        },
  ];
}

/** Calls, constructions and constants whose class is written in the source. Nothing is inferred. */
export async function memberFlaws(file: JavaFile, isWanted: IsWanted, classes: Classes): Promise<Flaw[]> {
  if (file.text.includes('ExtensionMethod')) return [];
  const variables = variablesOf(file.root);
  const imported = (await classes.modules.imports(file.path)).map(({ name }) => name);
  const hasStaticWildcard = /^import\s+static\s.*\*/m.test(file.text);
  const generics = nodesOf(file.root, 'type_parameter').flatMap((node) => partsOf(node).map((part) => part.text()));

  const ofType = async (type: string, around: readonly Lineage[]): Promise<Lineage[]> => {
    const owner = generics.includes(type) ? undefined : await classes.named(type, file);
    // An inherited nested class hides the one that is imported.
    const isHidden = around.some((lineage) =>
      lineage.classes.some((each) =>
        each.members.some(({ name, sort, path }) => sort === 'type' && name === type && path !== owner?.file.path),
      ),
    );
    return owner && !isHidden ? [await classes.lineage(owner)] : [];
  };
  const ownersOf = async (node: SyntaxNode, name: string): Promise<Lineage[]> => {
    const around = await classes.around(node, file);
    if (!around) return [];
    if (node.kind() === 'object_creation_expression')
      return partsOf(node).some((part) => part.kind() === 'class_body') || !node.text().startsWith('new')
        ? []
        : ofType(typeName(node.field('type')), around);
    const receiver = node.field('object')?.text();
    if (receiver === undefined) return hasStaticWildcard || imported.includes(name) ? [] : around;
    if (node.children().some((part) => part.kind() === 'super')) return [];
    if (receiver === 'this') return around.slice(0, 1);
    const variable = receiver.replace(/^this\./, '');
    if (!variables.has(variable)) return /^[A-Z]\w*(\.[A-Z]\w*)*$/.test(receiver) ? ofType(receiver, around) : [];
    // An inherited field may share its name with a local of another method.
    const method = node.ancestors().find((each) => /^(method|constructor)_declaration$/.test(String(each.kind())));
    const isLocal = receiver === variable && method && variablesOf(method).has(variable);
    const isField = around[0]?.classes[0]?.members.some((each) => each.sort === 'field' && each.name === variable);
    return isLocal || isField ? ofType(variables.get(variable) ?? '', around) : [];
  };

  const flaws: Flaw[] = [];
  for (const node of nodesOf(file.root, 'method_invocation', 'object_creation_expression', 'field_access')) {
    const sort =
      node.kind() === 'field_access' ? 'field' : node.kind() === 'method_invocation' ? 'method' : 'constructor';
    const named = node.field({ field: 'field', method: 'name', constructor: 'type' }[sort]);
    const name = typeName(named).split('.').at(-1) ?? '';
    if (!named || !isWanted(name, firstLine(named))) continue;
    const given = sort === 'field' ? undefined : partsOf(node.field('arguments')).length;
    flaws.push(...judge(named, name, sort, given, await ownersOf(node, name)));
  }
  return flaws;
}
