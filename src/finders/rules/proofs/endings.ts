import { argumentsOf, readCall } from '../calls.js';
import type { CodeNode } from '../code-node.js';
import { expression } from '../expressions.js';
import { isPreprocessed, MACRO_STATEMENT } from '../preprocessor.js';
import type { Dialect } from '../rule.js';
import { BLOCK, functionOf, headOf, LOOP } from '../structure.js';
import { constantAt } from './values.js';

/** Why control never gets past a statement. */
export interface Ending {
  how: 'jumps' | 'throws' | 'exits' | 'loops';
  /** The statement that does it, then the conditions that fail to guard it. */
  causes: CodeNode[];
}

const JUMP = /^((return|break|continue)(_statement|_expression)?|next)$/;
const THROW = /^(throw|raise)_(statement|expression)$/;
const CONDITIONAL = /^(if(_statement|_expression|_modifier)?|elif_clause|elsif|else_if_clause)$/;
const ELSE = /^(else|else_clause)$/;
const PASSAGE = /^(expression_statement|(synchronized|lock|using)_statement|unsafe_block|control_structure_body)$/;
// Any other context manager may swallow an exception.
const PLAIN_CONTEXT = /^(async )?with (open\(|[\w.]*(lock|atomic|session|connect|cursor|begin))/i;
const ALWAYS =
  /^(true|:|[1-9]\d*|!false|!0|not false|(\w+) ?===? ?\2|1 ?(>|!==?) ?0|1 ?< ?2|2 ?> ?1|true (\|\||or) .*)$/is;
const WAY_OUT = /\b(break|return|goto|yield|throw|raise)\b|\?\s*[;.)]|\bcontinue \S/;
const IDLE_STATEMENT = /^((sleep|puts|print|p)\b[ (]*([\d.]*|"[^"#]*"|'[^']*')\)?|\w+ \+= \d+)$/;
const IDLE_CALL = /[\w.:]*\b(sleep|print\w*|puts|log|delay|write(line)?|for|while|loop)!?\s*\(/gi;

export function endingOf(node: CodeNode, dialect: Dialect): Ending | undefined {
  const { kind } = node;
  if (isPreprocessed(node.code.file) && hasLabel(node)) return undefined;
  // In shell, a command with `&` behind it runs in a process of its own.
  if (node.code.file.syntax?.language === 'bash' && node.native.next()?.kind() === '&') return undefined;
  if (kind === 'jump_expression') return { how: /^throw\b/.test(node.text) ? 'throws' : 'jumps', causes: [node] };
  if (JUMP.test(kind) || (kind === 'command' && /^(return|break|continue)( |$)/.test(node.text)))
    return { how: 'jumps', causes: [node] };
  if (THROW.test(kind)) return { how: 'throws', causes: [node] };
  if (kind === 'exit_statement') return { how: 'exits', causes: [node] };
  if (CONDITIONAL.test(kind)) return endingOfBranches(node, dialect);
  if (isEndless(node, dialect)) return { how: 'loops', causes: [node] };
  const hasHandlers = node.children.some((child) => /^(catch|except|rescue)/.test(child.kind));
  if (hasHandlers) return undefined;
  if (BLOCK.test(kind) || ELSE.test(kind)) return firstEnding(node.children, dialect);
  if (PASSAGE.test(kind) || kind === 'try_statement' || PLAIN_CONTEXT.test(node.text)) {
    const inner = node.field('body') ?? node.children.at(-1);
    return inner && endingOf(inner, dialect);
  }
  const spelling = spellingOf(node, dialect);
  const how = (['throws', 'exits'] as const).find((each) => expression(`^(?:${dialect.certain[each]})`).test(spelling));
  return how && !isRedefined(spelling, node) ? { how, causes: [node] } : undefined;
}

/** Control can arrive in the middle of such a C statement. */
export function hasLabel({ native }: CodeNode): boolean {
  return native.find({ rule: { kind: 'labeled_statement' } }) !== null;
}

/** A loop that calls nothing which could end it by an exception. */
export function isIdle({ text, code }: CodeNode): boolean {
  if (code.file.syntax?.language === 'bash') return /^while \S+\s+do(\s+(:|true|sleep [\d.]+);?)+\s+done$/.test(text);
  return !/\w[(!]|\w\.[a-z]|<-|\bawait\b/.test(text.replace(IDLE_CALL, ''));
}

/** Whether the build may leave the statement out. */
export function isOptional(previous: CodeNode | undefined): boolean {
  return previous?.kind === 'attribute_item';
}

function firstEnding(statements: readonly CodeNode[], dialect: Dialect): Ending | undefined {
  for (const [index, statement] of statements.entries()) {
    const ending = isOptional(statements[index - 1]) ? undefined : endingOf(statement, dialect);
    if (ending) return ending;
    // An earlier way out means that the block does not always end in the same way.
    if (WAY_OUT.test(statement.text)) return undefined;
  }
  return undefined;
}

function endingOfBranches(node: CodeNode, dialect: Dialect): Ending | undefined {
  const [condition, body] = [node.field('condition'), node.field('consequence', 'body')];
  const first = condition && body && endingOf(body, dialect);
  if (!first) return undefined;
  // A flag ahead of a `return` is a way to switch a feature off.
  if (isAlways(condition) || (first.how !== 'jumps' && isAlwaysByValue(condition, dialect)))
    return { ...first, causes: [...first.causes, condition] };
  const alternative = node.field('alternative');
  const other = alternative && endingOf(alternative, dialect);
  // Where an `elif` stands beside its `else`, a constant condition is the only way for it to end.
  return other && { how: 'jumps', causes: [...first.causes, ...other.causes] };
}

function isAlways({ text }: CodeNode): boolean {
  const bare = text.replace(/^\((.*)\)$/s, '$1').trim();
  // `x == x` is false for NaN.
  return ALWAYS.test(bare) && !/^(?!true)[a-z_]\w* ?=/i.test(bare);
}

/** A flag, or a comparison with a number, whose variable never changes. */
function isAlwaysByValue(condition: CodeNode, dialect: Dialect): boolean {
  const test = condition.text.startsWith('(') && condition.children.length === 1 ? condition.children[0] : condition;
  const form = test && /^\$?\w+(?: *(<=?|>=?|!==?) *(-?\d+))?$/.exec(test.text);
  if (!form) return false;
  const [, operator, bound] = form;
  const value = constantAt((operator ? test.children[0] : undefined) ?? test, dialect) ?? '';
  if (!operator) return /^true$/i.test(value);
  if (!/^-?\d+$/.test(value)) return false;
  const excess = Number(value) - Number(bound);
  if (operator.startsWith('!')) return excess !== 0;
  return excess === 0 ? operator.endsWith('=') : excess < 0 === operator.startsWith('<');
}

function isEndless(node: CodeNode, dialect: Dialect): boolean {
  if (/^select\s*\{\s*\}$/.test(node.text)) return true;
  const isLoopCall = node.kind === 'call' && /^loop\s*(do\b|\{)/.test(node.text);
  if (!isLoopCall && !LOOP.test(node.kind)) return false;
  const isGoWhile = node.kind === 'for_statement' && /^for [^;{(\n]+ \{/.test(node.text) && !node.field('left');
  const condition = isGoWhile ? node.children[0] : node.field('condition');
  const isOpen = /^(for\s*(true\s*)?\{|for\s*\([^;]*;\s*;|loop\b)/.test(node.text);
  if (!isOpen && !(condition && (isAlways(condition) || isAlwaysByValue(condition, dialect)))) return false;
  const { throws, exits } = dialect.certain;
  if (WAY_OUT.test(node.text) || expression(`\\b(?:${throws}|${exits}|exit|die)`).test(node.text)) return false;
  if (isPreprocessed(node.code.file) && MACRO_STATEMENT.test(node.text)) return false;
  // Ruby's `loop` also ends when an enumerator or a queue runs out, and a Rust macro can hide a `break`.
  if (isLoopCall)
    return (node.field('block')?.field('body')?.children ?? []).every(({ text }) => IDLE_STATEMENT.test(text));
  return !/\b(?!e?print)\w+!\s*[({[]/.test(node.text);
}

/** A call as `name(first argument)`, however it is written. Other statements are left as they are. */
function spellingOf(node: CodeNode, dialect: Dialect): string {
  if (/^(identifier|name)$/.test(node.kind)) return `${node.text}()`;
  if (/^(assert_statement|try_expression|command)$/.test(node.kind)) return node.text;
  if (!dialect.kinds.calls.includes(node.kind)) return '';
  const call = readCall(node);
  return /^([\w.:!\\]|\(\))+$/.test(call.callee) ? `${call.callee}(${argumentsOf(call)[0]?.text ?? ''})` : '';
}

/** Whether a bare name such as `exit` is the file's own function, parameter or variable. */
function isRedefined(spelling: string, node: CodeNode): boolean {
  const { code } = node;
  const name = /^\w+(?=\()/.exec(spelling)?.[0];
  if (name && isPreprocessed(code.file)) {
    // A method may inherit an `abort` from a header that we do not see, and in Qt an `exit`.
    const owner = functionOf(node);
    const isMethod = owner.parent?.kind === 'field_declaration_list' || /::~?\w+\s*\(/.test(headOf(owner));
    if (isMethod && (name === 'abort' || /\bQ[A-Z]\w+/.test(code.text))) return true;
    return new RegExp(`(\\b(void|int|bool)|#\\s*define) (\\w+::)*${name}\\b`).test(code.text);
  }
  const own = `\\b(def|fun|func|function|fn|event) (self\\.|:)?${name}\\b|(?<![$.])\\b${name}\\s*:?=[^=]|\\bdef .*[(, ]${name}[,)]`;
  return name !== undefined && new RegExp(own).test(code.text);
}
