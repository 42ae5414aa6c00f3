import type { SourceFile } from '../../../code/source-file.js';
import { firstLine, lastLine, type SyntaxNode } from '../../../code/syntax/parse.js';
import type { Slip } from './slip.js';

/** Python's grammar here takes any indentation, so a tree without errors is checked for what Python refuses. */
export function badIndentation({ lines, added, removed }: SourceFile, root: SyntaxNode): Slip[] {
  const indentOf = (node: SyntaxNode): string | undefined => {
    const { line, column } = node.range().start;
    const lead = (lines[line] ?? '').slice(0, column).replace(/^.*[\f\uFEFF]/, '');
    return lead.trim() === '' && !lines[line - 1]?.endsWith('\\') ? lead : undefined;
  };
  return [root, ...root.findAll({ rule: { kind: 'block' } })].flatMap((block): Slip[] => {
    const statements = block
      .namedChildren()
      .filter((node) => !/^(comment|line_continuation)$/.test(String(node.kind())));
    if (statements.length === 0 && block !== root) {
      const head = firstLine(block.parent() ?? block);
      const what = `The block that line ${head} opens has no indented statement.`;
      const line = [head, head + 1].find((each) => added.has(each));
      return [
        line || !removed.has(head + 1) ? { line: line ?? head, what } : { line: head + 1, removedIndex: 0, what },
      ];
    }
    const placed = statements.flatMap((node) => {
      const indent = indentOf(node);
      return indent === undefined ? [] : { line: firstLine(node), indent };
    });
    const usual = block === root ? '' : (placed.find(({ line }) => !added.has(line)) ?? placed[0])?.indent;
    const index = placed.findIndex(({ indent }) => indent !== usual);
    const odd = placed[index];
    if (!odd) return [];
    // A line that is indented too little ends its block, and leaves the next one standing out.
    const line = [odd.line, placed[index - 1]?.line ?? 0].find((each) => added.has(each)) ?? odd.line;
    const what = `Line ${odd.line} is not indented like the other statements of its block.`;
    return [added.has(line) || !removed.has(line) ? { line, what } : { line, removedIndex: 0, what }];
  });
}

/** The grammar also reads on into the next line when nothing follows an `=`. */
export function missingValues({ lines }: SourceFile, root: SyntaxNode): Slip[] {
  return root.findAll({ rule: { any: [{ kind: 'assignment' }, { kind: 'augmented_assignment' }] } }).flatMap((node) => {
    const [line, value] = [firstLine(node), node.field('right')];
    const isOpen = /^[^#([{]*=\s*$/.test(lines[line - 1] ?? '') && value !== null && firstLine(value) > line;
    return isOpen ? [{ line, what: 'Nothing follows the `=`.' }] : [];
  });
}

/** It also takes `retrun rows` for two statements, with a line break between them that no node shows. */
export function countRunOnStatements(root: SyntaxNode): number {
  return [root, ...root.findAll({ rule: { kind: 'block' } })].flatMap((block) => {
    const parts = block.children();
    return parts.filter((part, index) => {
      const previous = parts[index - 1];
      const isOnItsLine = previous !== undefined && lastLine(previous) === firstLine(part);
      return isOnItsLine && previous.kind() === 'expression_statement' && String(part.kind()).endsWith('_statement');
    });
  }).length;
}
