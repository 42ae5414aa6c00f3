import type { ReviewEntry, RunOutcome, Subject } from '../../store/history-entries.js';
import { SEVERITIES } from '../../team/severity.js';
import { type Content, type Html, html } from './html.js';

const OUTCOME_TONES: Record<RunOutcome, string> = {
  complete: 'ok',
  incomplete: 'warning',
  waiting: 'warning',
  paused: 'idle',
  skipped: 'idle',
  interrupted: 'idle',
  failed: 'down',
};

export function number(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Without a script the page cannot know the reader's time zone. */
export function ago(timestamp: number): Html {
  const minutes = Math.floor((Date.now() - timestamp) / 60_000);
  const hours = Math.floor(minutes / 60);
  const span = hours >= 48 ? `${Math.floor(hours / 24)} days` : hours >= 1 ? `${hours} h` : `${minutes} min`;
  const exact = new Date(timestamp).toISOString();
  return html`<time datetime="${exact}" title="${exact}">${minutes < 1 ? 'just now' : `${span} ago`}</time>`;
}

export function referenceOf({ reference, projectId, iid }: Subject): string {
  return reference ?? `project ${projectId}, !${iid}`;
}

/** The title leads to the trace, if there is one, and the reference to GitLab. */
export function subjectCell(subject: Subject, tracedJobId?: string): Html {
  const title = subject.title ?? `Merge request !${subject.iid}`;
  const heading = tracedJobId ? html`<a href="?review=${encodeURIComponent(tracedJobId)}">${title}</a>` : title;
  return html`<span class="title">${heading}</span> ${gitlabLink(subject)}`;
}

export function gitlabLink(subject: Subject): Html {
  const text = referenceOf(subject);
  return subject.url
    ? html`<a class="quiet" href="${subject.url}">${text}</a>`
    : html`<span class="quiet">${text}</span>`;
}

export function outcomeMark({ outcome, detail }: ReviewEntry): Html {
  return html`<span class="mark ${OUTCOME_TONES[outcome]}" title="${detail}">${outcome}</span>`;
}

export function findingBadges({ findings, outcome }: ReviewEntry): Content {
  const badges = SEVERITIES.flatMap((severity) =>
    findings[severity] ? html`<span class="badge ${severity}">${findings[severity]} ${severity}</span> ` : [],
  );
  // Only a review that got to its end may look clean.
  return badges.length > 0 ? badges : html`<span class="quiet">${outcome === 'complete' ? 'none' : '–'}</span>`;
}
