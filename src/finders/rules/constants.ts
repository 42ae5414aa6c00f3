import type { SourceFile } from '../../code/source-file.js';
import { SCRIPT } from '../../code/syntax/languages.js';
import { nodesOf } from '../../code/syntax/parse.js';
import { wordPattern } from '../../code/words.js';
import { compilerClaims, RULE_KIND } from '../analyzers/javascript/javascript.js';
import type { Check } from '../check.js';

const ASSIGNMENTS = ['assignment_expression', 'augmented_assignment_expression', 'update_expression'];

/** The compiler judges it. It takes a second to start, so it is asked only where the names make it likely. */
export const reassignedConstants: Check = {
  name: 'constants',
  kinds: [RULE_KIND],
  find: async (subject, { signal }) => (await compilerClaims(subject, signal)).filter(({ kind }) => kind === RULE_KIND),
};

/** Whatever the scopes, a name is both declared as a constant or an import and assigned to. */
export function mayAssignConstant({ path, syntax }: SourceFile): boolean {
  if (!syntax || !SCRIPT.test(path)) return false;
  const constants = nodesOf(syntax.root, 'variable_declarator', 'import_clause')
    .filter((node) => /^(const|import)\b/.test(node.parent()?.text() ?? ''))
    .map((node) => (node.field('name') ?? node).text())
    .join(' ');
  return nodesOf(syntax.root, ...ASSIGNMENTS)
    .map((node) => node.field('left') ?? node.field('argument'))
    .some((target) => target?.is('identifier') && wordPattern(target.text()).test(constants));
}
