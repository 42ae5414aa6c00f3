import { posix } from 'node:path';
import { plainLine, printedLines } from './plain-lines.js';

export interface Command {
  text: string;
  /** Where it ran, as far as the log shows: empty for the repository's root. */
  folder: string;
  output: string[];
}

const MAX_LINE = 500;
/** The runner's own echo. Yarn and others print `$ ` too, but not in this colour. */
const ECHO = '\x1b[32;1m$ ';
const FOOTER =
  /^(?:Running after[_ ]script|(?:Uploading artifacts|Saving cache) for failed job|Cleaning up (?:project directory|file based)|ERROR: Job failed)/;
const CD = /(?:^|[;&(] ?)(?:cd|pushd) ([^\s;&)]+)/g;
const FOLDER_FLAG = /\b(?:npm|pnpm|yarn|make|go)\b.*? (?:--prefix|--cwd|--dir|-C)[ =](\S+)/;
/** Passes on a status that an earlier command left. */
const ONLY_EXITS = /^(?:exit|test|if \[+|\[+) /;

/** Cuts between words, since half a secret would no longer be recognised and masked. */
export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, Math.max(0, text.lastIndexOf(' ', length - 2)))} …`;
}

function moved(folder: string, target: string): string {
  const to = target.replace(/["']/g, '');
  const fromRoot = to.replace(/^\$\{?CI_PROJECT_DIR\}?/, '.');
  if (to === '-' || folder.length > MAX_LINE) return '';
  return fromRoot !== to || to.startsWith('/') ? fromRoot : posix.join(folder, to);
}

function commandsIn(log: string): Command[] {
  const coloured = log.includes(ECHO);
  let command: Command = { text: '', folder: '', output: [] };
  const commands = [command];
  let shellFolder = '';
  for (const printed of printedLines(log)) {
    const line = shortened(plainLine(printed), MAX_LINE);
    if (FOOTER.test(line)) break;
    if (!line.startsWith('$ ') || (coloured && !printed.includes(ECHO))) {
      command.output.push(line);
      continue;
    }
    const text = line.slice(2);
    const folder = [...text.matchAll(CD)].reduce((from, [, to = '']) => moved(from, to), shellFolder);
    if (!text.startsWith('(')) shellFolder = text === 'popd' ? '' : folder;
    command = { text, folder: moved(folder, FOLDER_FLAG.exec(text)?.[1] ?? '.'), output: [] };
    commands.push(command);
  }
  return commands;
}

/** A script stops at its first failure, so that is its last command, unless that one only passes on a status. */
export function failedCommands(log: string): Command[] {
  const commands = commandsIn(log);
  const last = commands.slice(-1);
  return last.some(({ text }) => ONLY_EXITS.test(text)) ? commands : last;
}
