import { z } from 'zod';

export const KINDS = [
  'undefined-name',
  'missing-export',
  'missing-member',
  'possibly-null',
  'used-before-definition',
  'constant-reassigned',
  'call-mismatch',
  'duplicate-declaration',
  'duplicate-key',
  'await-outside-async',
] as const;

/** What the child found at one name. It passes on names and places, and no other text of the project. */
export const problemSchema = z.object({
  kind: z.enum(KINDS),
  name: z.string().regex(/^[#\p{ID_Continue}$-]+$/u),
  path: z.string(),
  line: z.int(),
  /** From 0. */
  column: z.int(),
  /** The declaration that it is at odds with: a module, a class, a signature or a variable. */
  home: z.object({ path: z.string(), line: z.int(), end: z.int() }).optional(),
  /** What several problems in a file share, if not their name. */
  cause: z.string().optional(),
  /** The class that lacks a member. */
  owner: z.string().optional(),
  /** Where the name was looked for, if not in the scopes of a script. */
  within: z.enum(['template', 'component']).optional(),
  /** A name in reach that is spelt nearly the same, or the same with `this.` before it. */
  meant: z.string().optional(),
  /** As the `google` of `google.maps`: a script tag may bring it. */
  looksGlobal: z.boolean().optional(),
  counts: z.object({ expected: z.string(), given: z.string() }).optional(),
});

export type Problem = z.infer<typeof problemSchema>;

export interface ProgramFile {
  path: string;
  text: string;
  /** A component's text with all but its scripts blanked. */
  script?: { text: string; isTyped: boolean };
  /** By specifier, the file of the program that it means. */
  imports: Record<string, string>;
  /** The others are there for what they declare. */
  isChecked: boolean;
}

export const COMPONENT = /\.(vue|svelte)$/;
