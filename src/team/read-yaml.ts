import { type Document, parseDocument, visit } from 'yaml';
import { type Problem, weightOfDropping } from './problem.js';

interface Slip {
  offset: number;
  message: string;
}

/** A key of the file with all that it holds, or one entry of it. Lines count from 0, and `end` is past the last. */
interface Piece {
  start: number;
  end: number;
  /** The line of an entry's key. */
  head?: number;
}

const MAX_SLIPS = 20;
const TAB_WIDTHS = [2, 4, 8];

/** Leaves out each piece that is not YAML, and keeps the rest on its lines. */
export function readYaml(fileText: string): { document: Document; text: string; problems: Problem[] } {
  const { text: spaced, problems } = withoutTabs(withPlainSpaces(fileText));
  const lines = spaced.split('\n');
  for (;;) {
    const text = lines.join('\n');
    const document = parse(text);
    const slip = slipIn(document);
    if (!slip) return { document, text, problems };
    const piece = (problems.length < MAX_SLIPS && culprit(lines, lineAt(text, slip.offset))) || wholeOf(lines);
    const line = Math.min(lineAt(text, slip.offset), piece.end);
    const dropped = lines.slice(piece.start, piece.end).join('\n');
    const key = keyAt(lines, piece.head ?? piece.start);
    const weight = weightOfDropping(`${key ?? ''} ${dropped}`);
    problems.push({ line, text: `${place(line, key)}: ${slip.message}`, weight });
    lines.fill('', piece.start, piece.end);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function parse(text: string): Document {
  const uniqueKeys = (a: unknown, b: unknown): boolean => String(a).toLowerCase() === String(b).toLowerCase();
  // At the level `silent`, a second document would be dropped without an error.
  return parseDocument(text, { prettyErrors: false, logLevel: 'error', merge: true, uniqueKeys });
}

function place(line: number, key: string | undefined): string {
  return `Line ${line}${key ? `, near \`${key}\`` : ''}`;
}

/** A file that was pasted from a web page or a chat holds blanks that only look like spaces. */
function withPlainSpaces(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[\uFEFF\u200B]/g, '')
    .replace(/(?<=^[\s-]{0,80}|[:,])\p{Zs}|\p{Zs}$/gmu, ' ');
}

function withoutTabs(text: string): { text: string; problems: Problem[] } {
  const tab = /^ *\t[ \t]*[^\s#]/m.exec(text);
  if (!tab || parse(text).errors.length === 0) return { text, problems: [] };
  const [best] = TAB_WIDTHS.map((width) => text.replace(/^[ \t]+/gm, (indent) => expanded(indent, width)))
    .map((spaced) => ({ spaced, errors: parse(spaced).errors.length }))
    .sort((a, b) => a.errors - b.errors);
  if (!best || best.errors >= parse(text).errors.length) return { text, problems: [] };
  const line = lineAt(text, tab.index);
  const where = place(line, keyAt(text.split('\n'), line - 1));
  const problem = `${where}: YAML is indented with spaces, not tabs; the tabs were read as spaces`;
  return { text: best.spaced, problems: [{ line, text: problem, weight: 'error' }] };
}

function expanded(indent: string, width: number): string {
  return ' '.repeat([...indent].reduce((at, blank) => at + (blank === '\t' ? width - (at % width) : 1), 0));
}

function slipIn(document: Document): Slip | undefined {
  const slips: Slip[] = [];
  const note = (range: readonly number[] | null | undefined, message: string): void =>
    void slips.push({ offset: range?.[0] ?? 0, message });
  const quote = (sign: string): string => `a value that starts with \`${sign}\` must be in quotes`;
  // To YAML, the glob `*.md` is an alias and `!keep.md` a tag.
  visit(document, {
    Alias: (_key, alias) => void (alias.resolve(document) ?? note(alias.range, quote('*'))),
    Scalar: (_key, { tag, range }) => void (tag?.startsWith('!') && note(range, quote('!'))),
  });
  for (const { pos, code, message } of document.errors)
    note(pos, `not valid YAML (${code === 'MULTIPLE_DOCS' ? 'a second document starts here' : message})`);
  return slips.sort((a, b) => a.offset - b.offset)[0];
}

/** From the text, since the parser runs a broken line together with the key below it. */
function keyAt(lines: readonly string[], at: number): string | undefined {
  const head = lines.slice(0, at + 1).findLast((line) => /^[^\s#-]/.test(line));
  return /^[\w-]+/.exec(head ?? '')?.[0];
}

function wholeOf(lines: readonly string[]): Piece {
  return { start: 0, end: lines.length };
}

/** An open quote or bracket is noticed far below, so the first piece that fails by itself goes first. */
function culprit(lines: readonly string[], line: number): Piece | undefined {
  const above = piecesOf(lines).filter(({ start }) => start < line);
  const failsAlone = ({ start, end, head }: Piece): boolean =>
    parse([head === undefined ? '' : lines[head], ...lines.slice(start, end)].join('\n')).errors.length > 0;
  const smallest = above.filter((piece) => !hasEntries(piece, lines));
  return smallest.find(failsAlone) ?? above.at(-1);
}

function hasEntries(piece: Piece, lines: readonly string[]): boolean {
  return piece.head === undefined && entriesOf(lines, piece).length > 0;
}

/** Each key, followed by its entries. */
function piecesOf(lines: readonly string[]): Piece[] {
  const keys = split(lines, wholeOf(lines), /^(---|[^-\]}])/);
  return keys.flatMap((key) => [key, ...entriesOf(lines, key)]);
}

function entriesOf(lines: readonly string[], { start, end }: Piece): Piece[] {
  const first = lines.slice(start + 1, end).find(isContent) ?? '';
  if (!/^\s*[\w-]+ *: *(#.*)?$/.test(lines[start] ?? '') || /^\s*[[{]/.test(first)) return [];
  const opener = /^\s*-/.test(first) ? /^-/ : /^[^-]/;
  return split(lines, { start: start + 1, end }, opener).map((entry) => ({ ...entry, head: start }));
}

/** At each line that is indented no deeper than the first, and starts as `opener` says. */
function split(lines: readonly string[], { start, end }: Piece, opener: RegExp): Piece[] {
  const content = lines.flatMap((text, at) => (at >= start && at < end && isContent(text) ? { text, at } : []));
  const depth = content[0]?.text.search(/\S/) ?? 0;
  const starts = content.filter(({ text }) => text.search(/\S/) <= depth && opener.test(text.trim()));
  return starts.map(({ at }, index) => ({ start: at, end: starts[index + 1]?.at ?? end }));
}

function isContent(line: string): boolean {
  return /^\s*[^\s#]/.test(line);
}
