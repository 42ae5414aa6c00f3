import { count } from '../../../config/count.js';
import { type Content, Html, html } from '../../../server/dashboard/html.js';
import type { Backtest, Run } from '../backtest.js';
import { nameOf } from '../format.js';
import { bugCard, ordinaryCard } from './cards.js';
import { colourOf, plot } from './plot.js';
import { STYLE } from './style.js';
import { cautionsOf, MECHANICAL, scopeOf, timeOf } from './words.js';

const OPEN_CARDS = 1;

/** One file with no script, which asks the network for nothing. */
export function backtestHtml(backtest: Backtest): string {
  const { project, runs, nitless } = backtest;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Backtest of ${project}</title><style>${new Html(STYLE)}</style></head>
<body><header><p class="brand">nitless backtest</p><h1>What nitless would have said on ${project}</h1>
<p class="quiet">${scopeOf(backtest)}, each reviewed as it was committed.</p></header>
<main><section class="card">${plot(runs)}
<p class="quiet small">A dot is the result, and its band the 95% interval. Where bands overlap widely, these commits cannot tell the models apart.</p>
${costs(runs)}</section>
<aside><p>${MECHANICAL}</p>${cautionsOf(backtest).map((caution) => html`<p>${caution}</p>`)}</aside>
${bugList(backtest)}${ordinaryList(backtest)}</main>
<footer class="quiet small">Made by nitless ${nitless}. This page holds code of ${project}, with the secrets that nitless recognises masked.</footer>
</body></html>`.text;
}

function costs(runs: readonly Run[]): Html {
  const rows = runs.map((run, index) => {
    const [all, each] = timeOf(run);
    return html`<tr><th scope="row"><span class="dot ${colourOf(index)}"></span>${nameOf(run)}
      <span class="quiet small finders">${run.finders.join(', ')}</span></th>
      <td>${all}<br><span class="quiet small">${each}</span></td>
      <td class="${run.incomplete > 0 && 'warning'}">${run.incomplete}</td></tr>`;
  });
  return html`<table><thead><tr><th>Model, and finders that ran</th><th>Time</th><th>Incomplete reviews</th></tr></thead>
    <tbody>${rows}</tbody></table>`;
}

function bugList({ bugs }: Backtest): Html {
  const caught = bugs.filter(({ reviews }) => reviews.some(({ outcome }) => outcome === 'caught'));
  const others = bugs.filter((bug) => !caught.includes(bug));
  const cards = [...caught, ...others].map((bug, index) => bugCard(bug, index < OPEN_CARDS));
  return html`<section><h2>The bugs</h2>
    <p class="quiet">${caught.length} of ${bugs.length} drew a thread on the line that was later fixed. Each is named by its fix.</p>
    ${cards}</section>`;
}

function ordinaryList({ ordinary: { total, commits } }: Backtest): Content {
  return (
    total > 0 &&
    html`<section><h2>The ordinary commits</h2>
    <p class="quiet">${total - commits.length} of ${count(total, 'commit')} passed in silence.
    ${commits.length > 0 && 'A thread on the others is a false alarm, or a bug that nobody has fixed yet.'}</p>
    ${commits.map(ordinaryCard)}</section>`
  );
}
