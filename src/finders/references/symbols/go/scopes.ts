import { firstLine, nodesOf, partsOf, type SyntaxNode } from '../../../../code/syntax/parse.js';

/** A name that no function declares, or a member of one: `limit`, `config.Limit`, or `task.Done` with the type of `task`. */
export interface Reference {
  name: string;
  line: number;
  qualifier?: string;
  /** As written, for a member of a variable or a key of a literal. `New()` is that function's first result. */
  type?: string;
  isKey?: boolean;
  node: SyntaxNode;
}

interface Local {
  name: string;
  line: number;
  isUsed: boolean;
  type?: string;
}

const OPENS_SCOPE =
  /^(block|(if|for|expression_switch|select)_statement|(expression|type|default|communication)_case)$/;

/** Follows Go's block scopes through a file. */
export class Scopes {
  readonly references: Reference[] = [];
  readonly locals: Local[] = [];
  private readonly open: Map<string, Local>[] = [];

  constructor(root: SyntaxNode) {
    this.visitAll(partsOf(root));
  }

  private find(name: string): Local | undefined {
    return this.open.findLast((scope) => scope.has(name))?.get(name);
  }

  /** Outside functions there is no scope, and nothing is noted. */
  private declare(node: SyntaxNode, mustBeUsed: boolean, type?: string): void {
    const [name, scope] = [node.text(), this.open.at(-1)];
    if (!scope || name === '_' || scope.has(name)) return;
    const local = { name, line: firstLine(node), isUsed: !mustBeUsed, type };
    scope.set(name, local);
    this.locals.push(local);
  }

  private within(visit: () => void): void {
    this.open.push(new Map());
    visit();
    this.open.pop();
  }

  private typeNamed(node: SyntaxNode | null | undefined): string | undefined {
    const [, type, first = ''] = /^\*?((\w+)(?:\.\w+)?)$/.exec(node?.text() ?? '') ?? [];
    return this.find(first) ? undefined : type;
  }

  private typeOf(value: SyntaxNode | undefined): string | undefined {
    const called = value?.kind() === 'call_expression' ? this.typeNamed(value.field('function')) : undefined;
    if (called) return `${called}()`;
    const literal = value?.kind() === 'unary_expression' ? value.field('operand') : value;
    return literal?.kind() === 'composite_literal' ? this.typeNamed(literal.field('type')) : undefined;
  }

  private visitAll(nodes: readonly (SyntaxNode | null | undefined)[]): void {
    for (const node of nodes) if (node) this.visit(node);
  }

  private visit(node: SyntaxNode): void {
    const kind = String(node.kind());
    if (/^(identifier|type_identifier|iota|nil|true|false)$/.test(kind)) this.use(node);
    else if (kind === 'selector_expression') this.member(node, node.field('operand'), node.field('field'));
    else if (kind === 'qualified_type') this.member(node, node.field('package'), node.field('name'));
    else if (/^((function|method)_declaration|func_literal)$/.test(kind)) this.within(() => this.function(node));
    else if (kind.endsWith('parameter_declaration')) this.visitAll([node.field('type')]);
    else if (/^(short_var_declaration|range_clause|receive_statement|assignment_statement)$/.test(kind))
      this.assign(node);
    else if (kind === 'var_spec' || kind === 'const_spec') this.specification(node, kind === 'var_spec');
    else if (kind === 'type_spec' || kind === 'type_alias') this.type(node);
    else if (kind === 'type_switch_statement') this.within(() => this.typeSwitch(node));
    else if (kind === 'keyed_element') this.keyed(node);
    else if (OPENS_SCOPE.test(kind)) this.within(() => this.visitAll(node.namedChildren()));
    else if (kind !== 'import_declaration') this.visitAll(node.namedChildren());
  }

  private use(node: SyntaxNode): void {
    const name = node.text();
    const local = this.find(name);
    if (local) local.isUsed = true;
    else this.references.push({ name, line: firstLine(node), node });
  }

  private member(node: SyntaxNode, owner: SyntaxNode | null, member: SyntaxNode | null): void {
    if (!owner || !member) return;
    if (!String(owner.kind()).endsWith('identifier')) {
      this.visit(owner);
      return;
    }
    const local = this.find(owner.text());
    const reference = { name: member.text(), line: firstLine(member), node };
    if (local) local.isUsed = true;
    if (!local) this.references.push({ ...reference, qualifier: owner.text() });
    else if (local.type) this.references.push({ ...reference, type: local.type });
  }

  private typeParameters(node: SyntaxNode): void {
    const parameters = partsOf(node.field('type_parameters'));
    for (const name of parameters.flatMap((each) => each.fieldChildren('name'))) this.declare(name, false);
    this.visitAll(parameters);
  }

  private function(node: SyntaxNode): void {
    const [receiver, result] = [node.field('receiver'), node.field('result')];
    for (const list of receiver ? nodesOf(receiver, 'type_arguments') : [])
      for (const name of partsOf(list)) this.declare(name, false);
    this.typeParameters(node);
    const lists = [receiver, node.field('parameters'), result];
    this.visitAll(lists);
    const parameters = lists.flatMap((list) => (list?.kind() === 'parameter_list' ? partsOf(list) : []));
    const types = parameters.map((each) =>
      each.kind() === 'parameter_declaration' ? this.typeNamed(each.field('type')) : undefined,
    );
    for (const [at, parameter] of parameters.entries())
      for (const name of parameter.fieldChildren('name')) this.declare(name, false, types[at]);
    // The parameters are in the body's own scope, so `:=` there does not hide them.
    this.visitAll(partsOf(node.field('body')));
  }

  private assign(node: SyntaxNode): void {
    const [left, right] = [partsOf(node.field('left')), node.field('right')];
    const signs = node.children().map((part) => String(part.kind()));
    this.visitAll([right]);
    const types = node.kind() === 'short_var_declaration' ? partsOf(right).map((value) => this.typeOf(value)) : [];
    for (const [at, target] of left.entries()) {
      if (signs.includes(':=')) this.declare(target, true, types[at]);
      else if (!signs.includes('=') || !this.find(target.text())) this.visit(target);
    }
  }

  private specification(node: SyntaxNode, isVariable: boolean): void {
    this.visitAll([node.field('type'), node.field('value')]);
    const type = this.typeNamed(node.field('type'));
    for (const name of node.fieldChildren('name')) if (name.isNamed()) this.declare(name, isVariable, type);
  }

  private type(node: SyntaxNode): void {
    for (const name of node.fieldChildren('name')) this.declare(name, false);
    this.within(() => {
      this.typeParameters(node);
      this.visitAll([node.field('type')]);
    });
  }

  private typeSwitch(node: SyntaxNode): void {
    this.visitAll([node.field('initializer'), node.field('value')]);
    this.within(() => {
      for (const alias of partsOf(node.field('alias'))) this.declare(alias, true);
      this.visitAll(partsOf(node).filter((part) => String(part.kind()).endsWith('_case')));
    });
  }

  /** A bare key is a field of a struct or a variable, and only the literal's type tells which. */
  private keyed(node: SyntaxNode): void {
    const [key, value] = partsOf(node);
    const name = key?.text() ?? '';
    const isBare = /^[\p{L}_][\p{L}\d_]*$/u.test(name);
    this.visitAll([isBare ? undefined : key, value]);
    if (!isBare) return;
    const local = this.find(name);
    if (local) local.isUsed = true;
    const type = this.typeOf(node.parent()?.parent() ?? undefined);
    if (type) this.references.push({ name, line: firstLine(node), type, isKey: true, node });
  }
}
