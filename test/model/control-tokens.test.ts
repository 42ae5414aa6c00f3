import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BREAK, disarm, rearm } from '../../src/model/control-tokens.js';

const tokens = [
  ...['<|im_end|>', '<|fim_prefix|>', '<tool_call>', '</think>', '<|eot_id|>', '<｜end▁of▁sentence｜>', '<|turn>'],
  ...['<turn|>', '<start_of_turn>', '<fim_middle>', '</s>', '<<SYS>>', '[INST]', '[/INST]', '<PRE>'],
];

describe('control tokens', () => {
  it.each(tokens)('breaks up %s', (token) => {
    expect(disarm(`a${token}b`)).not.toContain(token);
  });

  it.each(['f <| x |> g', 'a <|> b', 'Map<string, T>', '<span>', 'rows[INDEX]'])('leaves %s alone', (code) => {
    expect(disarm(code)).toBe(code);
  });

  it('leaves none in any text, and can always be undone', () => {
    const piece = fc.constantFrom(...tokens, BREAK, '<', '[', '|', '>', ']', 'im_end', 's', 'INST', ' ');
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const text = pieces.join('');
        expect(tokens.filter((token) => disarm(text).includes(token))).toEqual([]);
        expect(rearm(disarm(text))).toBe(text);
      }),
      { numRuns: 3000, seed: 1 },
    );
  });
});
