import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import type { Language } from '../../code/syntax/languages.js';
import { type Dialect, dialectSchema, type Rule, ruleSchema } from './rule.js';

const DATA = new URL('../../../data/rules/', import.meta.url);
const DIALECT_FILE = 'dialect.yml';
const FOLDERS: Partial<Record<Language, string>> = { tsx: 'javascript', typescript: 'javascript', cpp: 'c' };

const termsSchema = z.record(z.string(), z.string());
const draftsSchema = z.array(z.looseObject({ id: z.string() }));

export interface Catalogue {
  rules: Rule[];
  dialect: Dialect;
}

// The shipped files never change, so they are read once in a process, and only for the languages that it meets.
const documents = new Map<string, unknown>();
const catalogues = new Map<string, Catalogue>();

export function catalogueFor(language: Language): Catalogue {
  const folder = FOLDERS[language] ?? language;
  const catalogue = catalogues.get(folder) ?? load(folder);
  catalogues.set(folder, catalogue);
  return catalogue;
}

function load(folder: string): Catalogue {
  const terms = termsSchema.parse(read('terms.yml'));
  const lints = termsSchema.parse(read('lints.yml'));
  // A defect that several languages share is worded once; each language's rule of that id adds how it is spelled.
  const shared = new Map(draftsIn('shared').map((draft) => [draft.id, draft]));
  return {
    dialect: dialectSchema.parse(expand(read(`${folder}/${DIALECT_FILE}`), terms)),
    rules: draftsIn(folder).map((draft) => {
      const result = ruleSchema.safeParse(expand({ lints: lints[draft.id], ...shared.get(draft.id), ...draft }, terms));
      if (!result.success) throw new Error(`Rule ${folder}/${draft.id} is invalid: ${z.prettifyError(result.error)}`);
      return result.data;
    }),
  };
}

function draftsIn(folder: string): z.infer<typeof draftsSchema> {
  return readdirSync(new URL(folder, DATA))
    .filter((name) => name.endsWith('.yml') && name !== DIALECT_FILE)
    .sort()
    .flatMap((name) => draftsSchema.parse(read(`${folder}/${name}`)));
}

function read(path: string): unknown {
  if (!documents.has(path)) documents.set(path, parse(readFileSync(new URL(path, DATA), 'utf8')));
  return documents.get(path);
}

/** Puts the expression of that name in place of each `<<term>>`. */
function expand(document: unknown, terms: Record<string, string>): unknown {
  const expandText = (text: string): string =>
    text.replace(/<<([a-z-]+)>>/g, (_whole, name: string) => {
      if (terms[name] === undefined) throw new Error(`The rules use the unknown term "${name}".`);
      return `(?:${expandText(terms[name])})`;
    });
  return JSON.parse(JSON.stringify(document), (_key, value: unknown) =>
    typeof value === 'string' ? expandText(value) : value,
  );
}
