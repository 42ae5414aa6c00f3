import { createHash } from 'node:crypto';
import { readFile, realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { decodeText } from '../../config/decode-text.js';
import { splitLines } from '../../diff/hunks.js';

/** A path in a diff is untrusted: nothing outside the folder is read, not through a link either. */
export async function readInside(root: string, path: string): Promise<Buffer | undefined> {
  try {
    const target = await realpath(join(root, path));
    return target.startsWith(join(root, sep)) ? await readFile(target) : undefined;
  } catch (error) {
    // A file that cannot be opened is reviewed from its hunks alone.
    if (error instanceof Error && 'code' in error) return undefined;
    throw error;
  }
}

/** Whether this is the content that a diff's "index" line names, with or without the line ends of a Windows checkout. */
export function isBlob(bytes: Buffer | undefined, hash: string | undefined): boolean {
  if (!bytes || !hash) return false;
  const withLineFeeds = Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  return [bytes, withLineFeeds].some((content) =>
    ['sha1', 'sha256'].some((algorithm) =>
      createHash(algorithm).update(`blob ${content.length}\0`).update(content).digest('hex').startsWith(hash),
    ),
  );
}

/** Undefined for what git takes to be binary when no attribute says otherwise. */
export function linesOf(bytes: Buffer | undefined): string[] | undefined {
  return !bytes || bytes.subarray(0, 8000).includes(0) ? undefined : splitLines(decodeText(bytes));
}

export function textOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
