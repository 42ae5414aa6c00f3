import { scriptsOf } from './components.js';
import { fieldOf } from './fields.js';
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

const C_DEFINITIONS =
  'struct_specifier union_specifier enum_specifier type_definition init_declarator preproc_def preproc_function_def';
const C_INERT = 'comment preproc_include preproc_def preproc_function_def enumerator_list';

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
    others:
      'class_declaration record_declaration enum_declaration interface_declaration annotation_type_declaration variable_declarator',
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
  kotlin: {
    functions: 'function_declaration secondary_constructor anonymous_function',
    others: 'class_declaration object_declaration type_alias property_declaration',
    inert: 'line_comment multiline_comment string_literal import_header package_header annotation enum_entry',
  },
  c: {
    functions: 'function_definition',
    others: C_DEFINITIONS,
    inert: C_INERT,
  },
  cpp: {
    functions: 'function_definition lambda_expression',
    others: `${C_DEFINITIONS} class_specifier alias_declaration`,
    inert: `${C_INERT} raw_string_literal using_declaration`,
  },
  bash: { functions: 'function_definition', others: 'variable_assignment', inert: 'comment heredoc_body' },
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
    const parameters = fieldOf(language, node, 'parameters');
    const declared = { ...declaredBy(language, node), parameters };
    if (!local.has(declared.start))
      for (let line = declared.start + 1; line <= declared.end; line += 1) local.add(line);
    const headerEnd = parameters && fieldOf(language, node, 'name') ? lastLine(parameters) : declared.end;
    if (headerEnd < declared.end) for (let line = declared.start; line <= headerEnd; line += 1) inert.add(line);
    return declared;
  });
  const others = nodesOf(kinds.others)
    // In C, `struct point` is also how the type is used.
    .filter((node) => !String(node.kind()).endsWith('_specifier') || node.field('body'))
    .map((node) => declaredBy(language, node))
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

function declaredBy(language: Language, node: SyntaxNode): Declared {
  const holder = node.parent();
  const name =
    fieldOf(language, node, 'name') ??
    node.field('left') ??
    (holder?.is('variable_declarator') ? holder.field('name') : null);
  return { name: name?.text() ?? '', start: firstLine(node), end: lastLine(node) };
}
