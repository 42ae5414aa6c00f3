import { inlineCode } from '../code/quotes.js';
import { count } from '../config/count.js';
import type { FailedJob } from '../gitlab/pipeline-api.js';
import type { MergeRequest, Pipeline } from '../gitlab/schemas.js';
import type { LogError } from '../job-log/errors.js';
import { placeLink } from './links.js';
import { code, link, noteBody, passage, prose } from './markdown.js';
import { readMarker, withoutMarker, writeMarker } from './markers.js';
import { type PipelinePart, type SummaryState, summaryStateSchema } from './summary-state.js';

export interface JobFailure {
  job: FailedJob;
  /** With secrets masked. `at` is a changed line. */
  errors: (LogError & { at?: { path: string; line: number } })[];
}

export interface PipelineFailure {
  pipeline: Pipeline;
  head: string;
  /** Undefined where not every reader may see them. */
  jobs?: JobFailure[];
  /** Failed jobs beyond those. */
  more: number;
  cause?: { text: string; model: string };
}

const MAX_ERRORS = 3;

/** By GitLab's `failure_reason`. */
const REASONS: [RegExp, string][] = [
  [/^stuck_pending|^no_matching_runner/, 'No runner took it'],
  [/^job_execution.*timeout|^server_timeout/, 'It ran out of time'],
  [/^stuck_or_timeout|^no_updates/, 'No runner took it, or its runner went silent'],
  [/^runner_/, "The runner failed, not the job's script"],
];

export function ranItsScript({ isTrigger, failure_reason: reason }: FailedJob): boolean {
  return !isTrigger && ['script_failure', 'unknown_failure'].includes(reason ?? 'unknown_failure');
}

export function pipelineText(
  { pipeline, head, jobs, more, cause }: PipelineFailure,
  mergeRequest: MergeRequest,
): string {
  const heading = `**Failed in the ${link('pipeline', pipeline.web_url)} of ${code(head.slice(0, 8))}**`;
  if (!jobs) return `${heading}: its jobs are not quoted, since some who can read this may not see them.`;
  const errorItem = ({ message, at, places: [first] }: JobFailure['errors'][number]): string => {
    const place = at
      ? `${placeLink(mergeRequest, head, at)}, changed here`
      : first && code(`${first.path}:${first.line}`);
    const quote = passage(inlineCode(message.replace(/\n\s*\n/g, '\n'))).replace(/^\n+/, '');
    // A block of code has to start its line.
    const lead = place ? `${place}:${quote.includes('\n') ? '\n' : ' '}` : '';
    return `  - ${(lead + quote).replaceAll('\n', '\n    ')}`;
  };
  const items = jobs.flatMap(({ job, errors }) => [
    `- ${link(code(job.name), job.web_url)}${errors.length > 0 ? '' : `: ${whyNoError(job)}.`}`,
    ...errors
      .toSorted((a, b) => Number(!a.at) - Number(!b.at))
      .slice(0, MAX_ERRORS)
      .map(errorItem),
    ...(errors.length > MAX_ERRORS ? ['  - The log has more errors.'] : []),
  ]);
  return noteBody([
    heading,
    [...items, ...(more > 0 ? [`- And ${count(more, 'more job')}.`] : [])].join('\n'),
    cause && `Likely cause, by ${code(cause.model)}, which can be wrong: ${prose(cause.text)}`,
  ]);
}

function whyNoError(job: FailedJob): string {
  if (ranItsScript(job)) return 'Its log gave no error to quote';
  if (job.downstream_pipeline) return 'The pipeline that it started failed';
  const reason = job.failure_reason ?? 'unknown_failure';
  const words = REASONS.find(([pattern]) => pattern.test(reason))?.[1] ?? 'GitLab stopped it';
  return `${words} (${code(reason)})`;
}

/** The summary with this part in place of the one it has. The marker holds the part's text, by which it is found. */
export function withPipelinePart(summary: string, part: PipelinePart | undefined): string {
  const state = readMarker(summary, 'summary', summaryStateSchema);
  if (!state || (!state.pipeline && !part)) return summary;
  const text = withoutMarker(summary);
  const blocks = (state.pipeline ? text.replace(`\n\n${state.pipeline.text}`, '') : text).split('\n\n');
  // The last block is the small print.
  if (part) blocks.splice(-1, 0, part.text);
  return noteBody([blocks.join('\n\n'), writeMarker('summary', { ...state, pipeline: part })]);
}

/** For a summary that is written anew. */
export function keepingPipelinePart(summary: string, { pipeline }: SummaryState, head: string): string {
  return pipeline?.head_sha === head ? withPipelinePart(summary, pipeline) : summary;
}
