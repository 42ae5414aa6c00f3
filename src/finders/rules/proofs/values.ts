import { isComponent } from '../../../code/syntax/languages.js';
import type { Code } from '../code.js';
import type { CodeNode } from '../code-node.js';
import { expression } from '../expressions.js';
import { isPreprocessed, MACRO_STATEMENT } from '../preprocessor.js';
import type { Dialect } from '../rule.js';
import {
  ancestorsInFunction,
  BLOCK,
  CHOICE,
  CLASS,
  FUNCTION,
  functionOf,
  LOOP,
  siblingsAfter,
  statementOf,
} from '../structure.js';

/** An expression whose value is certain, and the literal or assignment that made it so. */
export interface Known {
  use: CodeNode;
  origin: CodeNode;
}

const TRANSPARENT =
  /^((parenthesized|as|cast|non_null)_expression|type_assertion|parenthesized_statements|simple_expansion)$/;
const DECLARATION =
  /^(expression_statement|(lexical|variable|local_variable|var)_declaration|local_declaration_statement|declaration(_command)?)$/;
const NAME = /^((simple_)?identifier|variable_name|shorthand_property_identifier(_pattern)?)$/;
const READER =
  /^(binary(_expression|_operator)?|comparison_(operator|expression)|interpolation|template_substitution|echo_statement)$/;
const PRINTING = /^[\w.]*(log|print|puts|debug|info|WriteLine)/i;
// In these, what is written after a use can run before it.
const OUT_OF_ORDER = /comprehension$|^generator_expression$|_modifier$|^until$/;
const HIDDEN_FLOW = /\b(goto|eval|exec|extract|parse_str|include(_once)?|require(_once)?|binding)\b(?!:)/;

/** The literals that fit `value`, and for each variable that is set to one, its next use if nothing can come between. */
export function usesOf(value: RegExp, code: Code, dialect: Dialect): Known[] {
  const literals = code.ofKinds(dialect.kinds.literals).filter(({ text }) => value.test(text));
  const variables = code.ofKinds(dialect.kinds.writes).flatMap((write) => {
    const assigned = assignmentOf(write, dialect);
    const use = assigned && value.test(assigned.value) ? nextUse(write, assigned.name, dialect) : undefined;
    return use ? [{ use, origin: write }] : [];
  });
  return [...literals.map((use) => ({ use, origin: use })), ...variables].map(({ use, origin }) => {
    let whole = use;
    while (whole.parent && TRANSPARENT.test(whole.parent.kind)) whole = whole.parent;
    return { use: whole, origin };
  });
}

/** The value of a variable that its function sets once, ahead of `use`, and otherwise only reads. */
export function constantAt(use: CodeNode, dialect: Dialect): string | undefined {
  const { code, text: name } = use;
  const owner = functionOf(use);
  if (!NAME.test(use.kind) || code.file.partial || !code.isSound(owner) || HIDDEN_FLOW.test(owner.text))
    return undefined;
  if (code.file.syntax?.language === 'bash') return undefined;
  const ownCounter = new RegExp(`^for\\s*\\(?((let|const|int|long) ${name}\\b|${name}(, \\w+)? :=)`);
  const isOtherLoop = (node: CodeNode): boolean => !node.contains(use) && ownCounter.test(node.text);
  const mentions = mentionsOf(name, owner).filter((mention) => !ancestorsInFunction(mention).some(isOtherLoop));
  const [first, ...rest] = mentions;
  const isRead = (mention: CodeNode): boolean =>
    mention === use || READER.test(mention.parent?.kind ?? '') || isPrinted(mention);
  if (!first || first === use || !rest.every(isRead) || !isPrivate(name, owner, mentions, dialect)) return undefined;
  // In C++, `>>` and any call can write to what they are given.
  if (
    isPreprocessed(code.file) &&
    (rest.length > 1 || /\bvolatile\b/.test(owner.text) || MACRO_STATEMENT.test(owner.text))
  )
    return undefined;
  const write = code.ofKinds(dialect.kinds.writes).findLast((each) => each.contains(first));
  const assigned = write && declarationOf(write).parent?.contains(use) ? assignmentOf(write, dialect) : undefined;
  return assigned?.name === name ? assigned.value : undefined;
}

function isPrinted(mention: CodeNode): boolean {
  const { parent, text } = mention;
  // C#'s `out n` is an argument too.
  const isArgument =
    parent?.kind === 'argument' ? parent.text === text : /^argument(s|_list)$/.test(parent?.kind ?? '');
  return isArgument && PRINTING.test(statementOf(mention).text);
}

function declarationOf(write: CodeNode): CodeNode {
  let statement = write;
  while (statement.parent && DECLARATION.test(statement.parent.kind)) statement = statement.parent;
  return statement;
}

