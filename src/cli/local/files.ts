import { createHash } from 'node:crypto';
import { readFile, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { decodeText } from '../../config/decode-text.js';
import { splitLines } from '../../diff/hunks.js';

/** A path in a diff is untrusted: nothing outside the folder is read, not through a link either. */
export function readInside(root: string, path: string): Promise<Buffer | undefined> {
  return readIf(root, path, () => true);
}

/** As a commit is read: through no link at all. */
export function readPlainFile(root: string, path: string): Promise<Buffer | undefined> {
  // Where the file system ignores case, the real path may be spelled otherwise.
  return readIf(root, path, (target) => target.toLowerCase() === join(root, path).toLowerCase());
}

async function readIf(root: string, path: string, isAllowed: (target: string) => boolean): Promise<Buffer | undefined> {
  try {
    const target = await realpath(join(root, path));
    const isReadable = target.startsWith(join(root, sep)) && isAllowed(target) && (await stat(target)).isFile();
    return isReadable ? await readFile(target) : undefined;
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

/** As git decides when no attribute says otherwise. */
export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0);
}

export function linesOf(bytes: Buffer | undefined): string[] | undefined {
  return !bytes || isBinary(bytes) ? undefined : splitLines(decodeText(bytes));
}

export function textOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
