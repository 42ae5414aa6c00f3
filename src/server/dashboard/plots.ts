import { count } from '../../config/count.js';
import { type Fates, THREAD_FATES, type ThreadsEntry } from '../../store/history-entries.js';
import { fatesByFinder, sumOfFates } from '../../store/history-views.js';
import { number } from './format.js';
import { type Html, html } from './html.js';

const FATE_NAMES: Record<keyof Fates, string> = { fixed: 'fixed', dismissed: 'dismissed', open: 'left open' };

// Widths are percentages and there is no viewBox, so a plot stretches while its text keeps its size.
const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;

export function fatesPlot(entries: readonly ThreadsEntry[]): Html {
  const byFinder = [...fatesByFinder(entries)].sort(([, a], [, b]) => totalOf(b) - totalOf(a));
  const all = sumOfFates(byFinder.map(([, fates]) => fates));
  if (totalOf(all) === 0) return html`<p class="quiet">The bot has opened no thread yet.</p>`;
  const legend = THREAD_FATES.map(
    (fate) =>
      html`<li><strong>${Math.round((all[fate] / totalOf(all)) * 100)}%</strong> <span class="mark ${fate}">${number(all[fate])} ${FATE_NAMES[fate]}</span></li>`,
  );
  const rows = [['All finders', all] as const, ...byFinder].map(
    ([name, fates]) =>
      html`<span>${name}</span>${stackedBar(name, fates)}<span class="quiet">${number(totalOf(fates))}</span>`,
  );
  return html`<div class="fates"><ul>${legend}</ul><div class="bars">${rows}</div></div>`;
}

export function fatesScope(entries: readonly ThreadsEntry[]): string {
  const threads = totalOf(sumOfFates([...fatesByFinder(entries).values()]));
  return threads === 0 ? '' : `${count(threads, 'thread')} on ${count(entries.length, 'merge request')}`;
}

function stackedBar(name: string, fates: Fates): Html {
  const describe = (fate: keyof Fates): string => `${fates[fate]} ${FATE_NAMES[fate]}`;
  let start = 0;
  const parts = THREAD_FATES.filter((fate) => fates[fate] > 0).map((fate) => {
    const [x, share] = [start, fates[fate] / totalOf(fates)];
    start += share;
    return html`<rect class="${fate}" x="${percent(x)}" width="${percent(share)}" height="100%"><title>${describe(fate)}</title></rect>`;
  });
  return html`<svg height="18" role="img" aria-label="${name}: ${THREAD_FATES.map(describe).join(', ')}">${parts}</svg>`;
}

/** A stretch of a track, with both ends given as shares of its length. */
export function spanBar(from: number, to: number): Html {
  // However short it is, it stays visible.
  const width = Math.max(to - from, 0.005);
  return html`<svg class="track" height="8" aria-hidden="true"><rect x="${percent(Math.min(from, 1 - width))}" width="${percent(width)}" height="100%"/></svg>`;
}

function totalOf({ fixed, dismissed, open }: Fates): number {
  return fixed + dismissed + open;
}
