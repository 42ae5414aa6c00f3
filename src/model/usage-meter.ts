import type { Usage } from './model.js';

/** Typical of plain code. A cost should be right on average, unlike `estimateTokens`, which must not be low. */
const BYTES_PER_TOKEN = 4;

/** Counts what the server had to compute. Servers report cached tokens along with the rest, so they are taken off here. */
export class UsageMeter {
  private previous: Buffer = Buffer.alloc(0);

  measure(prompt: string, reported: Partial<Usage>, estimatedOutput: number, startedAt: number): Usage {
    const bytes = Buffer.from(prompt);
    const fresh = bytes.length - sharedLength(bytes, this.previous);
    this.previous = bytes;
    const promptTokens = reported.promptTokens
      ? (reported.promptTokens * fresh) / bytes.length
      : fresh / BYTES_PER_TOKEN;
    return {
      promptTokens: Math.ceil(promptTokens),
      outputTokens: reported.outputTokens ?? estimatedOutput,
      seconds: (performance.now() - startedAt) / 1000,
    };
  }
}

export function typicalTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);
}

function sharedLength(a: Buffer, b: Buffer): number {
  const firstDifference = a.findIndex((byte, index) => byte !== b[index]);
  return firstDifference === -1 ? a.length : firstDifference;
}
