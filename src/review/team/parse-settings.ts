import { closest, distance } from 'fastest-levenshtein';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { z } from 'zod';
import { messageOf } from '../../config/logger.js';
import { type TeamSettings, teamSettingsSchema } from './schema.js';

type Path = readonly PropertyKey[];
export type Parsed = { settings: TeamSettings } | { problems: string[] };

const MAX_CHARACTERS = 100_000;

/** Each problem names its line and key. */
export function parseTeamSettings(fileText: string): Parsed {
  if (fileText.length > MAX_CHARACTERS) return { problems: [`It is longer than ${MAX_CHARACTERS} characters`] };
  const text = fileText.replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): string => `Line ${lineCounter.linePos(offset).line}`;
  const garbled = text.search(/[\0\uFFFD]/);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'silent' });
  if (garbled >= 0) return { problems: [`${lineAt(garbled)} is not UTF-8; save the file as UTF-8`] };

  const slip = syntaxSlip(document);
  if (slip) {
    const key = keyAbove(document, slip.offset);
    return { problems: [`${lineAt(slip.offset)}${key ? `, near \`${key}\`` : ''}: ${slip.message}`] };
  }
  let data: unknown;
  try {
    // A key whose entries are all commented out is as good as absent.
    data = document.toJS({ reviver: (_key, value) => value ?? undefined });
  } catch (error) {
    return { problems: [messageOf(error)] };
  }
  const result = teamSettingsSchema.safeParse(data ?? {});
  if (result.success) return { settings: result.data };
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: [...issue.path, key], message: `is not a known key${hint(key, issue.path)}` }))
      : [{ path: issue.path, message: document.hasIn(issue.path) ? issue.message : 'is missing' }],
  );
  return {
    problems: problems
      .map(({ path, message }) => ({ offset: offsetOf(document.contents, path) ?? 0, path, message }))
      .sort((a, b) => a.offset - b.offset)
      .map(
        ({ offset, path, message }) =>
          `${lineAt(offset)}: ${path.length > 0 ? `\`${z.core.toDotPath(path)}\`` : 'the file'} ${message}`,
      ),
  };
}

function syntaxSlip(document: Document): { offset: number; message: string } | undefined {
  let slip: ReturnType<typeof syntaxSlip>;
  const needsQuotes = (offset: number, sign: string): void => {
    slip ??= { offset, message: `a value that starts with \`${sign}\` must be in quotes` };
  };
  // To YAML, the glob `*.md` is an alias and `!keep.md` a tag.
  visit(document, {
    Alias: (_key, alias) => void (alias.resolve(document) ?? needsQuotes(alias.range?.[0] ?? 0, '*')),
    Scalar: (_key, { tag, range }) => void (tag?.startsWith('!') && needsQuotes(range?.[0] ?? 0, '!')),
  });
  const [error] = document.errors;
  return slip ?? (error && { offset: error.pos[0], message: `not valid YAML (${error.message})` });
}

function keyAbove({ contents }: Document, offset: number): string | undefined {
  const keys = isMap(contents) ? contents.items.map(({ key }) => key).filter(isScalar) : [];
  return keys.findLast(({ range }) => (range?.[0] ?? 0) <= offset)?.source;
}

/** Of the deepest part of the path that the file has. */
function offsetOf(node: unknown, [step, ...rest]: Path): number | undefined {
  if (step === undefined) return undefined;
  const pair = isMap(node) ? node.items.find(({ key }) => String(key) === step) : undefined;
  const item = isSeq(node) ? node.items[Number(step)] : undefined;
  const own = pair?.key ?? item;
  return offsetOf(pair?.value ?? item, rest) ?? (isNode(own) ? own.range?.[0] : undefined);
}

function hint(key: string, path: Path): string {
  const known = keysAt(teamSettingsSchema, path);
  const wanted = key.toLowerCase();
  const nearest = closest(wanted, known);
  const meant =
    distance(wanted, nearest) <= Math.max(2, nearest.length / 3)
      ? nearest
      : known.find((name) => name.includes(wanted) || wanted.includes(name));
  return meant ? `; did you mean \`${meant}\`?` : `; the keys here are ${known.join(', ')}`;
}

function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) return keysAt(schema.unwrap(), path);
  if (!(schema instanceof z.ZodObject)) return [];
  const [step, ...rest] = path;
  return step === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(step)], rest);
}
