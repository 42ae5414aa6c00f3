import { scriptsOf } from './components.js';
import { isComponent, type Language } from './languages.js';
import { firstLine, lastLine, parseFile, type Syntax, type SyntaxNode } from './parse.js';

export interface Span {
  start: number;
  end: number;
}

export interface Declared extends Span {
  /** Empty for an anonymous function. */
  name: string;
  /** A function's list of parameters. */
  parameters?: SyntaxNode;
}

/** What one pass over a file's syntax tree tells of its structure. */
export interface Outline {
  /** Outermost first. */
  functions: Declared[];
  /** Named functions, and the types, constants and fields outside functions. */
  definitions: Declared[];
  /** Lines with no logic: inside comments, long strings, imports, type declarations, function headers and markup. */
  inert: ReadonlySet<number>;
}

interface NodeKinds {
  functions: string;
  others: string;
  inert: string;
}

const SCRIPT: NodeKinds = {
  functions: 'function_declaration generator_function_declaration method_definition arrow_function function_expression',
  others:
    'class_declaration interface_declaration type_alias_declaration enum_declaration variable_declarator public_field_definition',
  inert:
    'comment template_string import_statement interface_declaration type_alias_declaration enum_declaration export_clause',
};

const KINDS: Record<Language, NodeKinds> = {
  tsx: SCRIPT,
  typescript: SCRIPT,
  python: {
    functions: 'function_definition',
    others: 'class_definition assignment',
    inert: 'comment string import_statement import_from_statement decorator',
  },
  go: {
    functions: 'function_declaration method_declaration func_literal',
    others: 'type_spec const_spec var_spec',
    inert: 'comment raw_string_literal import_declaration package_clause type_declaration const_declaration',
  },
  java: {
    functions: 'method_declaration constructor_declaration',
    others: 'class_declaration record_declaration enum_declaration interface_declaration variable_declarator',
    inert:
      'line_comment block_comment string_literal import_declaration package_declaration annotation marker_annotation enum_constant',
  },
  ruby: { functions: 'method singleton_method', others: 'class assignment', inert: 'comment string heredoc_body' },
  php: {
    functions: 'function_definition method_declaration anonymous_function',
    others: 'class_declaration interface_declaration',
    inert: 'comment heredoc text namespace_use_declaration',
  },
  csharp: {
    functions: 'method_declaration constructor_declaration local_function_statement',
    others: 'class_declaration record_declaration enum_declaration property_declaration variable_declarator',
    inert: 'comment verbatim_string_literal raw_string_literal using_directive attribute_list enum_declaration',
  },
  rust: {
    functions: 'function_item',
    others: 'struct_item enum_item const_item',
    inert: 'line_comment block_comment string_literal use_declaration attribute_item struct_item enum_item',
  },
};

export const EMPTY_OUTLINE: Outline = { functions: [], definitions: [], inert: new Set() };

/** The tree and outline of any file, with its own line numbers. */
export function readSyntax(path: string, lines: readonly string[]): { syntax: Syntax | undefined; outline: Outline } {
  const syntax = parseFile(path, lines);
  if (!syntax) return { syntax, outline: EMPTY_OUTLINE };
  const outline = outlineOf(syntax.language, syntax.root, lines);
  if (!isComponent(path)) return { syntax, outline };
  const markup = scriptsOf(lines).lines.flatMap((script, index) => (script === lines[index] ? [] : index + 1));
  return { syntax, outline: { ...outline, inert: new Set([...outline.inert, ...markup]) } };
}

export function outlineOf(language: Language, root: SyntaxNode, lines: readonly string[]): Outline {
  const kinds = KINDS[language];
  const nodesOf = (list: string): SyntaxNode[] =>
    root.findAll({ rule: { any: list.split(' ').map((kind) => ({ kind })) } });
  const inert = new Set<number>();
  const local = new Set<number>();

  const functions = nodesOf(kinds.functions).map((node): Declared => {
    const parameters = node.field('parameters') ?? undefined;
    const declared = { ...declaredBy(node), parameters };
    if (!local.has(declared.start))
      for (let line = declared.start + 1; line <= declared.end; line += 1) local.add(line);
    const headerEnd = parameters && node.field('name') ? lastLine(parameters) : declared.end;
    if (headerEnd < declared.end) for (let line = declared.start; line <= headerEnd; line += 1) inert.add(line);
    return declared;
  });
  const others = nodesOf(kinds.others)
    .map(declaredBy)
    .filter(({ start }) => !local.has(start));

  for (const node of nodesOf(kinds.inert)) {
    const [start, end] = [firstLine(node), lastLine(node)];
    const opensLine =
      (lines[start - 1] ?? '').slice(0, node.range().start.column).replace(/^\s*(export)?\s*/, '') === '';
    for (let line = opensLine ? start : start + 1; line <= end; line += 1) inert.add(line);
  }
  const named = functions.filter(({ name }) => name);
  const functionLines = new Set(named.map(({ start }) => start));
  return {
    functions,
    definitions: [...named, ...others.filter(({ name, start }) => name && !functionLines.has(start))],
    inert,
  };
}

function declaredBy(node: SyntaxNode): Declared {
  const holder = node.parent();
  const name =
    node.field('name') ?? node.field('left') ?? (holder?.is('variable_declarator') ? holder.field('name') : null);
  return { name: name?.text() ?? '', start: firstLine(node), end: lastLine(node) };
}
