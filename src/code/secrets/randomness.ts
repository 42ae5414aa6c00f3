// For each letter from a to z, the letters that often follow it in English words and in identifiers.
const FOLLOWERS = (
  'bcdfgiklmnprstuvwxy aeilorsuy acehiklortuy abdeimorsuy abcdefgilmnpqrstvwxy aefilortu aeghilnorsu aeiortu ' +
  'abcdefglmnoprstvxz aeosu aeins adeilostuy abeimopsuy acdefgiknostuvy abcdfgiklmnoprstuvwx aehiloprstu u ' +
  'acdegikmnorstuvy acehikloqpstuwy acehiloprstuy abcdegilmnprst aeio aehinor aeipt eimnops aeio'
).split(' ');
const SEQUENCES = ['abcdefghijklmnopqrstuvwxyz', '01234567890', '9876543210', 'qwertyuiopasdfghjklzxcvbnm'];
const STEPS = new Set(SEQUENCES.flatMap((row) => [...row.slice(1)].map((next, index) => row[index] + next)));
const TELLTALES = 'example sample placeholder dummy fake mock test your changeme redacted secret passw token xxxxx';
// Only in the three ways that people write a word, which chance seldom does.
const TELLTALE = new RegExp(
  TELLTALES.split(' ')
    .flatMap((word) => [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)])
    .join('|'),
);
const VARIABLE = /[$#%]\{.*\}|\{[{%].*[%}]\}|[$%]\(.*\)|<%.*%>|^(?:\$[\w:.]+|<.*>|\{.*\}|\[.*\]|%.*%|__.*__|@.*@)$/;
// As in the name of a release, a model or a backup.
const DATE = /^20\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])$/;
// Enough to judge by, however long the value is.
const SAMPLE_LENGTH = 256;
const MIN_SURPRISES = 8;

/** A reference to a value that is kept elsewhere, in the syntax of any shell, template or language. */
export function isVariable(value: string): boolean {
  return VARIABLE.test(value);
}

/** It says so itself, or is mostly repeats and sequences. */
export function isPlaceholder(value: string): boolean {
  const sample = value.slice(0, SAMPLE_LENGTH);
  return (
    TELLTALE.test(sample) ||
    /\.\.\.|…|\*\*\*/.test(sample) ||
    surprisesIn(sample) < Math.min(MIN_SURPRISES, sample.length / 2)
  );
}

/** Whether words and dates make up at least this share of the letters and digits. */
export function isWordy(value: string, share = 0.6): boolean {
  const pieces = value.slice(0, SAMPLE_LENGTH).match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  return pieces.filter((piece) => isWord(piece) || DATE.test(piece)).join('').length >= share * pieces.join('').length;
}

/** Made by a generator, as far as one can tell. */
export function looksRandom(value: string): boolean {
  return (
    /^[!-~]+$/.test(value) && /[a-z]/i.test(value) && !isVariable(value) && !isPlaceholder(value) && !isWordy(value)
  );
}

function isWord(piece: string): boolean {
  const letters = [...piece.toLowerCase()];
  if (letters.length < 3 || !/[aeiouy]/i.test(piece)) return false;
  const odd = letters.slice(1).filter((next, index) => {
    return !FOLLOWERS[(letters[index] ?? '').charCodeAt(0) - 'a'.charCodeAt(0)]?.includes(next);
  });
  return odd.length <= Math.floor(letters.length / 5);
}

/** How many letters and digits neither repeat what came before nor go on with `abcd` or `a1b2c3`. */
function surprisesIn(value: string): number {
  const text = value.toLowerCase().replace(/[^a-z\d]/g, '');
  const follows = (at: number, stride: number): boolean =>
    at >= stride && (text[at] === text[at - stride] || STEPS.has(text.charAt(at - stride) + text.charAt(at)));
  const continues = (at: number, stride: number): boolean =>
    follows(at, stride) && (follows(at - 1, stride) || follows(at + 1, stride));
  const repeats = (at: number): boolean => at >= 3 && text.indexOf(text.slice(at - 2, at + 1)) < at - 2;
  return [...text].filter((_, at) => !continues(at, 1) && !continues(at, 2) && !repeats(at)).length;
}
