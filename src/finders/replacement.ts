import { MASK } from '../code/secret-scan.js';
import type { SourceFile } from '../code/source-file.js';
import { countSyntaxErrors, parseAs } from '../code/syntax/parse.js';
import type { Claim } from './finding.js';

type Edit = Pick<Claim, 'line' | 'replacement'>;

/** True also where there is no grammar to judge by, and for a file that was no less broken before. */
export function stillParses({ path, syntax, lines }: SourceFile, { line, replacement }: Edit): boolean {
  if (!syntax || !replacement) return true;
  const edited = lines.toSpliced(line - 1, replacement.extraLines + 1, ...replacement.lines);
  return countSyntaxErrors(parseAs(syntax.language, path, edited).root) <= countSyntaxErrors(syntax.root);
}

/** Whether a fix can be applied unread: it is a real edit, of text that we know exactly, and breaks no syntax. */
export function isSafeToApply(file: SourceFile, { line, replacement }: Edit): boolean {
  if (!replacement || !file.syntax || file.partial) return false;
  const original = file.lines.slice(line - 1, line + replacement.extraLines);
  if (original.length !== replacement.extraLines + 1 || original.join('\n') === replacement.lines.join('\n'))
    return false;
  // A masked secret, or a byte that could not be decoded, would be written into the file as we see it.
  if ([...original, ...replacement.lines].some((text) => text.includes(MASK) || /[\uFFFD\r\n]/.test(text)))
    return false;
  return stillParses(file, { line, replacement });
}
