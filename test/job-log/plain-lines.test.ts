import { expect, it } from 'vitest';
import { plainLines } from '../../src/job-log/plain-lines.js';

const AT = '2026-01-02T03:04:05.678901Z';

it.each([
  ['colours', '\x1b[31;1mred\x1b[0;m\x1b(B\n', ['red']],
  ['a link', '\x1b]8;;https://example.com\x1b\\rule\x1b]8;;\x1b\\ broke', ['rule broke']],
  ['sections', 'section_end:1:a\r\x1b[0Ksection_start:2:b[collapsed=true]\r\x1b[0KTitle\n', ['Title']],
  ['a section that ends on a line of output', 'no newlinesection_end:1:a\r\x1b[0KNext\n', ['no newline', 'Next']],
  ['overwrites', '10%\r50%\rdone\r\r\nspin\x1b[1G\x1b[0Kover\n', ['done', 'over']],
  ['time stamps', `${AT} 01O   indented\n${AT} 01E \n`, ['  indented', '']],
  ['a line in two parts', `${AT} 01O one \n${AT} 01E other\n${AT} 01O+line\n`, ['one line', 'other']],
  ['a tail that starts in a stamp', `05.678901Z 01O cut\n${AT} 01O+rest\n`, ['05.678901Z 01O cut', 'rest']],
  ["a program's own time stamp", `${AT} started\n`, [`${AT} started`]],
  ['nothing', '', []],
])('reads %s', (_, log, lines) => {
  expect(plainLines(log)).toEqual(lines);
});
