import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCommands } from '../../../src/notes/conversation/commands.js';

const parseCommand = (text, botName) => parseCommands(text, botName)[0];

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

const ask = (question) => ({ name: 'ask', question });

it.each([
  [' /Help  ', { name: 'help' }],
  ['\u00a0/PAUSE', { name: 'pause' }],
  ['/ignore it is intended', { name: 'ignore' }],
  ['/ASK   Why?  ', ask('Why?')],
  ['/ask\nWhy this?\n```\ncode\n```', ask('Why this?\n```\ncode\n```')],
  ['> x = 1\n\n/ask Why?', ask('> x = 1\n\nWhy?')],
  ['/ask', ask('')],
  ['@review.bot, why?', ask('why?')],
  ['Is this safe @Review.Bot?', ask('Is this safe ?')],
  ['@review.bot /describe', { name: 'describe' }],
  ['@review.bot  Review  full', { name: 'review', full: true }],
  ['@review.bot ignore the tests, is it safe?', ask('ignore the tests, is it safe?')],
  ['@review.bot', { name: 'help' }],
  ['Thanks @review.bot.\n/pause', { name: 'pause' }],
])('reads %j', (text, command) => {
  expect(parseCommand(text, 'review.bot')).toEqual(command);
});

it.each([
  '`@bot` why?',
  '> @bot why?',
  '```\n@bot\n```',
  '    @bot',
  'a@bot why?',
  '@bot2',
  '@bot-x',
  '@bot/team',
  '<!-- @bot -->',
  'https://x.test/@bot',
  '/asking',
  '/paused',
])('finds nothing for the bot in %j', (text) => {
  expect(parseCommand(text, 'bot')).toBeUndefined();
});

it('finds no command in any text once it is quoted or fenced', () => {
  const piece = fc.constantFrom('/review', '/ask x', '@bot', '```', '~~~', '>>>', '<!--', '-->', '`', ' ', '', 'text');
  const line = fc.array(piece, { maxLength: 2 }).map((pieces) => pieces.join(''));
  const property = fc.property(fc.array(line), (lines) => {
    expect(parseCommand(lines.map((text) => `> ${text}`).join('\n'), 'bot')).toBeUndefined();
    expect(parseCommand(['`'.repeat(9), ...lines].join('\n'), 'bot')).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
