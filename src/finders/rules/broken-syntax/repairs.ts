import { distance } from 'fastest-levenshtein';
import { endsThere, type Line, type Repair, type Slip, type Suspect, TEXT } from './slip.js';
import { STRICT_REPAIRS } from './strict-repairs.js';

// Each trial parses the file again.
const MAX_TRIALS = 40;
const KEYWORDS = 'return function const import export class while throw raise def func public private else'.split(' ');
const BINARY = String.raw`(?:[-+*/%]|[=!]==?|[-+*/:]?=|&&|\|\||[<>]=)`;

function isMisspelt(word: string, keyword: string): boolean {
  const sorted = (text: string): string => [...text].sort().join('');
  return (
    word !== keyword && (sorted(word) === sorted(keyword) || (keyword.length > 4 && distance(word, keyword) === 1))
  );
}

const REPAIRS: Repair[] = [
  {
    what: 'The `;` at its end is missing.',
    only: ['java', 'csharp', 'php', 'rust'],
    fix: (line) => endsThere(line) && line.ending(';'),
  },
  {
    what: 'The `:` at its end is missing.',
    only: ['python'],
    fix: (line) =>
      /^(async )?(def|class|if|elif|else|for|while|try|except|finally|with)\b|^\)/.test(line.code) && line.ending(':'),
  },
  {
    what: 'The `,` at its end is missing.',
    only: ['tsx', 'typescript', 'python', 'go', 'java', 'ruby', 'php', 'csharp', 'rust'],
    fix: (line) =>
      (endsThere(line) || line.code.endsWith('}')) && /^\S+ [:=]|^\S+$/.test(line.code) && line.ending(','),
  },
  {
    what: 'It opens a block that has no `end`.',
    only: ['ruby'],
    fix: (line) =>
      /^(def|if|unless|while|until|begin|class|module)\b|\bdo( \|.*\|)?$/.test(line.code) && line.ending('; end'),
  },
  { what: 'This `end` closes nothing.', only: ['ruby'], fix: ({ code }) => code === 'end' && '' },
  {
    what: 'A string is never closed.',
    fix: ({ text }) => {
      const rest = text.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, (whole) => '_'.repeat(whole.length));
      const quote = /[=(,:+ ](["'])\w[^"']*$/.exec(rest)?.[1];
      return quote && !/"""|'''|\\$/.test(text) && text.replace(/[)\]};,]*\s*$/, (end) => quote + end);
    },
  },
  {
    what: 'An operator has nothing to work on.',
    fix: ({ text, code }) =>
      new RegExp(` ${BINARY}( [;,)\\]}]| = | / |$)`).test(code) &&
      text.replace(new RegExp(String.raw`(?<=[\w)\]"'] *${BINARY})(?=\s*([;,)\]}]|$)|\s+[=/] )`), ' x'),
  },
  {
    what: 'A condition has `=` in place of `==`.',
    only: ['python', 'go'],
    fix: ({ text, code }) => /^(if|elif|while) [^(;]* = /.test(code) && text.replace(/(?<![=!<>:])=(?!=)/, '=='),
  },
  {
    what: 'A declaration has no name.',
    fix: ({ text, code }) => /^(const|let|var) =|^def \(/.test(code) && text.replace(/\w+/, '$& x'),
  },
  {
    what: 'A `,` stands where a value belongs.',
    only: ['tsx', 'typescript', 'python', 'go', 'java', 'ruby', 'rust'],
    fix: ({ text, code }) => /[,(] ,/.test(code) && text.replace(/([,(])\s*,/, '$1'),
  },
  {
    what: 'A `.` is followed by no name.',
    fix: ({ text, code }) => /[\w)] \. [;,)]/.test(code) && text.replace(/\.(?=\s*[;,)])/, '.x'),
  },
  {
    what: 'Its first word is a misspelt keyword.',
    fix: ({ text, code }) => {
      const word = /^([a-z]+) /.exec(code)?.[1];
      const keyword = word && KEYWORDS.find((each) => isMisspelt(word, each));
      return keyword && text.replace(word, keyword);
    },
  },
  {
    what: 'It is not code.',
    fix: ({ text, code }) => !code.includes(TEXT) && isNoise(text.trim()) && '',
  },
];

/** Prose or stray keys. A statement of bare words, such as `lazy import json`, has a word that languages reserve. */
function isNoise(text: string): boolean {
  const reserved =
    /\b(import|export|from|using|use|module|package|type|class|enum|struct|record|union|interface|declare|namespace|await|async|yield|defer|let|const|var|static|public|private|case|default|return|throw|raise|new|as|with|global|requires|del|assert|except|extends|implements|permits|where|final|abstract)\b/;
  if (/^[A-Za-z]+( [A-Za-z]+)+[ .!?;]*$/.test(text)) return !reserved.test(text) && !/^\w+ \w+;$/.test(text);
  return /^[@#$%^&*!?~<>=]{3,}[ ;]*$|^[@$%^&*!?]{3,} ?\w[\w @$%^&*!?]*;?$/.test(text);
}

/** A slip counts only if the file parses once it is put right, which a gap in the grammar would not allow. */
export function repairableSlip({ file, language, tokens, parses }: Suspect, near: number): Slip | undefined {
  const byLine = new Map<number, typeof tokens>();
  for (const token of tokens) byLine.get(token.line)?.push(token) ?? byLine.set(token.line, [token]);
  const strict = STRICT_REPAIRS.filter(({ only }) => only?.includes(language));
  const repairs = strict.length > 0 ? strict : REPAIRS.filter(({ only }) => only?.includes(language) ?? true);
  let trials = 0;
  for (const number of [...file.added].sort((a, b) => Math.abs(a - near) - Math.abs(b - near))) {
    const text = file.lines[number - 1] ?? '';
    const own = byLine.get(number) ?? [];
    const end = own.at(-1)?.endColumn;
    if (end === undefined || text.length > 400) continue;
    const line: Line = {
      text,
      code: own.map((token) => token.text).join(' '),
      ending: (suffix) => text.slice(0, end) + suffix + text.slice(end),
      count: (wanted) =>
        wanted === '"'
          ? file.lines.join('').split(wanted).length - 1
          : tokens.filter((token) => token.text === wanted).length,
      next: file.lines.slice(number, number + 20).find((each) => /^\s*[^\s/#]/.test(each)) ?? '}',
    };
    for (const { what, fix } of repairs) {
      const fixed = fix(line);
      if (typeof fixed !== 'string' || fixed === text) continue;
      if (parses(file.lines.with(number - 1, fixed))) return { line: number, what };
      if (++trials >= MAX_TRIALS) return undefined;
    }
  }
  return undefined;
}

/** A Ruby `end` that the change takes away. */
export function removedEnd({ file, language, parses }: Suspect): Slip | undefined {
  if (language !== 'ruby') return undefined;
  const ends = [...file.removed].flatMap(([line, removed]) => {
    const removedIndex = removed.findIndex(({ text }) => text.trim() === 'end');
    return removedIndex < 0 ? [] : { line, removedIndex, what: 'A block has lost its `end`.' };
  });
  return ends.slice(0, MAX_TRIALS).find(({ line }) => parses(file.lines.toSpliced(line - 1, 0, 'end')));
}
