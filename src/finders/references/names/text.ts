import { weakly } from '../../../code/lookup/files.js';

/** A file with its comments blanked out. It may hold secrets: mask whatever is quoted from it. */
export interface Text {
  path: string;
  code: string;
}

/** A name at the place that uses or declares it. */
export interface Named {
  name: string;
  path: string;
  line: number;
}

export const MARKUP = /\.(html?|jinja2?|j2|njk|twig|liquid|ejs|erb|hbs|tmpl|gohtml|php)$/;

const MARKUP_COMMENT = String.raw`<!--[^]*?(?:-->|$(?![^]))|\{#\s[^]*?(?:#\}|$(?![^]))|\{% comment[^]*?(?:endcomment %\}|$(?![^]))`;
const SLASH_COMMENT = String.raw`(?<![^\s{(])/\*[\s*][^]*?(?:\*/|$(?![^]))|(?<!\S)//.*`;
const COMMENTS: [paths: RegExp, comment: RegExp][] = [
  [/\.py$/, /(?<!\S)#.*|(?<=(?:^|:\r?\n)[ \t]{0,40})r?("""|''')[\s\S]*?\1/g],
  [/\.(rb|ya?ml|toml|properties|txt|in|cfg)$|(^|\/)\.env[^/]*$/, /(?<!\S)#(?!\{).*/g],
  [/\.sql$/, /--(?!.*\b(?:goose|migrate)\b).*|\/\*[\s\S]*?(?:\*\/|$)/g],
  [/\.json$/, /^[ \t]*\/\/.*/gm],
  [/./, new RegExp(`${MARKUP_COMMENT}|${SLASH_COMMENT}`, 'g')],
];

export function textOf(path: string, source: string): Text {
  const comment = COMMENTS.find(([paths]) => paths.test(path))?.[1];
  return { path, code: comment ? source.replace(comment, (found) => found.replace(/[^\n]/g, ' ')) : source };
}

const lineEnds = weakly(({ code }: Text) => [...code.matchAll(/\n/g)].map(({ index }) => index));

export function namedAt(text: Text, offset: number, name: string): Named {
  const ends = lineEnds(text);
  let [low, high] = [0, ends.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ends[middle] ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return { name, path: text.path, line: low + 1 };
}

export interface Match extends Named {
  groups: Record<string, string | undefined>;
  start: number;
  /** The start of what follows the match. */
  after: string;
}

const LOOK_AHEAD = 300;

/** Each match of a global pattern, on the line of its group `name`. */
export function matchesIn(text: Text, pattern: RegExp): Match[] {
  return [...text.code.matchAll(pattern)].map(({ 0: whole, index, groups = {} }) => {
    const name = groups.name ?? '';
    const end = index + whole.length;
    const place = namedAt(text, index + (name ? whole.lastIndexOf(name) : 0), name);
    return { ...place, groups, start: index, after: text.code.slice(end, end + LOOK_AHEAD) };
  });
}

/** What is left of a call's arguments, given the text after one of them. */
export function restOfCall(after: string): string {
  let depth = 0;
  for (const { 0: bracket, index } of after.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth < 0) return after.slice(0, index);
  }
  return after;
}
