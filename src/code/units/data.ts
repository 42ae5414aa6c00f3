import type { SourceFile } from '../source-file.js';
import { isProgram } from '../syntax/languages.js';

const DATA_FILE =
  /\.(svg|csv|tsv|psv|jsonl|ndjson|geojson|topojson|gpx|kml|har|log|lock|lockfile|snap|map|po|pot|pem|crt|b64|dat|obj|stl|gltf|eps|drawio|excalidraw)$/i;
/** Settings when short, and a dump when long. */
const MAYBE_DATA_FILE = /\.(json|xml)$/i;
const MAX_SETTINGS_LINES = 500;

/** Nobody types a line of this length. */
const LONG_LINE = 1000;
const LONG_LITERAL = 200;
const SHOWN = 40;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|`[^`\\]*(?:\\.[^`\\]*)*`/g;
const ENCODED = /[\w+/=%-]{200,}/g;
const KEY_OR_CONSTANT = /\b(?:\w+\s*:|\d[\w.]*|(?:true|false|null|nil|none)\b)/gi;
const MAX_WORDS_BESIDE_DATA = 30;

/** The change adds nothing but data to it, so the model is not shown it. The checks that need no model read it all. */
export function isDataFile({ path, lines, added }: SourceFile): boolean {
  if (DATA_FILE.test(path) || (MAYBE_DATA_FILE.test(path) && added.size > MAX_SETTINGS_LINES)) return true;
  const texts = [...added].map((line) => lines[line - 1] ?? '').filter((text) => text.trim() !== '');
  return (
    !isProgram(path) && texts.length > 0 && texts.every((text) => withoutData(text, false).length < text.length / 10)
  );
}

/** A line as the model sees it: an embedded image or table is cut short, and the code around it stays. */
export function withoutData(line: string, isCode: boolean): string {
  if (line.length <= LONG_LINE) return line;
  const cut = (text: string): string => `${text.slice(0, SHOWN)}…${text.slice(-SHOWN / 4)}`.toWellFormed();
  const rest = line.replace(STRING, (text) => (text.length > LONG_LITERAL ? cut(text) : text)).replace(ENCODED, cut);
  if (rest.length <= LONG_LINE) return rest;
  const words = rest.replace(STRING, '').replace(KEY_OR_CONSTANT, '').match(/\w+/g) ?? [];
  const isWritten = isCode
    ? words.length > MAX_WORDS_BESIDE_DATA
    : rest.length <= 4 * LONG_LINE && /\w \w/.test(rest.replace(STRING, ''));
  return isWritten ? rest : cut(rest);
}
