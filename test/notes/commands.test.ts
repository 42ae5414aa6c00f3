import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCommand } from '../../src/notes/commands.js';

it.each([
  '/review',
  '  /REVIEW  ',
  '/review please',
  '/review fully',
  '/review\nfull',
  'Fixed it.\r\n/review\r\nThanks',
  '> quoted\n\n/review',
  '> ```\n> quoted code\n\n/review',
  '```\n/review full\n```\n/review',
  '```inline```\n/review',
  '<!-- hidden -->\n/review',
  'The `<!--` is never closed.\n/review',
  '```html\n<!--\n```\n/review',
])('reads %j as a review', (text) => {
  expect(parseCommand(text)).toEqual({ name: 'review', full: false });
});

it.each(['/review full', ' /Review \t FULL ', 'Rebased.\n/review full please'])('reads %j as a full review', (text) => {
  expect(parseCommand(text)).toEqual({ name: 'review', full: true });
});

it.each([
  '',
  '/reviewer',
  '/review-app',
  '/review/settings',
  'please /review',
  '`/review`',
  '> /review',
  '>>>\n/review\n>>>',
  '    /review',
  '\t/review',
  '```\n/review\n```',
  '~~~sh\n/review',
  '````\n```\n/review\n```\n````',
  '```\n~~~\n/review\n```',
  '```\n    ```\n/review\n```',
  '- ```\n  /review\n  ```',
  '<!--\n/review\n-->',
  'text <!-- one --> <!-- two\n/review',
  '<!-- hidden -->/review',
  '<PRE>\n/review\n</PRE>',
  '<blockquote>\n/review\n</blockquote>',
])('finds no command in %j', (text) => {
  expect(parseCommand(text)).toBeUndefined();
});

it('finds no command in any text once it is quoted or fenced', () => {
  const piece = fc.constantFrom('/review', '/review full', '```', '~~~', '>>>', '<!--', '-->', '`', ' ', '', 'text');
  const line = fc.array(piece, { maxLength: 2 }).map((pieces) => pieces.join(''));
  const property = fc.property(fc.array(line), (lines) => {
    expect(parseCommand(lines.map((text) => `> ${text}`).join('\n'))).toBeUndefined();
    expect(parseCommand(['`'.repeat(9), ...lines].join('\n'))).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
