import { z } from 'zod';
import { SEVERITIES } from '../team/severity.js';
import { basisSchema } from './basis.js';

/** What a finder says of a line. */
export const claimSchema = z.object({
  /** In the new file, from 1. */
  line: z.int(),
  /** For a defect that is a deletion: which of the lines removed right above `line` it is about, from 0. */
  removedIndex: z.int().optional(),
  severity: z.enum(SEVERITIES),
  /** The rule or sort of defect. Unlike the wording, it is the same on every run. */
  kind: z.string(),
  title: z.string(),
  /** What breaks, and when. */
  explanation: z.string(),
  /** The fix, in words. */
  advice: z.string(),
  /** The fix as code: what to put in place of `line` and the `extraLines` after it, indentation included. */
  replacement: z.object({ lines: z.array(z.string()), extraLines: z.int() }).optional(),
  /** Other places that show it, as they are at the head. By `code`, a hash of the line, a remembered one is found again. */
  evidence: z.array(z.object({ path: z.string(), line: z.int(), code: z.string().optional() })).optional(),
  basis: basisSchema.optional(),
  /** The finder that made it, where its own rode along. */
  via: z.string().optional(),
});

export type Claim = z.infer<typeof claimSchema>;

export interface Finding extends Omit<Claim, 'removedIndex'> {
  path: string;
  /** For a defect that is a deletion, the removed line's number in the old file. */
  oldLine?: number;
  /** The line's text, with secrets masked. */
  code: string;
  finder: string;
  /** Other finders that objected to the same line. */
  alsoBy: string[];
}

/** The other places that show a finding, as a sentence. Empty where there are none. */
export function evidenceText({ evidence = [] }: Finding): string {
  return evidence.length > 0 ? `See: ${evidence.map(({ path, line }) => `${path}:${line}`).join(', ')}` : '';
}
