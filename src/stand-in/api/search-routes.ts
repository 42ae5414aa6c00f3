import { posix } from 'node:path';
import { z } from 'zod';
import { SUBMODULE_MODE } from '../git/objects.js';
import type { StoredFile } from '../repository.js';
import { type Call, PROJECT, type Reply, type Route } from './call.js';
import { paged } from './paging.js';

const CONTEXT_LINES = 2;
const PREVIEW_BYTES = 1024;
const EXTENSION_FILTER = /(?:^|\s)extension:(\S+)/g;

interface Hit {
  path: string;
  startline: number;
  data: string;
}

export function searchRoutes(): Route[] {
  return [['get', `${PROJECT}/search`, searchBlobs]];
}

/** First the files whose path holds the phrase, then a row for each passage that does. A file can be among both. */
function searchBlobs(call: Call): Reply {
  const project = call.project();
  const { search, ref } = call.parameters(
    z.object({ scope: z.literal('blobs'), search: z.string().min(2), ref: z.string().default(project.defaultBranch) }),
  );
  const extensions = [...search.matchAll(EXTENSION_FILTER)].map(([, extension]) => `.${extension}`);
  const phrase = search.replace(EXTENSION_FILTER, '').trim().toLowerCase();
  const files = [...(project.repository.find(ref)?.tree.values() ?? [])]
    .filter(({ path, mode }) => mode !== SUBMODULE_MODE && extensions.every((extension) => path.endsWith(extension)))
    .sort((one, other) => (one.path < other.path ? -1 : 1));
  const named = files.filter(({ path }) => path.toLowerCase().includes(phrase)).map(preview);
  const hits = phrase === '' ? [] : [...named, ...files.flatMap((file) => passages(file, phrase))];
  return paged(call, hits, (hit) => ({
    ...hit,
    basename: hit.path.slice(0, hit.path.length - posix.extname(hit.path).length),
    filename: hit.path,
    ref,
    project_id: project.id,
  }));
}

function preview({ path, content }: StoredFile): Hit {
  return { path, startline: 1, data: content.toString('utf8', 0, PREVIEW_BYTES) };
}

/** As in `git grep`, binary files are passed over, and matches whose context touches make one passage. */
function passages({ path, content }: StoredFile, phrase: string): Hit[] {
  const text = content.toString();
  if (!text.toLowerCase().includes(phrase) || content.subarray(0, 8000).includes(0)) return [];
  const lines = text.split(/(?<=\n)/);
  const ranges: { start: number; end: number }[] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.toLowerCase().includes(phrase)) continue;
    const [start, end] = [Math.max(index - CONTEXT_LINES, 0), index + CONTEXT_LINES + 1];
    const last = ranges.at(-1);
    if (last && start <= last.end) last.end = end;
    else ranges.push({ start, end });
  }
  return ranges.map(({ start, end }) => ({ path, startline: start + 1, data: lines.slice(start, end).join('') }));
}
