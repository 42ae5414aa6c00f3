import { count } from '../../../config/count.js';
import { type Content, type Html, html } from '../../../server/dashboard/html.js';
import type { Bug, Comment, Ordinary, Said } from '../backtest.js';
import type { Commit, Excerpt } from '../excerpts.js';
import { nameOf, short } from '../format.js';
import { colourOf } from './plot.js';
import { OUTCOMES } from './words.js';

const DAY_MS = 86_400_000;
const SIGNS = { added: '+', removed: '−', blamed: '›', unchanged: ' ' };

export function bugCard(bug: Bug, isOpen: boolean): Html {
  const { fix, reviews, defects, code } = bug;
  const days = Math.round((Date.parse(fix.date) - Date.parse(bug.date)) / DAY_MS);
  const badges = reviews.map(
    (review) => html`<span class="badge ${review.outcome}">${nameOf(review)}: ${OUTCOMES[review.outcome]}</span>`,
  );
  const lived = days < 1 ? 'within a day' : `after ${count(days, 'day')}`;
  return html`<details class="card" ${isOpen && 'open'}>${summary(fix.title, `${defects[0]?.path} · fixed ${lived}`, badges)}
    ${sayings(reviews)}<div class="sides"><div>${heading('Brought in', bug)}${code.map(listing)}</div>
    <div>${heading('Fixed', fix)}${fix.code.map(listing)}</div></div></details>`;
}

export function ordinaryCard({ commit, date, title, reviews }: Ordinary): Html {
  const badges = reviews.map((review) => [
    review.threads.length > 0 &&
      html`<span class="badge noisy">${nameOf(review)}: ${count(review.threads.length, 'thread')}</span>`,
    review.gaps.length > 0 && html`<span class="badge incomplete">${nameOf(review)}: ${OUTCOMES.incomplete}</span>`,
  ]);
  return html`<details class="card">${summary(title, `${short(commit)} · ${date.slice(0, 10)}`, badges)}
    ${sayings(reviews)}</details>`;
}

function summary(title: string, more: string, badges: Content): Html {
  return html`<summary><span class="subject"><b>${title}</b><span class="quiet small">${more}</span></span>
    <span class="badges">${badges}</span></summary>`;
}

function heading(label: string, { commit, date, title }: Commit): Html {
  return html`<h3>${label} <span class="quiet">${date.slice(0, 10)} · <code title="${commit}">${short(commit)}</code></span></h3>
    <p class="message" title="${title}">${title}</p>`;
}

function listing({ path, lines, omitted }: Excerpt): Html {
  const rows = lines.map(
    ({ kind, number, text }) =>
      html`<div class="${kind}"><span class="gutter">${number} ${SIGNS[kind]}</span><code>${text}</code></div>`,
  );
  return html`<div class="listing"><p>${path}</p>${rows}${omitted > 0 && html`<p>${count(omitted, 'more line')}</p>`}</div>`;
}

function sayings(reviews: readonly Said[]): Html {
  const rows = reviews.map((review, index) => {
    const { threads, gaps } = review;
    return html`<dt><span class="dot ${colourOf(index)}"></span>${nameOf(review)}</dt><dd>${threads.map(comment)}
      ${gaps.map((gap) => html`<p class="warning">Not reviewed: ${gap}</p>`)}
      ${threads.length + gaps.length === 0 && html`<p class="quiet">Nothing.</p>`}</dd>`;
  });
  return html`<h3>What nitless said</h3><dl>${rows}</dl>`;
}

function comment({ path, line, title, explanation, code, finders, onBug }: Comment): Html {
  return html`<div class="thread ${onBug && 'caught'}"><p><b>${prose(title)}</b> ${onBug && html`<span class="badge caught">on the bug</span>`}</p>
    <p class="quiet small">${path}:${line} · ${finders.join(', ')}</p>
    <pre><code>${code.trim()}</code></pre><p>${prose(explanation)}</p></div>`;
}

/** Findings quote code as Markdown does. */
function prose(text: string): Content {
  return text.split(/(`+)(.+?)\1(?!`)/).map((part, index) => [part, undefined, html`<code>${part}</code>`][index % 3]);
}
