import { createHash } from 'node:crypto';
import { type Content, Html, html } from './html.js';
import { STYLE } from './style.js';

export const SECURITY_HEADERS: Readonly<Record<string, string>> = {
  'Content-Security-Policy': [
    "default-src 'none'",
    `style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`,
    // For the empty icon, without which a browser asks for one outside the path prefix.
    'img-src data:',
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

/** `refresh` is the value of a Refresh header, such as `5`. */
export function page(title: string, body: Content, refresh?: string): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${refresh && html`<meta http-equiv="refresh" content="${refresh}">`}
<title>${title} · nitless</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><a href="?">nitless</a><span class="quiet">${title}</span></header>
<main>${body}</main>
</body>
</html>`.text;
}

export function errorPage(message: string): string {
  return page('Not available', html`<p class="notice down" role="alert">${message}</p><a href="?">To the overview</a>`);
}

export function section(heading: string, body: Content, aside?: Content): Html {
  return html`<section><div class="heading"><h2>${heading}</h2><span class="quiet">${aside}</span></div>${body}</section>`;
}

export interface Column<Row> {
  name: string;
  cell(row: Row): Content;
  /** `wide` takes the spare room, and a line of its own on a narrow screen. */
  kind?: 'wide' | 'number';
}

export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[], whenEmpty: string = 'None.'): Html {
  if (rows.length === 0) return html`<p class="quiet">${whenEmpty}</p>`;
  const headers = columns.map(({ name, kind }) => html`<th scope="col" class="${kind}">${name}</th>`);
  const cells = (row: Row): Html[] =>
    columns.map(({ name, kind, cell }) => html`<td class="${kind}" data-name="${name}">${cell(row)}</td>`);
  return html`<table><thead><tr>${headers}</tr></thead><tbody>${rows.map((row) => html`<tr>${cells(row)}</tr>`)}</tbody></table>`;
}
