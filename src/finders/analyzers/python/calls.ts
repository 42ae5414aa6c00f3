import type { Span } from '../../../code/syntax/outline.js';
import { firstLine, lastLine, type SyntaxNode } from '../../../code/syntax/parse.js';
import { type Anchor, addedIn, removedIn } from '../../anchors.js';
import type { Candidate } from './candidate.js';
import type { Definition, Scene } from './scene.js';
import { definitionsIn, enclosing, holds, isExpected, isTransformed, type Site } from './site.js';
import { isWaived } from './waivers.js';

const PROBLEMS: readonly [RegExp, string][] = [
  [/^Arguments? missing for parameters? (.+)/, 'passes nothing for $1'],
  [/^No parameter named (.+)/, 'passes $1, which is no parameter of it'],
  [/^Expected \d+ more positional.*/, 'passes too few arguments'],
  [/^Expected (\d+) positional (arguments?)$/, 'passes more than the $1 positional $2 that it takes'],
  [/^Parameter (.+) is already assigned/, 'passes $1 twice'],
];
const LINTS =
  'no-value-for-parameter too-many-function-args unexpected-keyword-arg missing-kwoa E1120 E1121 E1123 E1125';

/** Pyright points at the whole call for what is missing, and else at the argument that is too much. */
export function callAt({ node, message, endLine }: Site): SyntaxNode | undefined {
  if (!/missing|more positional/.test(message)) return enclosing(node, 'argument_list')?.parent() ?? undefined;
  const calls = node.ancestors().filter((each) => each.kind() === 'call');
  const starting = calls.filter((call) => call.range().start.index === node.range().start.index);
  const fitting = starting.filter((call) => lastLine(call) === endLine);
  return fitting.length === 1 ? fitting[0] : undefined;
}

async function calleeOf(written: string, site: Site, scene: Scene): Promise<Definition | undefined> {
  const name = /\w+$/.exec(written)?.[0];
  if (!name) return undefined;
  const defined = await scene.subject.lookups.head.definitionOf(written, site.path);
  if (defined) {
    const found = scene.definitionsOf(defined.name).filter(({ module }) => module.path === defined.path);
    // A function may be defined once for each platform, and a method once in each class.
    const isSole = found.length === 1 || (written.includes('.') && !found.some(({ node }) => isTransformed(node)));
    return isSole
      ? found.find(({ node }) => defined.start <= firstLine(node) && firstLine(node) <= defined.end)
      : undefined;
  }
  if (!written.includes('.')) return undefined;
  // The value may be of another class than Pyright inferred, so the method must be the only one of its name.
  const namesakes = (await scene.holdersOf(name))?.flatMap((module) => definitionsIn(module, name));
  return namesakes?.length === 1 ? scene.definitionsOf(name)[0] : undefined;
}

/** What says which arguments it takes: a function, a constructor, or the fields of a data class. */
function signatureOf(callee: Definition, scene: Scene): Definition | undefined {
  if (callee.node.kind() === 'function_definition') return isTransformed(callee.node) ? undefined : callee;
  for (const { module, node } of scene.lineageOf(callee) ?? []) {
    const init = definitionsIn(module, '__init__').find((each) => holds(node, each));
    if (init) return isTransformed(init) ? undefined : { module, node: init };
    if (/^@.*dataclass/m.test(node.prev()?.text() ?? '') || /^class \w+\(.*NamedTuple\)/.test(node.text()))
      // The fields of a base class may be out of sight.
      return /^class \w+(\(.*NamedTuple\))?:/.test(node.text()) ? { module, node } : undefined;
  }
  return undefined;
}

function editOf(path: string, { start, end }: Span, scene: Scene): Anchor | undefined {
  const file = scene.changed(path);
  return addedIn(file, { start, end }) ?? removedIn(file, /\S/, { start: start + 1, end });
}

export async function unfitCall(site: Site, scene: Scene): Promise<Candidate | undefined> {
  const [pattern, wording = ''] = PROBLEMS.find(([each]) => each.test(site.message)) ?? [];
  const call = pattern && callAt(site);
  if (!pattern || !call || isExpected(call, 'TypeError')) return undefined;
  const span = { start: firstLine(call), end: lastLine(call) };
  const isSpread = (call.field('arguments')?.children() ?? []).some((each) => each.text().startsWith('*'));
  if (isSpread || isWaived({ ...site, line: span.start, endLine: span.end }, LINTS)) return undefined;
  const callee = await calleeOf(call.field('function')?.text() ?? '', site, scene);
  const signature = callee && signatureOf(callee, scene);
  if (!callee || !signature) return undefined;

  const { module, node } = signature;
  const parameters = node.field('parameters');
  const header = { start: firstLine(node), end: parameters ? lastLine(parameters) : lastLine(node) + 1 };
  const atCall = editOf(site.path, { ...span, start: site.line }, scene) ?? editOf(site.path, span, scene);
  const anchor = atCall ?? editOf(module.path, header, scene);
  if (!anchor) return undefined;
  const name = callee.node.field('name')?.text();
  const problem = site.message.replace(pattern, wording).replaceAll('"', '`');
  const claim = {
    ...anchor,
    kind: 'unfit-call',
    severity: 'major' as const,
    title: atCall ? `The call does not fit \`${name}\`` : `A call no longer fits \`${name}\``,
    explanation: `${atCall ? 'This call' : 'An unchanged call'} of \`${name}\` ${problem}, so it raises \`TypeError\`.`,
    advice: atCall ? 'Pass what the definition takes.' : 'Update the call, or keep the old parameters working.',
    evidence: atCall ? [{ path: module.path, line: header.start }] : [],
  };
  return { site, cause: `${module.path} ${header.start}`, claim };
}
