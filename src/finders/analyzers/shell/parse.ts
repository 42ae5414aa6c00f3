import { LangVariant, ParseError, parse } from 'sh-syntax';
import type { Complaint } from '../parsers/parser-check.js';
import { serveParent } from '../serve-parent.js';
import { shellOf } from './dialect.js';

async function complaintsOf(text: string, variant: LangVariant, code: string): Promise<Complaint[]> {
  try {
    await parse(text, { variant, keepComments: false });
    return [];
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof SyntaxError)) throw error;
    const [, line = 1, message = error.message] = /^(\d+):\d+: (.*)/.exec(error.message) ?? [];
    return [{ line: (error instanceof ParseError && error.Pos?.Line) || Number(line), code, message }];
  }
}

serveParent(async ({ texts }: { texts: string[] }) => {
  const answers: Complaint[][] = [];
  for (const text of texts) {
    const asBash = await complaintsOf(text, LangVariant.LangBash, 'bash');
    const isSh = asBash.length === 0 && shellOf(text.split('\n')) === 'sh';
    answers.push(isSh ? await complaintsOf(text, LangVariant.LangPOSIX, 'sh') : asBash);
  }
  return answers;
});
