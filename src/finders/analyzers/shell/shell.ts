import type { SourceFile } from '../../../code/source-file.js';
import { languageOf } from '../../../code/syntax/languages.js';
import type { Check } from '../../check.js';
import { findBrokenSyntax } from '../../rules/broken-syntax/broken-syntax.js';
import { type Complaint, type Parser, parserCheck } from '../parsers/parser-check.js';
import { shellOf } from './dialect.js';

// The parser is stricter than bash about arithmetic, subscripts and expansions, so its other complaints are left out.
const CERTAIN =
  /without closing quote|without matching `(\$?\(|\{|\[\[)`|must end with|can only be used|can only immediately follow|^`(if|elif|while|until|for|case|then|do|else|\{|&&|\|\|?)[ `].*must be followed|can only contain words|^unclosed here-doc|^not a valid test operator: `\]`/;
// BusyBox's sh has most other extensions of bash.
const BASH_ONLY = /^(arrays|herestrings) are/;
const ZSH = /^\s*(setopt|autoload|zstyle|compdef|zmodload|emulate)\b|\bZSH_VERSION\b|\$\{\(/m;
// A shell never reads what follows, which may be an archive or another language.
const HANDS_OVER = /^(exit\b|exec\s+[^\s\d<>&{])|^['":].*\bexec\b/;
const CHOOSES_BASH = /\bBASH(_VERSION)?\b|\bexec\s.*\bbash\b/;

function isShell({ path, lines }: SourceFile): boolean {
  const shell = shellOf(lines);
  if (/\.(in|j2|jinja2?|erb|tm?pl|tftpl|template|bats|zsh)$/.test(path)) return false;
  if (shell) return shell === 'sh' || shell === 'bash';
  return languageOf(path) === 'bash' && !path.includes('zsh') && !ZSH.test(lines.join('\n'));
}

/** ShellCheck's directive holds for the next command, or at the top for the file. */
function isWaived(lines: readonly string[], line: number, codes: RegExp): boolean {
  const firstCommand = lines.findIndex((text) => /^\s*[^#\s]/.test(text));
  return [...lines.slice(0, firstCommand), lines[line - 2] ?? ''].some((text) =>
    codes.test(/#\s*shellcheck\s.*\bdisable=(\S+)/.exec(text)?.[1] ?? ''),
  );
}

function word({ line, code, message }: Complaint, file: SourceFile): ReturnType<Parser['word']> {
  const { lines } = file;
  if (lines.slice(0, line - 1).some((text) => HANDS_OVER.test(text))) return undefined;
  if (code === 'sh') {
    const feature = BASH_ONLY.exec(message)?.[1]?.replace('herestrings', 'here-strings (`<<<`)');
    if (!feature || CHOOSES_BASH.test(lines.join('\n'))) return undefined;
    if (isWaived(lines, line, /all|2039|30(00|11|30|54)/)) return undefined;
    return {
      kind: 'bash-in-sh',
      severity: 'major',
      title: 'This needs bash, but the script runs with sh',
      explanation: `\`sh\` has no ${feature}. Where it is dash or BusyBox, as on Debian, Ubuntu and Alpine, the script stops at line ${line} with a syntax error.`,
      advice: 'Start the script with `#!/usr/bin/env bash`, or write this in POSIX shell.',
    };
  }
  if (!CERTAIN.test(message) || /\{\{|\(\(/.test(lines[line - 1] ?? '')) return undefined;
  if (isWaived(lines, line, /all|\b(SC)?10(09|7[23])/) || findBrokenSyntax(file).length > 0) return undefined;
  return {
    kind: 'shell-syntax',
    severity: 'major',
    title: 'The script does not parse',
    explanation: `The shell cannot read the command at line ${line}: ${message}. Neither it nor what follows it runs as written.`,
    advice: 'Correct the syntax. `bash -n` checks a script without running it.',
  };
}

export const shell: Check = parserCheck({
  name: 'shell parser',
  kinds: ['shell-syntax', 'bash-in-sh'],
  entry: new URL('./parse.js', import.meta.url),
  peersOf: async (file) => (isShell(file) ? [] : undefined),
  word,
});
