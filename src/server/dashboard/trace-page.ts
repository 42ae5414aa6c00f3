import { count } from '../../config/count.js';
import type { ReviewEntry, Trace } from '../../store/history-entries.js';
import { ago, duration, gitlabLink, number, outcomeMark, referenceOf } from './format.js';
import { type Content, type Html, html } from './html.js';
import { page, section, table } from './layout.js';
import { spanBar } from './plots.js';

export function tracePage(entry: ReviewEntry, trace: Trace): string {
  const { subject, jobId, mode, runs, endedAt, detail } = entry;
  const facts = [`${mode} review`, trace.model, `job ${jobId}`, runs > 1 && count(runs, 'run')].filter(Boolean);
  const found = Object.values(entry.findings).reduce((sum, each) => sum + each, 0);
  return page(`Trace of ${referenceOf(subject)}`, [
    html`<div class="lead">
      <h1>${subject.title ?? referenceOf(subject)}</h1>
      <p class="quiet">${gitlabLink(subject)} · ${facts.join(' · ')} · ${ago(endedAt)}</p>
      <p>${outcomeMark(entry)} ${detail}</p>
      ${trace.notices.map((notice) => html`<p class="quiet">${notice}</p>`)}
    </div>`,
    section('Steps', timeline(trace.steps), duration(entry.ms)),
    ...(trace.modelSteps?.length ? [section('Steps of the model', stepTable(trace.modelSteps))] : []),
    section('Tokens by finder', usageTable(trace.usage), `${number(entry.tokens)} tokens`),
    section('Findings', findingTable(trace.findings), shownOf(trace.findings.length, found)),
    section('Dropped candidates', droppedTable(trace.dropped), shownOf(trace.dropped.length, entry.dropped)),
  ]);
}

function shownOf(shown: number, total: number): Content {
  return shown < total && `the first ${shown} of ${number(total)}`;
}

function timeline(steps: Trace['steps']): Html {
  if (steps.length === 0) return html`<p class="quiet">The job ended before its first step.</p>`;
  const total = steps.reduce((sum, { ms }) => sum + ms, 0) || 1;
  let elapsed = 0;
  const rows = steps.map(({ name, ms }) => {
    elapsed += ms;
    return html`<span>${name}</span>${spanBar((elapsed - ms) / total, elapsed / total)}<span class="quiet">${duration(ms)}</span>`;
  });
  return html`<div class="bars">${rows}</div>`;
}

function stepTable(steps: NonNullable<Trace['modelSteps']>): Html {
  return table(steps, [
    { name: 'Step', cell: ({ name }) => name },
    { name: 'About', kind: 'wide', cell: ({ detail }) => detail },
    { name: 'Finder', cell: ({ finder }) => finder },
    { name: 'Time', kind: 'number', cell: ({ ms }) => duration(ms) },
  ]);
}

function usageTable(usage: Trace['usage']): Html {
  return table(
    Object.entries(usage),
    [
      { name: 'Finder', kind: 'wide', cell: ([finder]) => finder },
      { name: 'Read', kind: 'number', cell: ([, { promptTokens }]) => number(promptTokens) },
      { name: 'Written', kind: 'number', cell: ([, { outputTokens }]) => number(outputTokens) },
      { name: 'Model time', kind: 'number', cell: ([, { seconds }]) => duration(seconds * 1000) },
    ],
    'No tokens were spent.',
  );
}

function findingTable(findings: Trace['findings']): Html {
  return table(findings, [
    { name: 'Finding', kind: 'wide', cell: (finding) => html`${finding.title}${placeOf(finding)}` },
    { name: 'Severity', cell: ({ severity }) => html`<span class="badge ${severity}">${severity}</span>` },
    { name: 'Finder', cell: ({ finder }) => finder },
  ]);
}

function droppedTable(dropped: Trace['dropped']): Html {
  return table(dropped, [
    { name: 'The model proposed', kind: 'wide', cell: (each) => html`${each.candidate}${placeOf(each)}` },
    { name: 'Dropped because', cell: ({ reason }) => html`<span class="reason">${reason}</span>` },
    { name: 'Finder', cell: ({ finder }) => finder },
  ]);
}

function placeOf({ path, line }: { path: string; line: number }): Html {
  return html`<p><code class="quiet">${path}:${line}</code></p>`;
}
