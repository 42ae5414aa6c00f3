import type { CodeNode } from './code-node.js';
import { expressionWith } from './expressions.js';
import type { Flow } from './rule.js';

/** One untrusted value that is part of an expression. */
export interface Taint {
  from: Flow['from'];
  form: Flow['form'][number];
  /** Where it enters the function. */
  origin: CodeNode;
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
  return { from, form: 'raw', origin, source: origin.text, prefix: '', names: [origin.text] };
}

/** A check of one field says nothing of another, so the names of the whole are dropped. */
export function narrowed(taint: Taint, part: string): Taint {
  return taint.form === 'built' ? taint : { ...taint, form: 'raw', source: part, names: [part] };
}
