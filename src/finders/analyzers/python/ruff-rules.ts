import type { Claim } from '../../finding.js';

/** In the wording, `$` stands for the name that Ruff's message quotes. */
export interface RuffRule extends Pick<Claim, 'kind' | 'severity' | 'title' | 'explanation' | 'advice'> {
  /** Pylint's names for it. */
  lints: string;
}

const UNDEFINED: RuffRule = {
  kind: 'undefined-name',
  severity: 'major',
  title: '`$` is not defined',
  explanation: 'Nothing defines or imports `$` where it is read, so Python raises `NameError` on reaching that line.',
  advice: 'Define or import it, or use the name that was meant.',
  lints: 'undefined-variable E0602 used-before-assignment E0601',
};

function format(problem: string, error: string): RuffRule {
  return {
    kind: 'bad-format-string',
    severity: 'major',
    title: 'The format string cannot be filled in',
    explanation: `${problem}, so this raises \`${error}\` whenever it runs.`,
    advice: 'Give each placeholder a valid form and one value.',
    lints: 'too-few-format-args too-many-format-args bad-format-string bad-format-character missing-format-string-key',
  };
}

function logging(amount: string): RuffRule {
  return {
    kind: 'bad-format-string',
    severity: 'minor',
    title: 'The log message cannot be filled in',
    explanation: `The call passes ${amount} values than the message has \`%\` placeholders, so \`logging\` prints an error of its own and the message is lost.`,
    advice: 'Give each value one `%s`.',
    lints: 'logging-too-many-args logging-too-few-args E1205 E1206',
  };
}

function uncompilable(problem: string): RuffRule {
  return {
    kind: 'does-not-compile',
    severity: 'major',
    title: 'Python cannot compile this file',
    explanation: `${problem}, so importing or running the file raises \`SyntaxError\`.`,
    advice: 'Correct the statement, or its indentation.',
    lints: 'syntax-error',
  };
}

export const SYNTAX = 'invalid-syntax';

export const RUFF_RULES: Readonly<Record<string, RuffRule>> = {
  F821: UNDEFINED,
  F823: {
    ...UNDEFINED,
    title: '`$` is read before it is set',
    explanation:
      'The function also assigns or imports `$`, which makes it a local there and hides the outer one. Reading it first raises `UnboundLocalError`.',
    advice: 'Declare it `global` or `nonlocal`, or give the local another name.',
  },
  F501: format('A `%` placeholder is incomplete', 'ValueError'),
  F502: format('The placeholders have names, but the values are a sequence', 'TypeError'),
  F503: format('The placeholders have no names, but the values are a mapping', 'TypeError'),
  F505: format('A named placeholder has no value', 'KeyError'),
  F506: format('Placeholders with and without names are mixed', 'TypeError'),
  F507: format('The number of values is not the number of placeholders', 'TypeError'),
  F509: format('A `%` is followed by a character that is no format', 'ValueError'),
  F521: format('The braces do not form valid placeholders', 'ValueError'),
  F524: format('A placeholder has no argument', 'LookupError'),
  F525: format('Numbered and unnumbered placeholders are mixed', 'ValueError'),
  PLE1205: logging('more'),
  PLE1206: logging('fewer'),
  F701: uncompilable('`break` is outside any loop'),
  F702: uncompilable('`continue` is outside any loop'),
  F706: uncompilable('`return` is outside any function'),
  F707: uncompilable('A bare `except` is not the last clause'),
  PLE0117: uncompilable('No enclosing function has the variable `$`'),
  PLE0118: uncompilable('`$` is used before its `global` declaration'),
  PLE1142: uncompilable('`await` or `async` is used in a function that is not `async`'),
  [SYNTAX]: uncompilable('The syntax is not valid here'),
  F901: {
    kind: 'raises-no-exception',
    severity: 'minor',
    title: '`NotImplemented` is no exception',
    explanation: 'Raising it fails with `TypeError`, which a handler of `NotImplementedError` does not catch.',
    advice: 'Raise `NotImplementedError`.',
    lints: 'notimplemented-raised E0711',
  },
  B016: {
    kind: 'raises-no-exception',
    severity: 'major',
    title: 'A plain value is raised',
    explanation: 'Only exceptions can be raised, so this fails with `TypeError` and the message is lost.',
    advice: 'Wrap the value in an exception.',
    lints: 'raising-bad-type E0702',
  },
};
