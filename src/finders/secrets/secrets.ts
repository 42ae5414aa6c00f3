import type { SourceFile } from '../../code/source-file.js';
import type { Claim, Finder } from '../finder.js';
import { filePieces } from '../pieces.js';

export const secrets: Finder = {
  name: 'secrets',
  usesModel: false,
  traits: { standsAlone: true, isNeverMuted: true, fixedBy: 'silence' },
  kinds: () => ['secret'],
  plan: async ({ files }) => filePieces(files, secretsIn),
};

function secretsIn(file: SourceFile): Claim[] {
  return file.secrets.map(({ line, sort }) => ({
    line,
    severity: 'critical',
    kind: 'secret',
    title: 'Credential committed to the repository',
    explanation:
      `This line holds a value in the form of a credential (\`${sort}\`). ` +
      'Anyone who can read the repository can use it, and it stays in the history after the line is deleted.',
    advice: 'Revoke it, then read its replacement from the environment or a secret store.',
  }));
}
