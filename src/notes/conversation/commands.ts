import { spokenLines } from './spoken-lines.js';

export type Command =
  | { name: 'review'; full: boolean }
  | { name: 'ask'; question: string }
  | { name: 'describe' | 'ignore' | 'pause' | 'resume' | 'help' };

const WITHOUT_ARGUMENT = ['describe', 'ignore', 'pause', 'resume', 'help'] as const;
const SLASH_COMMAND = /^\s*\/([a-z]+)(?=\s|$)(.*)$/is;
/** After a mention the slash may be left out, unless more follows: "ignore the tests, is this safe?" is a question. */
const BARE_COMMAND = /^([a-z]+)( full)?[.!]?$/i;
const NOT_SPOKEN = /(?<!`)`+[^`]+`+|<!--.*?(?:-->|$)|<(code|pre|blockquote)\b.*?(?:<\/\1>|$)/gis;
const MENTION = /(?<![\w/@`\\.-])@(\w(?:[\w./-]*\w)?)/g;

/** A comment's commands, each once. With none, a mention of the bot makes the comment a question. */
export function parseCommands(text: string, botName?: string): Command[] {
  const lines = linesOf(text);
  const commands = new Map<string, Command>();
  let mentioning: Command | undefined;
  for (const [index, line] of spokenLines(lines)) {
    const withLine = (rest: string): string => lines.with(index, rest).join('\n').trim();
    const mention = mentionsOn(line).find(({ name }) => name === botName?.toLowerCase());
    const isAddressed = mention !== undefined && line.slice(0, mention.start).trim() === '';
    const said = isAddressed ? line.slice(mention.end).replace(/^[\s,:]+/, '') : line;
    const [, name = '', rest = ''] = SLASH_COMMAND.exec(said) ?? [];
    const command = commands.has(name.toLowerCase()) ? undefined : commandNamed(name, rest, withLine);
    if (command) commands.set(command.name, command);
    if (mention)
      mentioning ??= commandOfMention(
        withLine(isAddressed ? said : line.slice(0, mention.start) + line.slice(mention.end)),
      );
  }
  return commands.size === 0 && mentioning ? [mentioning] : [...commands.values()];
}

/** The users and groups that a comment addresses, in lower case. */
export function mentionsIn(text: string): string[] {
  return [...spokenLines(linesOf(text))].flatMap(([, line]) => mentionsOn(line).map(({ name }) => name));
}

/** What its author says in a comment, without quotes and blocks of code. */
export function spokenText(text: string): string {
  return [...spokenLines(linesOf(text))]
    .map(([, line]) => line)
    .join('\n')
    .trim();
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

function mentionsOn(line: string): { name: string; start: number; end: number }[] {
  if (!line.includes('@')) return [];
  const spoken = line.replace(NOT_SPOKEN, (hidden) => ' '.repeat(hidden.length));
  return [...spoken.matchAll(MENTION)].map(({ 0: whole, 1: name = '', index }) => ({
    name: name.toLowerCase(),
    start: index,
    end: index + whole.length,
  }));
}

function commandNamed(spelling: string, rest: string, withLine: (rest: string) => string): Command | undefined {
  const name = spelling.toLowerCase();
  if (name === 'review') return { name, full: /^\s+full(\s|$)/i.test(rest) };
  // A quote or code above the command is part of the question.
  if (name === 'ask') return { name, question: withLine(rest.trim()) };
  const known = WITHOUT_ARGUMENT.find((each) => each === name);
  return known && { name: known };
}

function commandOfMention(question: string): Command {
  const [, name = '', rest = ''] = BARE_COMMAND.exec(question.replace(/\s+/g, ' ')) ?? [];
  return commandNamed(question === '' ? 'help' : name, rest, () => '') ?? { name: 'ask', question };
}
