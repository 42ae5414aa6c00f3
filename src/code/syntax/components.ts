import type { Language } from './languages.js';

/** The scripts of a Vue or Svelte file. */
export interface Scripts {
  language: Language;
  /** The file's lines with spaces in place of all else, so that lines, columns and offsets agree. */
  lines: string[];
}

// A script in a comment, a template or the page's head is not the component's own. Attributes may hold a `>`.
const BLOCK = new RegExp(
  [
    '<!--.*?-->',
    String.raw`^<(?<tag>template|docs)\b[^\n]*(?<!</\k<tag>>\s*)\n.*?^</\k<tag>>`,
    '<svelte:head>.*?</svelte:head>',
    String.raw`(?<=^\uFEFF?[ \t]*|</(?:script|template)>)<script(?<attributes>\s(?:"[^"]*"|'[^']*'|[^"'>])*)?(?<!/)>(?<code>.*?)</script\s*>`,
  ].join('|'),
  'dgms',
);
const SCRIPT_TYPE = /^((text|application)\/)?([jt]sx?|(java|type)script|module|babel)$/;

export function scriptsOf(lines: readonly string[]): Scripts {
  const text = lines.join('\n');
  const blank = (start: number, end?: number): string => text.slice(start, end).replace(/[^\n]/g, ' ');
  let language: Language = 'tsx';
  let kept = '';
  for (const { groups, indices } of text.matchAll(BLOCK)) {
    const type = /\s(?:lang|type)=["']?([\w/+-]+)/.exec(groups?.attributes ?? '')?.[1] ?? 'js';
    const place = indices?.groups?.code;
    if (!place || !SCRIPT_TYPE.test(type)) continue;
    if (/(^ts|typescript)$/.test(type)) language = 'typescript';
    kept += blank(kept.length, place[0]) + text.slice(...place);
  }
  return { language, lines: (kept + blank(kept.length)).split('\n') };
}
