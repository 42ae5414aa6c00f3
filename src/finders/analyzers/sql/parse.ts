import { hasSqlDetails, parse } from 'libpg-query';
import type { Complaint } from '../parsers/parser-check.js';
import { serveParent } from '../serve-parent.js';

// Migration tools cut the file at such comments, so the statement above one needs no semicolon.
const SEPARATOR =
  /^[ \t]*--[ \t]*(;;|changeset\b|migrate:|\+goose\b|\+migrate\b|!(Ups|Downs)\b|\/\/@UNDO|(up|down)\b|-+ create above).*|--> statement-breakpoint/gim;

async function complaintsOf(text: string): Promise<Complaint[]> {
  const sql = text.replace(SEPARATOR, ';').trimEnd();
  try {
    if (sql !== '') await parse(sql);
    return [];
  } catch (error) {
    if (!hasSqlDetails(error)) throw error;
    const above = [...sql].slice(0, error.sqlDetails?.cursorPosition);
    return [{ line: above.filter((each) => each === '\n').length + 1, code: 'syntax', message: error.message }];
  }
}

serveParent(async ({ texts }: { texts: string[] }) => {
  const answers: Complaint[][] = [];
  for (const text of texts) answers.push(await complaintsOf(text));
  return answers;
});
