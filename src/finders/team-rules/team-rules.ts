import { inlineCode, opening } from '../../code/quotes.js';
import type { SourceFile } from '../../code/source-file.js';
import { squeeze } from '../../code/syntax/lexemes.js';
import { firstLine, lastLine, type SyntaxNode } from '../../code/syntax/parse.js';
import { range } from '../../code/units/unit.js';
import { scopeMatcher } from '../../team/globs.js';
import { kindOfRule } from '../../team/kinds.js';
import { HOLE, searchFor } from '../../team/patterns.js';
import { TEAM_FILE, type TeamRule } from '../../team/schema.js';
import type { Claim, Finder, Piece } from '../finder.js';
import { filePieces } from '../pieces.js';

/** The project's own syntax rules. */
export const teamRules: Finder = {
  name: 'team-rules',
  usesModel: false,
  traits: { standsAlone: true, hasExactKinds: true },
  async plan({ files, team }): Promise<Piece[] | undefined> {
    const checks = team.rules.map(checkFor);
    return checks.length > 0 ? filePieces(files, (file) => checks.flatMap((check) => check(file))) : undefined;
  },
};

function checkFor(rule: TeamRule): (file: SourceFile) => Claim[] {
  const isInPaths = scopeMatcher(rule.paths);
  const search = searchFor(rule);
  return (file) => {
    if (!file.syntax || !isInPaths(file.path)) return [];
    const { language, root } = file.syntax;
    const pattern = search(language);
    return pattern ? root.findAll(pattern).flatMap((match) => claimOf(rule, match, file) ?? []) : [];
  };
}

function claimOf(rule: TeamRule, match: SyntaxNode, file: SourceFile): Claim | undefined {
  const line = firstLine(match);
  // An edit inside a long match, or a line that only moved, did not bring the match in.
  if (!file.added.has(line) || file.removedCode.has(squeeze(file.lines[line - 1] ?? ''))) return undefined;
  const fixed = rule.fix?.trim().replace(HOLE, (hole) => textOfHole(match, hole));
  return {
    line,
    severity: rule.severity,
    kind: kindOfRule(rule),
    title: `Team rule: ${rule.id ?? opening(rule.message)}`,
    explanation: `This matches ${inlineCode(rule.pattern)}, of which \`${rule.source ?? TEAM_FILE}\` says: "${rule.message}"`,
    advice: fixed === undefined ? 'Follow the rule.' : fixed === '' ? 'Remove it.' : `Write ${inlineCode(fixed)}.`,
    replacement: fixed === undefined ? undefined : replacementOf(match, fixed, file),
  };
}

function textOfHole(match: SyntaxNode, hole: string): string {
  const name = hole.replace(/^\$+/, '');
  if (!hole.startsWith('$$$')) return match.getMatch(name)?.text() ?? '';
  const nodes = match.getMultipleMatches(name);
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (!first || !last) return '';
  const start = match.range().start.index;
  return match.text().slice(first.range().start.index - start, last.range().end.index - start);
}

function replacementOf(match: SyntaxNode, fixed: string, { lines }: SourceFile): Claim['replacement'] {
  const [first, last] = [firstLine(match), lastLine(match)];
  const original = range(first, last)
    .map((line) => lines[line - 1])
    .join('\n');
  const start = original.indexOf(match.text(), match.range().start.column);
  if (start < 0) return undefined;
  const edited = original.slice(0, start) + fixed + original.slice(start + match.text().length);
  return { lines: /^\s*;?\s*$/.test(edited) ? [] : edited.split('\n'), extraLines: last - first };
}
