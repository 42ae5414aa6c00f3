import { distance } from 'fastest-levenshtein';
import type { SourceFile } from '../../../code/source-file.js';
import type { Check } from '../../check.js';
import { type Complaint, type Parser, parserCheck } from '../parsers/parser-check.js';
import { isDockerfilePath } from './name.js';

// Another front end has instructions of its own.
const OTHER_SYNTAX = /^#\s*syntax\s*=(?!\s*(docker\.io\/)?docker\/dockerfile)/im;
// Left out as BuildKit accepts them: several sources for a folder with no slash, a stage's name twice, a signal.
const REFUSED =
  /^(UNKNOWN_(INSTRUCTION|TYPE)|ARGUMENT_REQUIRES_(TWO|AT_LEAST_TWO|ONE_OR_THREE)|INVALID_(AS|PORT|BUILD_STAGE_NAME)|NO_SOURCE_IMAGE|SYNTAX_MISSING_\w+|FLAG_(\w+_DURATION|UNKNOWN_UNIT)|SHELL_JSON_FORM)$/;
const FLAGS = ['from', 'chown', 'chmod', 'link', 'platform', 'interval', 'timeout', 'retries', 'start-period'];

function isDockerfile({ path, lines }: SourceFile): boolean {
  if (!isDockerfilePath(path)) return false;
  return lines.some((line) => /^FROM\s/i.test(line)) && !OTHER_SYNTAX.test(lines.join('\n'));
}

/** Docker gains flags faster than the analyzer does, so only a misspelling counts. */
function isMisspeltFlag({ code, message }: Complaint): boolean {
  const flag = message.split(' ').at(-1) ?? '';
  return /^UNKNOWN_\w+_FLAG$/.test(code) && FLAGS.some((known) => [1, 2].includes(distance(known, flag)));
}

/** The analyzer misreads some here-documents, and quotes inside an expansion. */
function isMisread({ line, code }: Complaint, lines: readonly string[]): boolean {
  const text = lines[line - 1] ?? '';
  if (text.includes('{{') || (code !== 'UNKNOWN_INSTRUCTION' && /\$[({]|\\["']/.test(text))) return true;
  return lines.slice(0, line).some((above, at) => {
    const end = /<<-?\s*["']?(\w+)/.exec(above)?.[1];
    return end !== undefined && !lines.slice(at + 1, line - 1).some((each) => each.trim() === end);
  });
}

function word(complaint: Complaint, { lines }: SourceFile): ReturnType<Parser['word']> {
  const { line, code, message } = complaint;
  if (isMisread(complaint, lines) || /^\s*#\s*dockerfile-utils:\s*ignore/.test(lines[line - 2] ?? '')) return undefined;
  if (code === 'JSON_IN_SINGLE_QUOTES') {
    return {
      kind: 'exec-form-not-json',
      severity: 'major',
      title: 'This list needs double quotes',
      explanation:
        'With single quotes it is not JSON, so Docker takes the brackets and commas for part of the command or path.',
      advice: 'Put each item in double quotes.',
    };
  }
  if (!REFUSED.test(code) && !isMisspeltFlag(complaint)) return undefined;
  const isRunOn = code === 'UNKNOWN_INSTRUCTION' && !/^[A-Z]+\s/.test(lines[line - 1] ?? '');
  return {
    kind: 'dockerfile-syntax',
    severity: 'major',
    title: 'Docker refuses this file',
    explanation: `The image cannot be built. Line ${line} fails with \`${message.replaceAll('`', "'")}\`.`,
    advice: isRunOn
      ? 'If that line continues the instruction above it, end the line above with a backslash.'
      : 'Correct the instruction. `docker build --check` tries a file without building it.',
  };
}

export const dockerfile: Check = parserCheck({
  name: 'Dockerfile validator',
  kinds: ['dockerfile-syntax', 'exec-form-not-json'],
  entry: new URL('./validate.js', import.meta.url),
  peersOf: async (file) => (isDockerfile(file) ? [] : undefined),
  word,
});