function assignmentOf(write: CodeNode, dialect: Dialect): { name: string; value: string } | undefined {
  if (write.end - write.start > 200) return undefined;
  const target = write.field('left', 'name', 'pattern');
  if (!target || !/^\$?[A-Za-z]\w*$/.test(target.text)) return undefined;
  const rest = write.code.text.slice(target.end, write.end);
  const value = /^(?:\s*:\s*[^=]+|\s+[*\w][^=]*)?\s*:?=\s*(.+?)(?: as [\w ]+|!)?;?$/s.exec(rest)?.[1];
  if (value !== undefined) return { name: target.text, value: value.replace(/^\([\w*.]+\)\s*\(?(\w+)\)?$/, '$1') };
  const declaration = statementOf(write).text;
  const implied = Object.entries(dialect.certain.defaults).find(([, form]) => expression(form).test(declaration));
  return implied && { name: target.text, value: implied[0] };
}

function nextUse(write: CodeNode, name: string, dialect: Dialect): CodeNode | undefined {
  const { code } = write;
  const block = declarationOf(write).parent;
  if (!block || !BLOCK.test(block.kind) || /^(class_body|declaration_list)$/.test(block.kind)) return undefined;
  const owner = functionOf(write);
  // The markup can set a component's variables, and what depends on them then runs again.
  if (owner === code.root && isComponent(code.file.path)) return undefined;
  const mentions = mentionsOf(name, owner);
  const isOnlyRead = ({ parent }: CodeNode): boolean => /^argument(s|_list)$/.test(parent?.kind ?? '');
  const use = mentions.find((mention) => mention.start >= write.end && !isOnlyRead(mention));
  if (!use || !block.contains(use) || functionOf(use) !== owner || !code.isSeen(write.start, use.end)) return undefined;
  if (!code.file.partial && !code.isSound(block)) return undefined;
  if (mayChangeUnseen(write, use)) return undefined;

  const around = ancestorsInFunction(use).filter((node) => !node.contains(write));
  const isUnordered = (node: CodeNode): boolean =>
    isClosure(node) || [LOOP, CHOICE, OUT_OF_ORDER, CLASS].some((kind) => kind.test(node.kind));
  const isShared = (node: CodeNode): boolean => mentions.some((other) => other !== use && node.contains(other));
  if (around.some((node) => isUnordered(node) && isShared(node))) return undefined;
  // A test that is handed the value may be what keeps the use from running.
  const tests = mentions.filter(({ start }) => start >= write.end && start < use.start);
  if (tests.some((test) => !PRINTING.test(statementOf(test).text))) return undefined;
  if (around.some(isClosure)) return undefined;

  const end = around.findLast(isUnordered)?.end ?? use.start;
  const between = code.text.slice(write.end, Math.max(end, use.start));
  if (HIDDEN_FLOW.test(between)) return undefined;
  const runsOtherCode = /\)|\b(await|yield)\b|<-/.test(between);
  return !runsOtherCode || isPrivate(name, owner, mentions, dialect) ? use : undefined;
}

/** The ways to set a variable that only some languages have, and that do not look like an assignment. */
function mayChangeUnseen(write: CodeNode, use: CodeNode): boolean {
  const { file, text, root } = write.code;
  const between = text.slice(write.end, use.start);
  if (isPreprocessed(file))
    return MACRO_STATEMENT.test(between) || between.includes('#') || between.split(/\W+/).includes(use.text);
  if (file.syntax?.language === 'kotlin') return functionOf(write) === root;
  if (file.syntax?.language !== 'bash') return false;
  // Any command may be a function, which sees its caller's variables.
  const [next] = siblingsAfter(declarationOf(write));
  return !next?.contains(use) || !/^(command|variable_assignment|declaration_command)$/.test(next.kind);
}

function mentionsOf(name: string, owner: CodeNode): CodeNode[] {
  const { code } = owner;
  const found = owner.native.findAll({ rule: { regex: `^${name.replace('$', '\\$')}$`, pattern: '$$ANY' } });
  const isMember = ({ start }: CodeNode): boolean => /[^.]\.$/.test(code.text.slice(Math.max(0, start - 2), start));
  return code.wrapAll(found).filter((node) => NAME.test(node.kind) && !isMember(node));
}

/** A block that is handed to a call, as in Ruby. */
function isClosure({ kind, parent }: CodeNode): boolean {
  return kind === 'do_block' || (kind === 'block' && parent?.kind === 'call');
}

/** Whether no other function can change the variable. */
function isPrivate(name: string, owner: CodeNode, mentions: readonly CodeNode[], dialect: Dialect): boolean {
  if (!FUNCTION.test(owner.kind)) return false;
  const word = name.replace('$', '\\$');
  if (new RegExp(`(\\b(global|nonlocal|static|ref)\\b[^;\\n]*|(?<!&)&(mut )?)${word}\\b`).test(owner.text))
    return false;
  if (mentions.some((node) => functionOf(node) !== owner || ancestorsInFunction(node).some(isClosure))) return false;
  const [first] = mentions;
  const holder = first?.parent?.kind === 'expression_list' ? first.parent.parent : first?.parent;
  return !dialect.certain.declaresLocals || /declarat|var_spec|parameter|pattern/.test(holder?.kind ?? '');
}
