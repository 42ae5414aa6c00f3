import type { Claim, Finder } from './finder.js';

export const secrets: Finder = {
  name: 'secrets',
  usesModel: false,
  async find({ file }): Promise<Claim[]> {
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
  },
};
