import { z } from 'zod';

/** llama.cpp spells out a bounded repetition, and refuses a grammar that grows too large. */
const MAX_REPETITIONS = 1000;

/** The JSON schema that steers sampling. Rules that a grammar cannot take are dropped; zod still checks the reply. */
export function answerFormat(schema: z.ZodType): object {
  const { $schema: _dialect, ...format } = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ jsonSchema: node }) => {
      if (node.type === 'object') node.additionalProperties ??= false;
      if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
      if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
      if ((node.maxLength ?? 0) > MAX_REPETITIONS) delete node.maxLength;
      if ((node.maxItems ?? 0) > MAX_REPETITIONS) delete node.maxItems;
      if (node.pattern && !/^\^.*\$$/.test(node.pattern)) delete node.pattern;
    },
  });
  return format;
}
