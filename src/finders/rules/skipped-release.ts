import type { CodeNode } from './code-node.js';
import { BLOCK, BRANCH, FUNCTION, functionOf, headOf, LOOP, siblingsAfter, statementOf, TRY } from './structure.js';

const EXIT = /^(return|throw|raise)(_statement|_expression)?$/;
const NEXT_ROUND = /^continue;?$/;
const FAILURE_CHECK = /\berr\w* != nil|^if\s*\(?(!|not )|=\s*(null|nil)\b|is None/;

/** The first `return`, `throw` or `continue` between an acquisition and its release that does not itself release. */
export function findExitSkipping(
  acquisition: CodeNode,
  release: RegExp,
  handle: string | undefined,
): CodeNode | undefined {
  if (!acquisition.code.isSound(functionOf(acquisition))) return undefined;
  const following = siblingsAfter(statementOf(acquisition));
  const last = following.findLastIndex(({ text }) => release.test(text));
  const [first] = following;
  // There is nothing to release when the acquisition itself has failed.
  const check = first && BRANCH.test(first.kind) ? headOf(first) : '';
  const result = /(\w+) = /.exec(statementOf(acquisition).text)?.[1];
  const skipped = (handle || (result && check.includes(result))) && FAILURE_CHECK.test(check) ? 1 : 0;
  const exit = last < 0 ? undefined : firstExit(following.slice(skipped, last + 1), release, false);
  // A `continue` carries no value, so its block is where the handle would be passed on.
  const leaving = exit && NEXT_ROUND.test(exit.text) ? exit.parent : exit;
  const handsOver = handle && leaving?.text.split(/[\s,;()]+/).includes(handle);
  return handsOver ? undefined : exit;
}

function firstExit(statements: readonly CodeNode[], release: RegExp, inInnerLoop: boolean): CodeNode | undefined {
  for (const node of statements) {
    if (FUNCTION.test(node.kind)) continue;
    const releases = release.test(node.text);
    if (EXIT.test(node.kind)) return releases ? undefined : node;
    if (!inInnerLoop && NEXT_ROUND.test(node.text) && node.kind === 'continue_statement') return node;
    const forks =
      BLOCK.test(node.kind) ||
      /^(if|else|elif|for|while|switch|select|try|catch|except)|_(switch|for)_/.test(node.kind);
    if (releases && (!forks || (TRY.test(node.kind) && release.test(node.children.at(-1)?.text ?? ''))))
      return undefined;
    if (BRANCH.test(node.kind) && release.test(headOf(node))) return undefined;
    const exit = firstExit(node.children, release, inInnerLoop || LOOP.test(node.kind));
    if (exit) return exit;
  }
  return undefined;
}
