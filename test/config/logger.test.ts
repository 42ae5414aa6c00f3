import { expect, it, onTestFinished, vi } from 'vitest';
import { createLogger } from '../../src/config/logger.js';

function written(readable, fields) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  createLogger('info', readable).child({ project: 7, mr: 3, job: '12' }).info(fields, 'Job done');
  return write.mock.calls.map(([line]) => line).join('');
}

it('writes JSON lines', () => {
  expect(JSON.parse(written(false, {}))).toMatchObject({
    level: 'info',
    project: 7,
    mr: 3,
    job: '12',
    msg: 'Job done',
  });
});

it('writes one plain line for a terminal, which a field cannot take over', () => {
  expect(written(true, { result: 'a\n\u001b[2J\u009bb' }).slice(9)).toBe(
    'info  Job done     project=7 mr=3 job=12 result="a\\n\\u001b[2J b"\n',
  );
});
