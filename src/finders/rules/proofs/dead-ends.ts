import type { Code } from '../code.js';
import type { CodeNode } from '../code-node.js';
import { Match } from '../match.js';
import { isPreprocessed, MACRO_STATEMENT } from '../preprocessor.js';
import type { Dialect } from '../rule.js';
import { excerptOf } from '../scopes.js';
import { ancestorsInFunction, functionOf, headOf } from '../structure.js';
import { type Ending, endingOf, hasLabel, isIdle, isOptional } from './endings.js';

// Control can arrive at these from elsewhere.
const ENTRY =
  /^(rescue|else|el(se|if)_clause|ensure|(named_)?label(ed)?_statement|switch_label|case_statement|preproc_\w+|ERROR)$/;
// These are hoisted, do nothing, or only make their function a generator.
const INERT_KIND =
  /^((generator_)?function_declaration|local_function_statement|(type_alias|interface|ambient|class|record|method)_declaration|function_signature|(import|export|empty|pass)_statement|use_declaration|\w+_item|macro_definition|heredoc_body|uninterpreted|text_interpolation|text|php_\w+)$/;
const INERT_TEXT = /^(yield\b|var [\w, ]+;?$|break;?$|;|\.\.\.$|(final |abstract )?(function|class|trait) \w+[^:]*\{)/;
// A script that reads itself, or is also another language, keeps what is not shell behind its `exit`.
const CARRIES_DATA = /\b(tail|sed|awk|dd|cat|grep|perl|unzip|java)\b.*\$\{?(0|BASH_SOURCE)|^(=pod|=head1|__\w+__|#>)/m;
const FORMALITY =
  /^(return\b[\s(]*((null|nullptr|nil|None|undefined|true|false|err|default|-?\d+|""|''|\w*\{\}|\[\])[\s,)]*)*;?$|(continue|throw|raise|panic|unreachable)\b|Ok\(\(\)\)$)/i;

/** Statements that control never gets past, with code behind them. Each match captures `$HOW`, `$DEAD` and `$LINE`. */
export function deadEnds(code: Code, dialect: Dialect): Match[] {
  const sequences = [
    ...code.ofKinds(dialect.kinds.blocks),
    ...(code.file.partial ? [code.root, ...code.ofKinds(['ERROR'])] : []),
  ];
  return [...new Set(sequences)].flatMap((block) => {
    const statements = block.children;
    for (const [index, statement] of statements.slice(0, -1).entries()) {
      const ending = isOptional(statements[index - 1]) ? undefined : endingOf(statement, dialect);
      if (ending) return matchOf(statement, ending, deadIn(statements.slice(index + 1)));
    }
    return [];
  });
}

function deadIn(rest: readonly CodeNode[]): CodeNode[] {
  const entry = rest.findIndex(
    (node) =>
      ENTRY.test(node.kind) ||
      (isPreprocessed(node.code.file) && (hasLabel(node) || MACRO_STATEMENT.test(node.text.split('\n')[0] ?? ''))),
  );
  return rest
    .slice(0, entry < 0 ? undefined : entry)
    .filter(({ kind, text }) => !INERT_KIND.test(kind) && !INERT_TEXT.test(text));
}

function matchOf(statement: CodeNode, { how, causes }: Ending, dead: readonly CodeNode[]): Match[] {
  const { code } = statement;
  const [first] = dead;
  const [act = statement] = causes;
  if (!first || !isReallyNext(statement, first)) return [];
  const isAdded = ({ start }: CodeNode): boolean => code.file.added.has(code.lineAt(start));
  const usedToRun = !dead.every(isAdded);
  const isPlain = /^(return|throw|raise|break|continue|next)\b/.test(statement.text) && causes.length === 1;
  // Compilers and linters do not know that an exit or a loop is final, and ask for a `return` behind it.
  const isFormality = dead.every(({ text }) => FORMALITY.test(text));
  if (!isPlain && isFormality && !(usedToRun && isOnMainPath(statement))) return [];
  if (how === 'loops' && !usedToRun && !isIdle(act)) return [];

  const match = new Match(statement);
  const isLeftover = isPlain && (!usedToRun || (isFormality && !isOnMainPath(statement)));
  match.set('HOW', { text: isLeftover ? 'jumps' : how });
  match.set('ACT', { text: act.text.split('\n')[0] ?? '' });
  match.set('CAUSE', excerptOf(causes.find(isAdded) ?? act));
  // What used to run is the victim, so the thread goes on the cause.
  match.set('DEAD', excerptOf(usedToRun && causes.some(isAdded) ? causes.find(isAdded) : first));
  match.set('LINE', { text: String(code.lineAt(first.start)) });
  return [match];
}

/** In a block that is cut off or misparsed, only the indentation shows that two statements follow each other. */
function isReallyNext(statement: CodeNode, next: CodeNode): boolean {
  const { code, parent } = statement;
  const language = code.file.syntax?.language;
  const isSound = parent !== undefined && code.isSound(parent);
  if (language === 'bash' && parent === code.root && CARRIES_DATA.test(code.original)) return false;
  // These grammars stumble often, and Kotlin's can cut one statement in two without a complaint.
  const isShaky = language === 'kotlin' || language === 'bash' || isPreprocessed(code.file);
  if (isShaky && !isSound && !code.file.partial) return false;
  if (isSound && (!isShaky || /[;}] *$/.test(code.text.slice(statement.end - 1, next.start)))) return true;
  const leadOf = ({ start }: CodeNode): string => code.text.slice(code.startOfLine(code.lineAt(start)), start);
  const isAligned = leadOf(statement) === leadOf(next) && leadOf(next).trim() === '';
  const isWhole = !/^(case|default|else|elif|elsif|when|end|rescue|except|catch|finally)\b/.test(next.text);
  return isAligned && isWhole && code.isSeen(statement.start, next.start + 1);
}

/** Outside any branch or handler, in a function other than the program's own entry. */
function isOnMainPath(statement: CodeNode): boolean {
  const owner = functionOf(statement);
  const isPlain = ({ kind }: CodeNode): boolean =>
    /block$|^(statement_list|statements|function_body|(body|compound|try)_statement)$/.test(kind);
  const isEntry = owner === statement.code.root || /\b(main|\w*(exit|fatal|die|usage)\w*)\s*\(/i.test(headOf(owner));
  return !isEntry && ancestorsInFunction(statement).every(isPlain);
}
