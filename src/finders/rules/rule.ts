import { z } from 'zod';
import { SEVERITIES } from '../../team/severity.js';

const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));

export const SCOPES = [
  'text',
  'lead',
  'trail',
  'statement',
  'commented',
  'filename',
  'previous',
  'next',
  'rest',
  'onward',
  'branch',
  'ancestors',
  'conditions',
  'loops',
  'handlers',
  'route',
  'signature',
  'before',
  'after',
  'function',
  'class',
  'file',
  'added',
  'instead',
  'novel',
  'staying',
  'remaining',
] as const;
export type Scope = (typeof SCOPES)[number];

/** Regular expressions, by the scope or the `$capture` whose text they are tried on. */
const conditionsSchema = z
  .record(z.union([z.enum(SCOPES), z.string().regex(/^\$\w+$/)]), oneOrMore(z.string()))
  .default({});

const fixSchema = z.union([z.string(), z.strictObject({ find: z.string(), put: z.string() })]);

const matcherSchema = z
  .strictObject({
    /** Code with `$HOLES`, in ast-grep's pattern syntax. */
    pattern: z.string().optional(),
    /** The end of a call's callee, such as `db.query`. */
    call: z.string().optional(),
    /** Kinds of tree-sitter node. */
    kind: oneOrMore(z.string()).optional(),
    /** An analysis in `proofs/`, for what no single node shows. */
    proof: z.enum(['dead-end', 'zero-division', 'null-member']).optional(),
    when: conditionsSchema,
    unless: conditionsSchema,
    /** The capture that the rule's flows must reach. */
    value: z.string().default('$ARG1'),
    /** A release that some early exit after the match skips. */
    skips: z.string().optional(),
    /** The capture on whose line the claim goes. */
    at: z.string().optional(),
    orAt: z.array(z.string()).optional(),
    fix: fixSchema.optional(),
  })
  .refine(({ pattern, call, kind, proof }) => [pattern, call, kind, proof].filter(Boolean).length === 1, {
    error: 'Give exactly one of pattern, call, kind and proof.',
  });

const flowSchema = z.strictObject({
  from: z.enum(['request', 'parameter', 'record']),
  /** `raw` is the value as it arrived, `text` was converted, and `built` is spliced into a longer string. */
  form: oneOrMore(z.enum(['raw', 'nested', 'text', 'built'])).default(['raw', 'text', 'built']),
  /** Tried on the literal text in front of the value, in which `…` stands for any other value. */
  prefix: z.string().optional(),
  source: z.string().optional(),
  /** A check earlier in the function that makes the flow safe. */
  guard: z.string().optional(),
});

export const ruleSchema = z.strictObject({
  id: z.string().regex(/^[a-z0-9-]+$/),
  severity: z.enum(SEVERITIES),
  title: z.string(),
  explanation: z.string(),
  advice: z.string(),
  inTests: z.boolean().default(false),
  /** Matches the lines that the change removes, in the file as it was. */
  removed: z.boolean().default(false),
  /** Says the same thing only once in each of these. */
  once: z.enum(['function', 'file']).optional(),
  /** The names under which linters know the defect, so that a waiver of one of them waives this rule too. */
  lints: z.string().optional(),
  match: oneOrMore(matcherSchema),
  flows: oneOrMore(flowSchema).optional(),
  bad: oneOrMore(z.string()).default([]),
  good: oneOrMore(z.string()).default([]),
});

/** How one language and its frameworks spell the things that a value's path is made of. */
export const dialectSchema = z.strictObject({
  kinds: z.strictObject({
    calls: z.array(z.string()),
    writes: z.array(z.string()),
    functions: z.array(z.string()),
    comments: z.array(z.string()),
    /** Those whose children are statements that run in turn. */
    blocks: z.array(z.string()),
    /** Numbers and nulls. */
    literals: z.array(z.string()),
  }),
  /** What the proofs need to know. */
  certain: z.strictObject({
    /** Calls that never return, tried on `callee(first argument)`. */
    throws: z.string().default('(?!)'),
    exits: z.string(),
    nulls: z.string(),
    /** The uses of a null that fail, with `§` in its place. */
    failsOnNull: z.string(),
    /** By value, the declarations that give it to a variable without saying so. */
    defaults: z.record(z.string(), z.string()).default({}),
    /** A name that the function does not declare belongs to something outside it. */
    declaresLocals: z.boolean().default(true),
    /** A floating-point division by zero is a way to write infinity. */
    floatsDivide: z.boolean().default(true),
    /** `%` also formats text. */
    percentFormats: z.boolean().default(false),
  }),
  /** Expressions and callees that yield request data. */
  sources: z.string().default('(?!)'),
  /** Parameters that the framework fills from the request. */
  requestParameters: z.string().default('(?!)'),
  /** Signatures of handlers, whose plain parameters all come from the request. */
  routes: z.string().default('(?!)'),
  /** Parameters whose type or name rules out hostile text. */
  safeParameters: z.string().default('(?!)'),
  /** Calls that fill their last argument from the request. */
  binders: z.string().default('(?!)'),
  /** Callees that pass on their receiver or argument. Every other call that leaves the file counts as a sanitiser. */
  carriers: z.string().default('(?!)'),
  formatters: z.string().default('(?!)'),
  pathJoiners: z.string().default('(?!)'),
  /** Properties and casts that leave nothing of the text. */
  sanitisers: z.string().default('(?!)'),
  /** Checks of the value `$V` that make every later use safe. */
  guards: z.string().default('(?!)'),
});

export type Rule = z.infer<typeof ruleSchema>;
export type Matcher = z.infer<typeof matcherSchema>;
export type Flow = z.infer<typeof flowSchema>;
export type Dialect = z.infer<typeof dialectSchema>;
