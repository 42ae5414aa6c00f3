import { z } from 'zod';

/** What either analyzer says. Lines count from 1, and columns from 0. */
export const diagnosticSchema = z.object({
  path: z.string(),
  line: z.int(),
  column: z.int(),
  endLine: z.int(),
  rule: z.string(),
  message: z.string(),
  /** A fix that stays inside the line. */
  edit: z.object({ from: z.int(), to: z.int(), text: z.string() }).optional(),
});

export type Diagnostic = z.infer<typeof diagnosticSchema>;

export function isPython(path: string): boolean {
  return path.endsWith('.py');
}
