import type { CodeNode } from './code-node.js';
import { expression } from './expressions.js';
import type { Dialect, Flow } from './rule.js';
import { MAX_EXCERPT_LENGTH } from './scopes.js';
import { functionOf } from './structure.js';
import { isGuarded, type Taint } from './taint.js';

// The callers of a project's own tooling are its developers.
const TOOLING_PATH = /(^|\/)(scripts?|tools|bin|ci|migrations?|seeds?|playwright|cypress)\//;

/** Whether the taint is one that the flow describes, and reaches the sink unchecked through code that we can see. */
export function reachesUnchecked(taint: Taint, flow: Flow, sink: CodeNode, user: CodeNode, dialect: Dialect): boolean {
  const { code } = sink;
  if (taint.from !== flow.from || !flow.form.includes(taint.form)) return false;
  if (taint.from !== 'request' && TOOLING_PATH.test(code.file.path)) return false;
  if (flow.prefix && !expression(flow.prefix).test(taint.prefix)) return false;
  if (flow.source && !expression(flow.source).test(taint.source)) return false;
  if (!code.isSeen(Math.min(taint.entry.start, sink.start), sink.end)) return false;
  const start = Math.max(functionOf(taint.entry).start, sink.start - MAX_EXCERPT_LENGTH);
  // Without the call that uses the value, whose name may sound like a check: `mark_safe`, `check_output`.
  const before = `${taint.passed}\n${code.text.slice(start, user.start)})\n${sink.text}`;
  return !isGuarded(taint, dialect.guards, before) && !(flow.guard && isGuarded(taint, flow.guard, before));
}
