import { posix } from 'node:path';
import { type Command, failedCommands, shortened } from './failed-command.js';
import { FORMATS, type Format } from './formats.js';
import { withGoTestsInOrder } from './go-test.js';
import { framesIn, isForeign, type Place, placeAt, placesBy, quotedAt } from './places.js';

export interface LogError {
  tool: string;
  message: string;
  /** Innermost first, and none in a dependency. */
  places: Place[];
}

interface Report {
  error: LogError;
  kind: Format['kind'];
  /** The index of the line after it. */
  end: number;
}

const MAX_ERRORS = 10;
const MAX_PLACES = 10;
const MAX_MESSAGE = 400;
const MAX_REPORT_LINES = 400;
const LINES_ABOVE = 4;
const MAX_DETAILS = 3;
/** How much of a command's output counts as its end. */
const LAST_LINES = 30;

const PATH_HEADING = /^(?:[A-Z]:\\|\/|[\w.-]+\/)[^:]*\.\w+$/;
/** Vitest, make and pnpm say where they run. */
const RUNS_IN = /^(?: RUN {2}v\S+ |make(?:\[\d+\])?: Entering directory '|> \S+@\S+ \S+ )(\/[^']+)'?$/;
const ALARMING = /\b(?:error|err!|fatal|fail(?:ed|ure)?|cannot|could not|not found|not met|no such|denied|killed)\b/i;
const NOISE =
  /^\W*$|^\W*warn(?:ing)?\b|^npm (?:warn|notice|(?:error|ERR!)(?:$| +(?:A complete log|\S+_logs)))|^g?make(?:\[\d+\])?: (?:\*\*\* \[|Leaving)|^\[ERROR\](?:$| (?:To see the full|Re-run Maven|For more information|\[Help))|^(?:info Visit|error Command failed with exit)/i;

function bodyOf({ opens, until }: Format, lines: readonly string[], start: number): string[] {
  const body: string[] = [];
  while (until && body.length < MAX_REPORT_LINES) {
    const line = lines[start + body.length];
    if (line === undefined || until.test(line) || opens.test(line)) break;
    body.push(line);
  }
  return body;
}

function reportAt(format: Format, lines: readonly string[], index: number, heading?: string): Report | undefined {
  const opening = format.opens.exec(lines[index] ?? '');
  if (!opening) return undefined;
  const { message = format.means, path = format.underPath && heading, line } = opening.groups ?? {};
  const whole = bodyOf(format, lines, index + 1);
  const aside = whole.findIndex((text) => format.aside?.test(text));
  const body = aside < 0 ? whole : whole.slice(0, aside);
  const details = body.map((text) => format.says?.exec(text)).flatMap((said) => (said ? (said[1] ?? said[0]) : []));
  const frames = format.frames ? placesBy(format.frames, body) : framesIn(body);
  if (format.innermostLast) frames.reverse();
  const above = format.placeAbove
    ? placesBy(format.placeAbove, lines.slice(Math.max(0, index - LINES_ABOVE), index))
    : [];
  const places = [...(path && line ? [placeAt(path, line)] : []), ...above, ...frames];
  if (format.needs && (format.needs === 'place' ? places : details).length === 0) return undefined;

  const own = places.filter((place) => !isForeign(place.path));
  // Of several frames' excerpts, only the first is surely the first frame's.
  const code = own[0] && !format.innermostLast ? quotedAt(own[0].line, body) : undefined;
  if (own[0] && code) own[0].code = code;
  const parts = [line ? undefined : path, message, ...[...new Set(details)].slice(0, MAX_DETAILS)];
  const text = parts.flatMap((part) => part?.trim().replace(/\s+/g, ' ').replace(/:$/, '') || []).join(' · ');
  return { error: { tool: format.tool, message: text, places: own }, kind: format.kind, end: index + 1 + whole.length };
}

function reportsOf(command: Command): Report[] {
  const lines = withGoTestsInOrder(command.output);
  const reports: Report[] = [];
  let { folder } = command;
  let heading: string | undefined;
  for (let index = 0; index < lines.length; index += 1) {
    const line = lines[index] ?? '';
    if (/^\S/.test(line)) heading = PATH_HEADING.test(line) ? line : undefined;
    folder = RUNS_IN.exec(line)?.[1] ?? (/^make.*: Leaving directory/.test(line) ? command.folder : folder);
    for (const format of FORMATS) {
      const report = reportAt(format, lines, index, heading);
      if (!report) continue;
      const from = format.byPackage ? '' : folder;
      for (const place of report.error.places) {
        if (!/^(?:[A-Z]:)?\//.test(place.path)) place.path = posix.join(from, place.path);
      }
      // A stack trace that the command outlived was only logged.
      if (report.kind !== 'crash' || lines.length - report.end < LAST_LINES) reports.push(report);
      index = report.end - 1;
      break;
    }
  }
  return reports;
}

function mostTelling(reports: readonly Report[]): LogError[] {
  const of = (kind: Format['kind']): LogError[] =>
    reports.flatMap((report) => (report.kind === kind ? report.error : []));
  const choices = [[...of('build'), ...of('test'), ...of('lint')], of('crash').reverse(), of('summary')];
  return choices.find((errors) => errors.length > 0) ?? [];
}

function lastWords(commands: readonly Command[]): LogError[] {
  const lines = commands.flatMap(({ output }) => output.filter((line) => !NOISE.test(line))).slice(-LAST_LINES);
  const alarming = lines.filter((line) => ALARMING.test(line));
  const telling = [...new Set(alarming.length > 0 ? alarming : lines)].slice(-MAX_DETAILS);
  const message = telling.map((line) => line.trim()).join('\n');
  return message ? [{ tool: 'script', message, places: [] }] : [];
}

function unique<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}

/** Why a job failed, most telling first. The text is the job's own: untrusted, and not yet masked. */
export function errorsIn(log: string): LogError[] {
  const commands = failedCommands(log);
  const known = mostTelling(commands.flatMap(reportsOf));
  const at = (place?: Place): string => `${place?.path}:${place?.line}`;
  return unique(known.length > 0 ? known : lastWords(commands), ({ message, places }) => `${at(places[0])} ${message}`)
    .slice(0, MAX_ERRORS)
    .map(({ tool, message, places }) => ({
      tool,
      message: shortened(message, MAX_MESSAGE),
      places: unique(places, at).slice(0, MAX_PLACES),
    }));
}
