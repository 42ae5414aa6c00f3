import { z } from 'zod';
import { nearestName } from './nearest-name.js';
import { type Problem, weightOfDropping } from './problem.js';

export type Path = readonly PropertyKey[];

export interface Fault {
  path: Path;
  /** Completes a sentence that starts with the path. */
  message: string;
  weight: Problem['weight'];
}

/** Without any other of its keys, an entry of a list would reach code that it was not meant for. */
const DISPENSABLE = ['id', 'fix', 'severity'];
const SPELLINGS = new Map<string, string | boolean>([
  ...Object.entries({ js: 'javascript', ts: 'typescript', py: 'python', golang: 'go', 'c#': 'csharp' }),
  ...Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }),
]);

/** What is left of `value` without the parts that the schema refuses, each of which is added to `faults`. */
export function soundParts(wrapped: z.core.$ZodType, value: unknown, path: Path, faults: Fault[]): unknown {
  const schema = unwrapped(wrapped, value);
  if (schema instanceof z.ZodArray) return soundList(schema, value, path, faults);
  if (schema instanceof z.ZodObject && isRecord(value)) return soundKeys(schema, value, path, faults);
  const result = z.safeParse(schema, value);
  if (result.success) return value;
  const meant = respellings(value).find((other) => z.safeParse(schema, other).success);
  if (meant === undefined) faults.push(faultOf(path, value, result.error.issues[0]?.message));
  return meant;
}

function unwrapped(schema: z.core.$ZodType, value: unknown): z.core.$ZodType {
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault || schema instanceof z.ZodOptional)
    return unwrapped(schema.unwrap(), value);
  if (!(schema instanceof z.ZodUnion)) return schema;
  return schema.options.find((option) => option instanceof z.ZodObject === isRecord(value)) ?? schema;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function respellings(value: unknown): unknown[] {
  if (typeof value !== 'string') return [];
  const word = value.trim().toLowerCase();
  return [word, SPELLINGS.get(word), /^\d+$/.test(word) ? Number(word) : undefined];
}

function faultOf(path: Path, value: unknown, message: string = 'is wrong'): Fault {
  const isHarmless = path.length === 3 && ['id', 'fix'].includes(String(path[2]));
  // A later version may mean something else by any key.
  const isUnknown = path.length === 0 || path[0] === 'version';
  const weight = isUnknown ? 'lost' : isHarmless ? 'error' : weightOfDropping(JSON.stringify([path, value]));
  return { path, message, weight };
}

/** For `paths` that have slipped out of their entry of `disable`, which then holds for every file. */
function astray(fault: Fault): Fault {
  return { ...fault, weight: 'lost' };
}

function soundList(schema: z.ZodArray, value: unknown, path: Path, faults: Fault[]): unknown[] | undefined {
  if (!Array.isArray(value)) {
    const entry = /^-|[,\n]/.test(typeof value === 'string' ? value : '')
      ? undefined
      : soundParts(schema.element, value, path, []);
    const isWhole = entry !== undefined && JSON.stringify(entry) === JSON.stringify(value);
    const message = 'must be a list, such as [a, b]';
    faults.push(
      isWhole
        ? { path, message: `${message}; it was read as one entry`, weight: 'error' }
        : faultOf(path, value, message),
    );
    return isWhole ? [entry] : undefined;
  }
  const entries = Array.from(value).flatMap(
    (entry: unknown, index) => soundParts(schema.element, entry, [...path, index], faults) ?? [],
  );
  const excess = schema.safeParse(entries).error?.issues.find((issue) => issue.code === 'too_big');
  if (!excess) return entries;
  faults.push(faultOf(path, entries.splice(Number(excess.maximum)), excess.message));
  return entries;
}

function soundKeys(schema: z.ZodObject, value: Record<string, unknown>, path: Path, faults: Fault[]): unknown {
  const known = Object.keys(schema.shape);
  const kept: Record<string, unknown> = {};
  const damaged: string[] = [];
  for (const [written, part] of Object.entries(value)) {
    const key = written.toLowerCase();
    if (!known.includes(key)) {
      const meant = nearestName(key, known);
      const hint = meant ? `did you mean \`${meant}\`?` : `the keys here are ${known.join(', ')}`;
      const fault = faultOf([...path, written], [meant, part], `is not a known key; ${hint}`);
      faults.push(key === 'paths' && 'disable' in value ? astray(fault) : fault);
      damaged.push(meant ?? key);
      continue;
    }
    const sound = soundParts(schema.shape[key], part, [...path, written], faults);
    if (sound !== undefined) kept[key] = sound;
    if (sound === undefined || (Array.isArray(part) && Array.isArray(sound) && sound.length < part.length))
      damaged.push(key);
  }
  const isEntry = typeof path.at(-1) === 'number';
  if (isEntry && damaged.some((key) => !DISPENSABLE.includes(key))) return undefined;
  for (const issue of schema.safeParse(kept).error?.issues ?? []) {
    const key = String(issue.path[0]);
    const fault = faultOf([...path, key], kept[key], key in kept ? issue.message : 'is missing');
    faults.push(key === 'kind' && 'paths' in kept ? astray(fault) : fault);
    if (!DISPENSABLE.includes(key)) return undefined;
    delete kept[key];
  }
  return kept;
}
