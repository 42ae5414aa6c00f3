import { createMask, scanForSecrets } from '../code/secret-scan.js';
import { splitLines } from '../diff/hunks.js';
import type { Finding } from '../finders/finding.js';
import { secrets } from '../finders/secrets/secrets.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Review } from '../review/review.js';
import type { Thread } from './bot-notes.js';
import { lineHash } from './thread.js';

/** Whether a thread was opened for the very values that a finding is about. Undefined where either cannot be read. */
export type SameSecret = (thread: Thread, finding: Finding) => boolean | undefined;

interface SecretLine {
  line: number;
  /** Of the masked text, as in a marker. */
  hash: string;
  value: string;
}

export function isSecret({ finder }: Pick<Finding, 'finder'>): boolean {
  return finder === secrets.name;
}

/** A marker holds no form of its secret. So the file is read again at the marker's commit, and compared in memory. */
export async function compareSecrets(
  api: MergeRequestApi,
  review: Review,
  threads: readonly Thread[],
  head: string,
): Promise<SameSecret> {
  const findings = [...review.findings, ...review.withheld].filter(isSecret);
  const earlier = threads.filter(({ marker, status }) => isSecret(marker) && status !== 'fixed');
  if (findings.length === 0 || earlier.length === 0) return () => undefined;

  const files = new Map<string, SecretLine[]>();
  const linesIn = async (path: string, commit: string): Promise<SecretLine[]> => {
    const key = `${commit}:${path}`;
    const lines = files.get(key) ?? (await secretLines(path, (await api.readText(path, commit)) ?? ''));
    files.set(key, lines);
    return lines;
  };
  const valuesAt = async (path: string, commit: string, line: number): Promise<string[]> =>
    (await linesIn(path, commit)).flatMap((each) => (each.line === line ? each.value : []));
  const valuesOf = async ({ marker, note: { position } }: Thread): Promise<string[]> => {
    const lines = await linesIn(marker.path, marker.commit);
    const alike = lines.filter(({ hash }) => hash === marker.code);
    // Another version of the scan may have masked the line differently.
    const values = [...new Set((alike.length > 0 ? alike : lines).map(({ value }) => value))];
    if (values.length < 2 || !position?.new_path || !position.head_sha || !position.new_line) return values;
    // Masked, the lines of a list of tokens read alike. Where GitLab last showed the thread tells them apart.
    const shown = await valuesAt(position.new_path, position.head_sha, position.new_line);
    return values.filter((value) => shown.includes(value));
  };
  const known = new Map<string, string[]>();
  for (const thread of earlier) known.set(thread.id, await valuesOf(thread));
  const present = new Map<Finding, string[]>();
  for (const finding of findings) present.set(finding, await valuesAt(finding.path, head, finding.line));
  return ({ id }, finding) => {
    const [before = [], now = []] = [known.get(id), present.get(finding)];
    return before.length > 0 && now.length > 0 ? now.every((value) => before.includes(value)) : undefined;
  };
}

/** A value of several lines is on each of them, and is the same however it is indented. */
async function secretLines(path: string, content: string): Promise<SecretLine[]> {
  const lines = splitLines(content);
  const found = await scanForSecrets(path, lines.join('\n'));
  const mask = createMask(found);
  return found
    .filter(({ real }) => real)
    .flatMap(({ value, line, lastLine }) =>
      lines
        .slice(line - 1, lastLine)
        .map((text, offset) => ({ line: line + offset, hash: lineHash(mask(text)), value: value.replace(/\s+/g, '') })),
    );
}
