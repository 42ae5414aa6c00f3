import type { SourceFile } from '../../../code/source-file.js';
import type { Check } from '../../check.js';
import { type Complaint, type Parser, parserCheck } from '../parsers/parser-check.js';
import { postgresPeers } from './dialect.js';

// What a migration tool or psql fills in or acts on before the server sees it.
const PLACEHOLDER =
  /[$#]\{|\{\{|\{\w*\}|(?<![:\w]):['"]?[a-z_]|%[(sIL]|@\w|\?|\$\w+\$?\.|\$\(|<\w+>|\\[a-z.]|^\s*(GO|\/)\s*$/i;
const NOT_PLAIN_SQL = /\bfrom\s+stdin\b|endDelimiter|\bdbms:|^\s*delimiter\s|noqa:\s*disable=(all|PRS)/im;
const WAIVER = /--\s*noqa(\s*$|:.*\bPRS\b)/;

function word({ line, message }: Complaint, { lines }: SourceFile): ReturnType<Parser['word']> {
  const text = lines[line - 1] ?? '';
  if (PLACEHOLDER.test(text) || WAIVER.test(text) || NOT_PLAIN_SQL.test(lines.join('\n'))) return undefined;
  if (!/^(syntax error|unterminated)/.test(message)) return undefined;
  // An open quote makes the rest of the file part of the message.
  const error = message
    .replace(/^(unterminated.*?) at or near.*/s, '$1')
    .replace(/[`\s]+/g, ' ')
    .slice(0, 100);
  return {
    kind: 'sql-syntax',
    severity: 'major',
    title: 'PostgreSQL refuses this migration',
    explanation: `The migration fails at line ${line} with \`${error}\`, and those after it do not run.`,
    advice: 'Correct the statement. The slip is at that word or just before it.',
  };
}

export const sql: Check = parserCheck({
  name: 'PostgreSQL parser',
  kinds: ['sql-syntax'],
  entry: new URL('./parse.js', import.meta.url),
  peersOf: postgresPeers,
  word,
});
