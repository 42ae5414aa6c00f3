import { MASK } from '../../../code/secret-scan.js';
import type { SourceFile } from '../../../code/source-file.js';
import { isTestPath, type Language } from '../../../code/syntax/languages.js';
import { countSyntaxErrors, firstLine, parseAs, type SyntaxNode } from '../../../code/syntax/parse.js';
import type { Claim } from '../../finder.js';
import { conditionsAt, hidesBrackets, isPreprocessed } from '../preprocessor.js';
import { previousOf } from '../previous.js';
import { unpairedBracket } from './brackets.js';
import { badIndentation, countRunOnStatements, missingValues } from './indentation.js';
import { removedEnd, repairableSlip } from './repairs.js';
import { type Slip, type Suspect, tokensOf } from './slip.js';

const SAMPLE_FOLDER =
  /(^|\/)[_.]*(\w*fixtures?|test[_-]?(data|cases|files)|snapshots?|snippets?|templates?|skeletons?|scaffolds?|stubs|archetype-resources|blueprints|broken|invalid|compile[_-]fail|docs?)_*\/|\{\{/i;
const SAMPLE_NAME =
  /(^|\/)(broken|invalid|malformed|bad|syntax[_-]?error)(?![a-z])[^/]*$|[._](tmpl|tpl|template|fixture|snippet|blade)\.\w+$/i;
const TEST_NAME = /(^|\/)test_[^/]*$|[._-](test|spec)\.\w+$|[a-z]Tests?\.\w+$/;
// A template is not code yet, and each branch of an `#if` may open the same block.
const PREPROCESSED =
  /<%[=-]?\s|\{%-?\s*(if|for|set|block|raw|include)\b|^\s*\{\{[#/-]|^\s*#\s*(if|ifdef|foreach|set)\b(?=.*^\s*#\s*(else|elif|end)\w*\s*$)/ms;

/**
 * Reports a change that leaves a file unparsable. The parser's own complaint is not enough, as its grammar lags behind
 * each language: there must be a slip that we can name.
 */
export function findBrokenSyntax(file: SourceFile): Claim[] {
  const { path, syntax, partial } = file;
  if (!syntax || partial || isSample(path)) return [];
  const slip = slipIn(file, syntax.language, syntax.root);
  if (!slip || isUnfinished(file, slip) || hasMaskedChange(file)) return [];
  const { what, ...place } = slip;
  return [
    {
      ...place,
      kind: 'syntax-error',
      severity: 'critical',
      title: 'The file does not parse',
      explanation: `This line breaks the file's syntax, so none of the file can run. ${what}`,
      advice: 'Correct the syntax.',
    },
  ];
}

function isUnfinished(file: SourceFile, { line }: Slip): boolean {
  if (!isPreprocessed(file)) return PREPROCESSED.test(file.lines.join('\n'));
  return conditionsAt(file, line).length > 0 || hidesBrackets(file);
}

/** Such files may be broken or unfinished on purpose. */
export function isSample(path: string): boolean {
  return SAMPLE_FOLDER.test(path) || SAMPLE_NAME.test(path) || (isTestPath(path) && !TEST_NAME.test(path));
}

function slipIn(file: SourceFile, language: Language, root: SyntaxNode): Slip | undefined {
  const errorsIn = (tree: SyntaxNode): number =>
    countSyntaxErrors(tree) + (language === 'python' ? countRunOnStatements(tree) : 0);
  const errors = errorsIn(root);
  const isParsed = language === 'python' && !root.find({ rule: { kind: 'ERROR' } });
  const misplaced = isParsed ? [...missingValues(file, root), ...badIndentation(file, root)] : [];
  if (errors === 0 && misplaced.length === 0) return undefined;

  const before = previousOf(file, language).file;
  const oldRoot = before.syntax?.root ?? root;
  const oldErrors = before.lines.length > 0 ? errorsIn(oldRoot) : 0;
  const isChanged = ({ line, removedIndex }: Slip): boolean => file.added.has(line) || removedIndex !== undefined;
  const indentation =
    misplaced.length > 0 && badIndentation(before, oldRoot).length === 0 ? misplaced.find(isChanged) : undefined;
  if (errors <= oldErrors) return indentation;

  const suspect: Suspect = {
    file,
    language,
    tokens: tokensOf(root),
    oldTokens: tokensOf(oldRoot),
    parses: (lines) => errorsIn(parseAs(language, file.path, lines).root) <= oldErrors,
  };
  const stumble = root.find({ rule: { any: [{ kind: 'ERROR' }, { regex: '^$', pattern: '$$ANY' }] } }) ?? root;
  return removedEnd(suspect) ?? repairableSlip(suspect, firstLine(stumble)) ?? unpairedBracket(suspect) ?? indentation;
}

/** A mask may have swallowed a quote or a bracket along with its secret. */
function hasMaskedChange({ added, lines }: SourceFile): boolean {
  return [...added].some((line) => lines[line - 1]?.includes(MASK));
}
