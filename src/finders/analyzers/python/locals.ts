import { firstLine, lastLine, type SyntaxNode } from '../../../code/syntax/parse.js';
import { addedIn, removedIn } from '../../anchors.js';
import type { Candidate } from './candidate.js';
import type { Scene } from './scene.js';
import { enclosing, holds, isExpected, type Site } from './site.js';
import { isWaived } from './waivers.js';

const LINTS = 'possibly-used-before-assignment used-before-assignment E0606 E0601';
const CONDITIONAL =
  /^(block|conditional_expression|boolean_operator|lambda|\w+_comprehension|generator_expression|elif_clause)$/;
const LEAVES =
  /\b(return|raise|continue|break|assert\w*)\b|(exit|fail|abort|die|fatal|skip|raise|throw|usage)\w*\(|parser\.error\(/i;

/** The local that is read: the node itself, or what it is a member of. */
export function localAt({ node, rule }: Site): SyntaxNode | undefined {
  const read = rule === 'reportOptionalMemberAccess' ? node.parent()?.field('object') : node;
  const isWhole = rule !== 'reportOptionalSubscript' || node.parent()?.kind() === 'subscript';
  return isWhole && read?.kind() === 'identifier' ? read : undefined;
}

/** Pyright does not know which conditions go together, so the path must be plain: one `if` or `try`, then the read. */
function skippingStatement(read: SyntaxNode, startsAsNone: boolean): SyntaxNode | undefined {
  const scope = enclosing(read, 'function_definition');
  const [block, ...path] = [read, ...read.ancestors()]
    .slice(0, read.ancestors().findIndex((each) => CONDITIONAL.test(String(each.kind()))) + 2)
    .reverse();
  const isInLoop = read.ancestors().some((each) => /^(for|while)_statement$/.test(String(each.kind())));
  if (!scope || block?.kind() !== 'block' || !path[0] || isInLoop) return undefined;

  const word = new RegExp(String.raw`(?<![\w.])${read.text()}\b`);
  const earlier = block.children().filter((each) => each.kind() !== 'comment' && lastLine(each) < firstLine(read));
  const mentions = earlier.filter((each) => word.test(each.text()));
  if (startsAsNone && !/^\w+\s*(:[^=]+)?=\s*None$/.test(mentions.shift()?.text() ?? '')) return undefined;
  const [branching] = mentions;
  if (!branching || mentions.length > 1) return undefined;
  const between = earlier.filter((each) => firstLine(each) > lastLine(branching));
  const clauses = branching.children().filter((each) => /^(except|else|elif)_clause$/.test(String(each.kind())));
  if ([...between, ...clauses].some((each) => LEAVES.test(each.text()))) return undefined;
  const setter = branching.children().find((each) => each.kind() === 'block');
  const sets = new RegExp(String.raw`^(\w+, )*${read.text()}(, \w+)* = `);
  if (!setter?.children().some((each) => sets.test(each.text()))) return undefined;
  if (branching.kind() === 'try_statement')
    return clauses.some((each) => word.test(each.text())) ? undefined : branching;
  // A chain may cover every value that occurs, and an outer test may imply this one.
  const isOutermost = holds(block, scope.field('body') ?? scope);
  return branching.kind() === 'if_statement' && clauses.length === 0 && isOutermost ? branching : undefined;
}

export function unsetLocal(site: Site, scene: Scene): Candidate | undefined {
  const isNone = site.rule.startsWith('reportOptional');
  const read = localAt(site);
  const branching = read && skippingStatement(read, isNone);
  const errors = isNone ? 'AttributeError|TypeError' : 'NameError|UnboundLocalError';
  if (!read || !branching || isExpected(read, errors) || isWaived(site, LINTS)) return undefined;
  if (isExpected(branching.child(1) ?? branching, errors)) return undefined;

  const [file, name, start] = [scene.changed(site.path), read.text(), firstLine(branching)];
  const anchor =
    addedIn(file, { start: site.line, end: site.line }) ??
    addedIn(file, { start, end: start }) ??
    removedIn(file, new RegExp(String.raw`^\s*${name} = `), { start: start - 3, end: site.line });
  if (!anchor) return undefined;
  const when =
    branching.kind() === 'if_statement' ? 'the `if` that sets it is skipped' : 'the `try` fails before setting it';
  const error = isNone ? (site.rule.endsWith('Subscript') ? 'TypeError' : 'AttributeError') : 'UnboundLocalError';
  const claim = {
    ...anchor,
    kind: isNone ? 'none-on-a-path' : 'unset-on-a-path',
    severity: 'major' as const,
    title: `\`${name}\` can ${isNone ? 'still be `None`' : 'be unset'} where it is read`,
    explanation: `When ${when}, the function goes on and reads \`${name}\` all the same, which raises \`${error}\`.`,
    advice: 'Give it a value on that path too, or leave the function there.',
    evidence: anchor.line === start ? [] : [{ path: site.path, line: start }],
  };
  return { site, cause: `${site.path} ${start} ${name}`, claim };
}
