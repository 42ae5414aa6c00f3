import type { CodeNode } from './code-node.js';
import { expressionWith } from './expressions.js';
import type { Parameter } from './parameters.js';
import type { Flow } from './rule.js';
import { MAX_EXCERPT_LENGTH } from './scopes.js';
import { functionOf } from './structure.js';

/** One untrusted value that is part of an expression. */
export interface Taint {
  from: Flow['from'];
  form: Flow['form'][number];
  /** Where it is first read. */
  origin: CodeNode;
  /** Where it enters the function that it has got to. */
  entry: CodeNode;
  /** The parameter that the origin names, unless a framework fills it. */
  parameter?: Parameter;
  /** The argument by which it is passed to the function of the sink. */
  handover?: CodeNode;
  /** Where a helper returns it as it came, which is where a check belongs. */
  result?: CodeNode;
  /** The code that it has passed in other functions, any of which may check it. */
  passed: string;
  /** The property that holds it, when it is nested. */
  key?: string;
  /** The part of the origin that is taken: `req.body.name` of `req.body`. */
  source: string;
  prefix: string;
  /** Where it first goes into a longer string. */
  splice?: CodeNode;
  /** Every name that it has gone by, any of which a guard may check. */
  names: string[];
}

/** Whether the code before the sink checks the value under any of its names. */
export function isGuarded(taint: Taint, guards: string, before: string): boolean {
  return [...new Set(taint.names)].some((name) => expressionWith(guards, () => name).test(before));
}

export function entering(origin: CodeNode, from: Taint['from']): Taint {
  return {
    from,
    form: 'raw',
    origin,
    entry: origin,
    source: origin.text,
    prefix: '',
    passed: '',
    names: [origin.text],
  };
}

/** A check of one field says nothing of another, so the names of the whole are dropped. */
export function narrowed(taint: Taint, part: string): Taint[] {
  if (taint.key && !expressionWith('$KEY', () => taint.key).test(part)) return [];
  const whole = { ...taint, key: undefined };
  return [taint.form === 'built' ? whole : { ...whole, form: 'raw', source: part, names: [part] }];
}

/** The value as it leaves its function at the offset. */
export function leaving(taint: Taint, offset: number, last = ''): Taint {
  const start = Math.max(functionOf(taint.entry).start, offset - MAX_EXCERPT_LENGTH);
  const passed = `${taint.passed}\n${taint.entry.code.text.slice(start, offset)})\n${last}`;
  return { ...taint, passed: passed.slice(-MAX_EXCERPT_LENGTH) };
}

/** Joins the path of an argument, `outer`, to the path of the parameter that receives it. */
export function passedAs(outer: Taint, inner: Taint): Taint[] {
  const isPart = inner.parameter?.destructured || inner.source !== inner.origin.text;
  return (isPart ? narrowed(outer, inner.source) : [outer]).map((taint) => ({
    ...taint,
    form: inner.form === 'raw' || taint.form === 'built' ? taint.form : inner.form,
    result: inner.result,
    key: inner.key ?? taint.key,
    prefix: inner.prefix + taint.prefix,
    splice: taint.splice ?? inner.splice,
    names: [...new Set([...taint.names, ...inner.names])],
    passed: (taint.passed + inner.passed).slice(-MAX_EXCERPT_LENGTH),
  }));
}
