import { z } from 'zod';
import { globProblem } from './globs.js';
import { PATTERN_LANGUAGES, patternProblem } from './patterns.js';
import { SEVERITIES } from './severity.js';

export const TEAM_FILE = '.nitless.yml';

function text(maxLength: number): z.ZodString {
  return z
    .string('must be text')
    .trim()
    .min(1, 'must not be empty')
    .max(maxLength, `must have at most ${maxLength} characters`);
}

function oneOf<const T extends readonly string[]>(values: T): z.ZodEnum<{ [Value in T[number]]: Value }> {
  return z.enum(values, `must be one of ${values.join(', ')}`);
}

function listOf<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z.array(item, 'must be a list, such as [a, b]').max(200, 'must have at most 200 entries');
}

function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, `must hold keys: ${Object.keys(shape).join(', ')}`);
}

const globs = listOf(
  text(200).superRefine((glob, context) => {
    const problem = globProblem(glob);
    if (problem) context.addIssue(problem);
  }),
);
const severity = oneOf(SEVERITIES);
const paths = globs.optional().describe('Globs of the files that this applies to. By default, all.');

const instructionSchema = keys({
  paths,
  text: text(600).describe('One demand on the code, in a sentence or two.'),
  severity: severity.default('minor'),
});

const teamRuleSchema = keys({
  id: text(60).optional().describe('Names the rule in threads and reports.'),
  pattern: text(1000).describe('Code in which $NAME stands for one node, and $$$NAME for any number.'),
  message: text(600).describe('What the thread quotes.'),
  fix: z
    .string('must be text')
    .max(1000)
    .optional()
    .describe("Code to put in the match's place, with the pattern's holes."),
  severity: severity.default('minor'),
  language: oneOf(PATTERN_LANGUAGES)
    .optional()
    .describe('By default, every language but shell in which the pattern is code.'),
  paths,
}).superRefine((rule, context) => {
  const problem = patternProblem(rule);
  if (problem) context.addIssue({ code: 'custom', path: [problem.key], message: problem.message });
});

const kind = text(80).describe('The kind that a thread or a report names, such as sql-injection.');

const skipSchema = keys({
  drafts: z.boolean('must be true or false').default(true),
  labels: listOf(text(255)).default([]),
  authors: listOf(text(255)).default([]).describe('User names. * stands for any text.'),
  source_branches: globs.default([]),
  target_branches: globs.default([]),
});

const THREADS = 'must be a whole number from 0 to 100';

/** `nitless.schema.json` is made from this, and a test holds it to that. */
export const teamSettingsSchema = keys({
  version: z.literal(1, 'must be 1; a file of a later version needs a later nitless').default(1),
  ignore: globs
    .default([])
    .describe('Globs of files that are not reviewed. With ! before it, a glob brings files back.'),
  disable: listOf(z.union([kind, keys({ kind, paths })]))
    .default([])
    .describe('Kinds of finding that are not reported.'),
  instructions: listOf(instructionSchema).default([]).describe('Written rules, which the model checks.'),
  rules: listOf(teamRuleSchema).default([]).describe('Syntax rules, which need no model.'),
  min_severity: severity.default('minor').describe('Lesser findings are only counted.'),
  fail_on: oneOf([...SEVERITIES, 'never'])
    .optional()
    .describe('The server gives the head a commit status, which fails on an open finding this severe or worse.'),
  guide: z.boolean('must be true or false').optional().describe("false leaves the reviewer's guide out."),
  max_threads: z
    .int(THREADS)
    .min(0, THREADS)
    .max(100, THREADS)
    .default(10)
    .describe('The most threads that one review opens. The summary gives the rest.'),
  language: text(40)
    .regex(/^[^\n]*$/, 'must be the name of a language, such as German')
    .optional()
    .describe("The language of the model's own text, such as German."),
  skip: skipSchema.prefault({}).describe('Merge requests that get no automatic review. /review still works on them.'),
}).meta({ title: TEAM_FILE, description: "A project's settings for nitless, read from the target branch." });

/** Where a rule stands, if not in the project's own file. */
type Sourced<Entry> = Entry & { source?: string };

export type TeamRule = Sourced<z.infer<typeof teamRuleSchema>>;
export interface TeamSettings extends z.infer<typeof teamSettingsSchema> {
  rules: TeamRule[];
  instructions: Sourced<z.infer<typeof instructionSchema>>[];
}
export type SkipRules = z.infer<typeof skipSchema>;
