import type { Code } from '../code.js';
import type { CodeNode } from '../code-node.js';
import { expression } from '../expressions.js';
import { Match } from '../match.js';
import { isPreprocessed, MACRO } from '../preprocessor.js';
import type { Dialect } from '../rule.js';
import { excerptOf } from '../scopes.js';
import { ancestorsInFunction, functionOf, headOf, statementOf, TRY } from '../structure.js';
import { type Known, usesOf } from './values.js';

const ZERO = /^0+(\.0*)?(_?[iu](\d+|size)|[lLnmM])?$/;
const FLOAT = /\b\d+\.\d*(?![\d.]*[mM])|\b\d+[fFdD]\b|\b(float(32|64)?|double|f32|f64|to_f|Double|Float)\b/;
const COUNT = /^\d+$|^len\(|(count|total|size|length|index|id)$/i;

export function zeroDivisions(code: Code, dialect: Dialect): Match[] {
  return usesOf(ZERO, code, dialect).flatMap((known) => {
    const { use, origin } = known;
    const division = use.parent;
    const left = division?.field('left');
    if (!division || !left || division.field('right') !== use) return [];
    const operator = code.text.slice(left.end, use.start).trim();
    if (!/^(\/\/?|%)=?$/.test(operator)) return [];
    const { floatsDivide, percentFormats } = dialect.certain;
    if (percentFormats && operator.startsWith('%') && !COUNT.test(left.text)) return [];
    const zero = origin === use || use.contains(origin) ? use : statementOf(origin);
    return floatsDivide && (isFloat(left) || FLOAT.test(zero.text)) ? [] : matchOf(division, known);
  });
}

export function nullMembers(code: Code, dialect: Dialect): Match[] {
  const { nulls, failsOnNull } = dialect.certain;
  return [...usesOf(expression(nulls), code, dialect), ...missingMembers(code, dialect)].flatMap((known) => {
    const { use } = known;
    const { parent } = use;
    // The value is shown as `§`, with a little of the code on each side.
    const around = `${code.text.slice(Math.max(parent?.start ?? 0, use.start - 1), use.start)}§${code.text.slice(use.end, use.end + 80)}`;
    return parent && expression(failsOnNull).test(around) ? matchOf(parent, known) : [];
  });
}

/** The members of a JavaScript object that was just made empty. */
function missingMembers(code: Code, dialect: Dialect): Known[] {
  if (!expression(dialect.certain.nulls).test('undefined')) return [];
  return usesOf(/^\{\}$/, code, dialect).flatMap(({ use: { parent }, origin }) => {
    const name = parent?.kind === 'member_expression' ? parent.field('property')?.text : undefined;
    return parent && name && !(name in {}) ? { use: parent, origin } : [];
  });
}

function isFloat(operand: CodeNode): boolean {
  if (FLOAT.test(operand.text)) return true;
  if (!/^\w+$/.test(operand.text)) return false;
  const declared = `\\b(float|double|Float|Double) ${operand.text}\\b|\\b${operand.text}(:? (float|f)(32|64)| :?= \\d+\\.\\d)`;
  return new RegExp(declared).test(functionOf(operand).text);
}

function matchOf(node: CodeNode, { use, origin }: Known): Match[] {
  if (isProvoked(node) || (isPreprocessed(node.code.file) && isHarmlessInC(node))) return [];
  const match = new Match(node);
  match.set('VALUE', excerptOf(use));
  match.set('CAUSE', excerptOf(origin));
  return [match];
}

/** Only its type or address is taken, a macro has it, or the function is there to crash. */
function isHarmlessInC(node: CodeNode): boolean {
  const isUnevaluated = ({ kind, text }: CodeNode): boolean =>
    /^(sizeof_expression|decltype)$/.test(kind) ||
    (kind === 'pointer_expression' && text.startsWith('&')) ||
    (kind === 'call_expression' &&
      (MACRO.test(text.split('(')[0] ?? '') || /^\w*(typeof|alignof|_of|_entry)/.test(text)));
  return (
    ancestorsInFunction(node).some(isUnevaluated) ||
    /crash|segv|fault\b|abort|fatal|panic/i.test(headOf(functionOf(node)))
  );
}

/** An error that is raised in order to be caught, alone in its `try`. */
function isProvoked(node: CodeNode): boolean {
  const block = statementOf(node).parent;
  return block?.children.length === 1 && TRY.test(block.parent?.kind ?? '') && statementOf(node).text.length < 24;
}
