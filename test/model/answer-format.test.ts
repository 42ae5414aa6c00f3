import { expect, it } from 'vitest';
import { z } from 'zod';
import { answerFormat } from '../../src/model/answer-format.js';

it('keeps only the rules that a sampling grammar can take', () => {
  const schema = z.object({
    line: z.int(),
    title: z.string().max(80),
    body: z.string().max(5000),
    quote: z.string().startsWith('+'),
    fix: z.string().transform((text) => text.trim()),
  });
  expect(answerFormat(schema)).toEqual({
    type: 'object',
    additionalProperties: false,
    required: ['line', 'title', 'body', 'quote', 'fix'],
    properties: {
      line: { type: 'integer' },
      title: { type: 'string', maxLength: 80 },
      body: { type: 'string' },
      quote: expect.not.objectContaining({ pattern: expect.anything() }),
      fix: { type: 'string' },
    },
  });
});
