import { decodeText } from '../config/decode-text.js';
import { type FileDiff, opaqueMode, parseHunks } from '../diff/hunks.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffEntry } from '../gitlab/schemas.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Change } from '../review/change.js';

export function changeOf(api: MergeRequestApi, { mergeRequest, refs, entries }: Snapshot): Change {
  return {
    title: mergeRequest.title,
    files: entries.map(fileDiffOf),
    async read(path: string): Promise<string | undefined> {
      const bytes = await api.readFile(path, refs.head_sha);
      return bytes && decodeText(bytes);
    },
  };
}

function fileDiffOf(entry: DiffEntry): FileDiff {
  const text = entry.diff ?? '';
  const withheld = entry.collapsed || entry.too_large ? 'too-large' : undefined;
  const opaque = opaqueMode(entry.b_mode ?? undefined) ?? (text.startsWith('Binary files ') ? 'binary' : withheld);
  return {
    path: entry.new_path,
    oldPath: entry.old_path,
    status: entry.deleted_file ? 'deleted' : entry.new_file ? 'added' : 'modified',
    hunks: opaque ? [] : parseHunks(text),
    opaque,
  };
}
