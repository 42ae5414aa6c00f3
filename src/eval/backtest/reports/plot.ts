import { type Content, type Html, html } from '../../../server/dashboard/html.js';
import type { Run } from '../backtest.js';
import { nameOf } from '../format.js';
import { caughtOf, noiseOf } from './words.js';

const COLOURS = 6;
const TICKS = 4;

interface Estimate {
  value: number;
  low: number;
  high: number;
}

interface Panel {
  title: string;
  hint: string;
  unit: string;
  /** The scale stops here, however wide an interval is. */
  ceiling?: number;
  estimate(run: Run): Estimate | undefined;
  words(run: Run): [figure: string, range: string];
}

const PANELS: Panel[] = [
  {
    title: 'Bugs caught',
    hint: 'more is better',
    unit: '%',
    ceiling: 100,
    estimate: ({ reviewed, caught: { hits, total, low, high } }) =>
      reviewed > 0 ? { value: (100 * hits) / total, low: 100 * low, high: 100 * high } : undefined,
    words: caughtOf,
  },
  {
    title: 'Threads for each 100 ordinary commits',
    hint: 'fewer is better',
    unit: '',
    estimate: ({ threadsPer100: noise }) => (noise ? { ...noise, value: noise.rate } : undefined),
    words: noiseOf,
  },
];

/** The first run is the one with no model, which stays grey. */
export function colourOf(index: number): string {
  return index === 0 ? 'run-0' : `run-${((index - 1) % COLOURS) + 1}`;
}

/** A row for each model, since points in a plane hide each other where models tie. */
export function plot(runs: readonly Run[]): Html {
  return html`<div class="plot">${PANELS.map((panel) => figure(panel, runs))}</div>`;
}

function figure({ title, hint, unit, ceiling = Infinity, estimate, words }: Panel, runs: readonly Run[]): Html {
  const end = Math.min(ceiling, scaleEnd(Math.max(1, ...runs.map((run) => estimate(run)?.high ?? 0))));
  const ticks = Array.from({ length: TICKS + 1 }, (_, index) => (end * index) / TICKS);
  // Percentages, so that the plot fills any width while its text keeps its size.
  const x = (value: number): string => `${((100 * value) / end).toFixed(2)}%`;
  const marks = (known: Estimate | undefined): Content =>
    known &&
    html`<line class="range" x1="${x(known.low)}" x2="${x(known.high)}" y1="12" y2="12"/><circle cx="${x(known.value)}" cy="12" r="6.5"/>`;
  const grid = ticks.map((tick) => html`<line class="grid" x1="${x(tick)}" x2="${x(tick)}" y1="0" y2="24"/>`);
  const rows = runs.map((run, index) => {
    const [value, range] = words(run);
    return html`<div class="${colourOf(index)}">
      <p class="spread"><span>${nameOf(run)}</span><span class="figure"><b>${value}</b> <span class="quiet">${range && `(${range})`}</span></span></p>
      <svg height="24" aria-hidden="true">${grid}${marks(estimate(run))}</svg></div>`;
  });
  return html`<figure><figcaption><b>${title}</b> <span class="quiet">${hint}</span></figcaption>${rows}
    <svg height="18" aria-hidden="true">${ticks.map((tick) => html`<text x="${x(tick)}" y="13">${tick}${unit}</text>`)}</svg></figure>`;
}

/** The least end at or above `most` that gives round ticks. */
function scaleEnd(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / TICKS)));
  return TICKS * power * ([1, 2, 3, 5].find((step) => TICKS * power * step >= most) ?? 10);
}
