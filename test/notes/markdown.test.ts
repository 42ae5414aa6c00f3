import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { fillSentence, inlineCode } from '../../src/code/quotes.js';
import { code, noteBody, passage, prose } from '../../src/notes/markdown.js';
import { hasMarker, readMarker, writeMarker } from '../../src/notes/markers.js';

const renderer = new MarkdownIt({ html: true, linkify: false });
const PIECES = [
  '\n',
  '\r',
  '/merge',
  '/clo\rse',
  '@all',
  '![x](u)',
  '<img src=x>',
  '`',
  '``',
  '```',
  '\\',
  ' ',
  'a',
  '<!--',
  '-->',
  '#1',
  '!2',
  '[x]: u',
  '&#64;',
  '$',
  '>>>',
  '*',
  '_',
  'http://u',
  '\u2028',
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));

it('lets no text become a quick action, mention, reference, image, link or tag', () => {
  fc.assert(
    fc.property(hostile, hostile, (first, second) => {
      const body = noteBody([prose(first), `**Fix:** ${prose(second)} in ${code(first)}.`]);
      expect(body).not.toMatch(/^\/|\r/m);
      const outsideCode = renderer.render(body).replace(/<code>.*?<\/code>/gs, '');
      expect(outsideCode.replace(/<\/?(p|strong)>/g, '')).not.toMatch(/<|@|[#!]\d|:\/\//);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('lets no passage do so either', () => {
  fc.assert(
    fc.property(hostile, hostile, (first, second) => {
      const body = noteBody([passage(first), `**Fix:** ${passage(second)}`]);
      expect(body).not.toMatch(/^\/\w|\r/m);
      const outsideCode = renderer.render(body).replace(/<code>.*?<\/code>/gs, '');
      expect(outsideCode.replace(/<\/?(p|strong|pre)>/g, '')).not.toMatch(/<|@|[#!]\d|:\/\//);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('shows quoted code exactly as it is', () => {
  const pieces = ['  ', ' ', '\t', '\n', '`', '```', '<b>', '&amp;', '|', '\\', '__', '*', 'a', '/merge', '${x}', '@a'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 }), (parts) => {
      const text = parts.join('');
      // markdown-it trims a span of nothing but spaces, which CommonMark leaves whole.
      fc.pre(/[^ ]/.test(text));
      const tokens = renderer.parse(noteBody([`**Fix:** ${passage(`Write ${inlineCode(text)}.`)}`]), {});
      const shown = tokens
        .flatMap((token) => token.children ?? token)
        .filter(({ type }) => type === 'code_inline' || type === 'fence');
      expect(shown.map(({ content }) => content)).toEqual([text.includes('\n') ? `${text}\n` : text]);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('fills code that has backticks into the spans of a sentence', () => {
  const sentence = fillSentence('`X.length` is X, not `b`.', (text) => text.replace('X.', '`a  ${b}`.'));
  expect(renderer.renderInline(prose(sentence))).toBe('<code>`a  ${b}`.length</code> is X, not <code>b</code>.');
});

it('keeps ordinary prose and its code spans readable', () => {
  expect(prose('Call `a[i]` when i < 3, or ask @admin')).toBe('Call `a[i]` when i &lt; 3, or ask `@admin`');
});

it('reads a marker only from the last line', () => {
  const marker = writeMarker('summary', { a: '-->' });
  expect(readMarker(`text\n\n${marker}`, 'summary', z.object({ a: z.string() }))).toEqual({ a: '-->' });
  expect(hasMarker(`${marker}\n\ntext`)).toBe(false);
});

it('takes a damaged marker for none', () => {
  fc.assert(
    fc.property(fc.base64String(), (data) => {
      expect(readMarker(`<!-- nitless:summary:v1 ${data} -->`, 'summary', z.object({}))).toBeUndefined();
    }),
    { seed: 1 },
  );
});
