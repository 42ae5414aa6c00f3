import { lintSource } from '@secretlint/core';
import { secretLintProfiler } from '@secretlint/profiler';
import { rules } from '@secretlint/secretlint-rule-preset-recommend';

export interface Secret {
  /** secretlint's name for the sort, such as `GITLAB_PERSONAL_ACCESS_TOKEN`. */
  sort: string;
  value: string;
}

export const MASK = '[secret]';

// The first lets a comment in the scanned text switch the scan off. The second opens files on our own disk;
// the keys that it finds in JSON are found by the private-key rule too.
const LEFT_OUT = ['@secretlint/secretlint-rule-filter-comments', '@secretlint/secretlint-rule-gcp'];
const MIN_MASKED_LENGTH = 6;

// The profiler keeps every mark for good and searches them all on each new one. It has no switch.
secretLintProfiler.mark = (): undefined => undefined;

export async function scanForSecrets(path: string, content: string): Promise<Secret[]> {
  const { messages } = await lintSource({
    source: { content, filePath: path, contentType: 'text' },
    options: {
      config: {
        rules: rules.filter(({ meta }) => !LEFT_OUT.includes(meta.id)).map((rule) => ({ id: rule.meta.id, rule })),
      },
    },
  });
  // A message's range misses the secret for some rules; its data always holds it.
  return messages.flatMap(({ messageId, data }) =>
    Object.values(data ?? {})
      .filter((value): value is string => typeof value === 'string' && content.includes(value))
      .map((value) => ({ sort: messageId, value })),
  );
}

/** Masks line by line, so that a secret of several lines keeps the line numbers and is masked in part too. */
export function createMask(secrets: readonly Secret[]): (text: string) => string {
  const pieces = secrets.flatMap(({ value }) => value.split('\n')).map((piece) => piece.trim());
  const masked = [...new Set(pieces)].filter((piece) => piece.length >= MIN_MASKED_LENGTH);
  masked.sort((a, b) => b.length - a.length);
  return (text) => masked.reduce((rest, piece) => rest.replaceAll(piece, MASK), text);
}

export async function maskSecrets(path: string, text: string): Promise<string> {
  return createMask(await scanForSecrets(path, text))(text);
}
