import { opening } from '../../code/quotes.js';
import { shortHash } from '../../code/short-hash.js';
import type { Passage } from '../../team/passages.js';
import type { Claim } from '../finder.js';

/** The same kind and words whichever pass found it, so that threads and mutes hold. */
export function breachOf({ source, text, severity }: Passage, advice: string | undefined): Omit<Claim, 'line'> {
  return {
    severity,
    kind: shortHash(text),
    title: `Team instruction: ${opening(text)}`,
    explanation: `This line seems to go against \`${source}\`, which says: "${text}"`,
    advice: advice || 'Follow the instruction.',
  };
}
