import { argumentsOf, type Call, receiverOf } from './calls.js';
import type { CodeNode } from './code-node.js';
import { calleeExpression } from './expressions.js';
import { argumentFor, type Helpers, resultsOf } from './helpers.js';
import type { Dialect } from './rule.js';
import { leaving, narrowed, passedAs, type Taint } from './taint.js';

type Trace = (node: CodeNode | undefined) => Taint[];

// A function that is called all over the file is judged by its first callers.
const MAX_CALLERS = 20;
// Replacing these takes none of the dangerous characters out.
const TIDYING = /^(["'/])([ *+_,-]|\\s)\+?\1g?$/;
const MARKUP = /<[a-z][\w-]*[\s>]/i;
const CLEANER = /saniti|escape|encode|purif|clean|strip|xss|bleach|replace|json|stringify/i;

/** What a call of a function in the same file yields: request data that it reads, and arguments that it passes on. */
export function throughResult(call: Call, helper: CodeNode, trace: Trace): Taint[] {
  return resultsOf(helper).flatMap((result) =>
    trace(result).flatMap((taint): Taint[] => {
      const inner = { ...leaving(taint, result.end), result };
      if (taint.parameter?.owner !== helper) return [{ ...inner, entry: call.node }];
      return trace(argumentFor(call, taint.parameter)).flatMap((outer) => passedAs(outer, inner));
    }),
  );
}

/** The request data that callers in the same file pass for the parameter that the taint comes from. */
export function fromCallers(inner: Taint, helpers: Helpers, trace: Trace): Taint[] {
  const { parameter, entry } = inner;
  if (!parameter) return [];
  return helpers
    .callersOf(parameter.owner)
    .slice(0, MAX_CALLERS)
    .flatMap((call) => {
      const handover = argumentFor(call, parameter);
      return trace(handover)
        .filter(({ from }) => from === 'request')
        .flatMap((outer) => passedAs(leaving(outer, call.node.start, handover?.text), inner))
        .map((taint) => ({ ...taint, entry, handover }));
    });
}

/** What a call that leaves the file passes on. One that we do not know counts as a sanitiser. */
export function throughLibrary(call: Call, dialect: Dialect, trace: Trace): Taint[] {
  const { node, callee } = call;
  const is = (source: string): boolean => calleeExpression(source).test(callee);
  const [receiver, values] = [receiverOf(call), argumentsOf(call)];
  if (callee === 'append') return values.flatMap(trace);
  if (is('replace(All)?') && TIDYING.test(values[0]?.text ?? '')) return trace(receiver);
  if (!is(dialect.carriers)) {
    // Once a value is inside markup, whatever wraps that markup can no longer tell the two apart.
    return CLEANER.test(callee) ? [] : values.flatMap(trace).filter(({ prefix }) => MARKUP.test(prefix));
  }
  // A getter's argument is only a key: looking request data up in our own table is an allow-list.
  if (is('[gG]et\\w*|fetch|dig')) return trace(receiver).flatMap((taint) => narrowed(taint, node.text));
  return [receiver, values[0]]
    .flatMap(trace)
    .map((taint) => (taint.form === 'built' ? taint : { ...taint, form: 'text' }));
}
