import { splitLines } from '../diff/hunks.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Finding } from '../review/finding.js';
import type { Review } from '../review/review.js';
import { createMask, scanForSecrets } from '../review/secret-scan.js';
import type { Thread } from './bot-notes.js';
import { lineHash } from './thread.js';

/** Whether a thread was opened for the very values that a finding is about. Undefined where either cannot be read. */
export type SameSecret = (thread: Thread, finding: Finding) => boolean | undefined;

interface SecretLine {
  line: number;
  /** Of the masked text, as in a marker. */
  hash: string;
  values: string[];
}

export function isSecret({ finder }: Pick<Finding, 'finder'>): boolean {
  return finder === 'secrets';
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
  const known = new Map<string, string[]>();
  for (const { id, marker } of earlier) {
    const lines = await linesIn(marker.path, marker.commit);
    const alike = lines.filter(({ hash }) => hash === marker.code);
    // Another version of the scan may have masked the line differently.
    known.set(
      id,
      (alike.length > 0 ? alike : lines).flatMap(({ values }) => values),
    );
  }
  const present = new Map<Finding, string[]>();
  for (const finding of findings) {
    const lines = await linesIn(finding.path, head);
    present.set(
      finding,
      lines.flatMap(({ line, values }) => (line === finding.line ? values : [])),
    );
  }
  return ({ id }, finding) => {
    const [before = [], now = []] = [known.get(id), present.get(finding)];
    return before.length > 0 && now.length > 0 ? now.every((value) => before.includes(value)) : undefined;
  };
}

/** A value of several lines is on each of them, and is the same however it is indented. */
async function secretLines(path: string, content: string): Promise<SecretLine[]> {
  const lines = splitLines(content);
  const text = lines.join('\n');
  const secrets = await scanForSecrets(path, text);
  const mask = createMask(secrets);
  const byLine = new Map<number, string[]>();
  for (const value of new Set(secrets.map((secret) => secret.value))) {
    let line = 1;
    for (const gap of text.split(value).slice(0, -1)) {
      line += gap.split('\n').length - 1;
      const last = line + value.split('\n').length - 1;
      for (; line <= last; line += 1) byLine.set(line, [...(byLine.get(line) ?? []), value.replace(/\s+/g, '')]);
      line = last;
    }
  }
  return [...byLine].map(([line, values]) => ({ line, hash: lineHash(mask(lines[line - 1] ?? '')), values }));
}
