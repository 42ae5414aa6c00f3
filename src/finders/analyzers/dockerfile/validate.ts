import { ValidationCode, validate } from 'dockerfile-utils';
import type { Complaint } from '../parsers/parser-check.js';
import { serveParent } from '../serve-parent.js';

function complaintsOf(text: string): Complaint[] {
  return validate(text)
    .map(({ range, code, message }) => ({
      line: range.start.line + 1,
      code: ValidationCode[Number(code)] ?? '',
      message: String(message),
    }))
    .sort((a, b) => a.line - b.line);
}

serveParent(({ texts }: { texts: string[] }) => texts.map(complaintsOf));
