import { MACRO } from '../preprocessor.js';
import { endsThere, type Line, type Repair } from './slip.js';

// A macro can take any tokens and bring its own `;`, and to the shell nearly any text is a command.
// So C, C++ and shell have repairs of their own, for the few slips that nothing else explains.

const C_STATEMENT =
  /^(return\b|break$|continue$|(std :: |(f|sn?)?printf \(|(free|puts|exit|memcpy|memset) \()|\w+ (\.|->) |[\w *&:<>]+ [-+]?= |\w+ (\+\+|--)$)/;

function closer(opening: RegExp, open: string, close: string): Repair {
  return {
    what: `It opens a block that has no \`${close}\`.`,
    only: ['bash'],
    fix: (line) => opening.test(line.code) && line.count(open) > line.count(close) && line.ending(` :; ${close}`),
  };
}

function opener(head: RegExp, word: string): Repair {
  const lacks = ({ code, next }: Line): boolean => ![code, next].some((text) => text.split(/[\s;]+/).includes(word));
  return {
    what: `The \`${word}\` after it is missing.`,
    only: ['bash'],
    fix: (line) => head.test(line.code) && lacks(line) && line.ending(`${line.code.endsWith(';') ? '' : ';'} ${word}`),
  };
}

export const STRICT_REPAIRS: Repair[] = [
  {
    what: 'The `;` at its end is missing.',
    only: ['c', 'cpp'],
    fix: (line) =>
      /^\s/.test(line.text) &&
      C_STATEMENT.test(line.code) &&
      endsThere(line) &&
      ![line.code, /\w+/.exec(line.next)?.[0] ?? ''].some((text) => MACRO.test(text)) &&
      line.ending(';'),
  },
  {
    what: 'Nothing follows the `=`.',
    only: ['c', 'cpp'],
    fix: ({ text, code }) => /^[\w *]+ = ;$/.test(code) && text.replace(/=\s*;/, '= x;'),
  },
  {
    what: 'A string is never closed.',
    only: ['c', 'cpp'],
    fix: ({ text }) => /^[\w\s.>:=*(,<-]+"[^"\\]*;$/.test(text) && text.replace(/\)*;$/, '"$&'),
  },
  {
    what: 'A string is never closed.',
    only: ['bash'],
    fix: (line) => /^[\w\s=-]+"[^"\\`(]*$/.test(line.text) && line.count('"') % 2 === 1 && `${line.text}"`,
  },
  closer(/\bthen$/, 'if', 'fi'),
  closer(/\bdo$/, 'do', 'done'),
  closer(/^(function \S+|\S+ \( \)|function \S+ \( \)) \{$/, '{', '}'),
  opener(/^(el)?if \[.*\]( ;)?$/, 'then'),
  opener(/^(while \[.*\]|for \w+ in [^\\]*)( ;)?$/, 'do'),
];
