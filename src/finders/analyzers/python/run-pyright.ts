import { mkdir, mkdtemp, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative, sep } from 'node:path';
import { z } from 'zod';
import { foldersAbove } from '../../../code/lookup/files.js';
import { runInChild } from '../child.js';
import type { Diagnostic } from './diagnostic.js';

const position = z.object({ line: z.int(), character: z.int() });
const reportSchema = z.object({
  generalDiagnostics: z.array(
    z.object({
      file: z.string(),
      message: z.string(),
      rule: z.string().optional(),
      range: z.object({ start: position, end: position }).optional(),
    }),
  ),
});

const RULES = [
  'reportAttributeAccessIssue',
  'reportCallIssue',
  'reportPossiblyUnboundVariable',
  'reportOptionalMemberAccess',
  'reportOptionalSubscript',
];

/** The folders that hold outermost packages, as in a `src` layout or a repository of several projects. */
function rootsOf(texts: ReadonlyMap<string, string>): string[] {
  const outermost = [...texts.keys()].flatMap(
    (path) => foldersAbove(path).findLast((folder) => texts.has(`${folder}/__init__.py`)) ?? [],
  );
  return [...new Set(outermost.map((folder) => posix.dirname(folder)))];
}

/** Only the standard library's stubs: those of a package may be of another version than the project's. */
async function linkStubs(typeshed: string): Promise<void> {
  const bundled = join(dirname(createRequire(import.meta.url).resolve('pyright')), 'dist', 'typeshed-fallback');
  await mkdir(join(typeshed, 'stubs'), { recursive: true });
  await symlink(join(bundled, 'stdlib'), join(typeshed, 'stdlib'), 'junction');
}

/** Pyright reads only from disk. It gets a private folder with these sources and our own configuration. */
export async function runPyright(
  texts: ReadonlyMap<string, string>,
  checked: readonly string[],
  signal?: AbortSignal,
): Promise<Diagnostic[]> {
  const include = checked.filter((path) => texts.has(path));
  if (include.length === 0) return [];
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'nitless-python-')));
  try {
    const root = join(folder, 'project');
    for (const [path, text] of texts) {
      await mkdir(dirname(join(root, path)), { recursive: true });
      await writeFile(join(root, path), text);
    }
    await linkStubs(join(folder, 'typeshed'));
    const config = {
      include: include.map((path) => `project/${path}`),
      extraPaths: [...new Set(['.', 'src', ...rootsOf(texts)])].map((path) => posix.join('project', path)),
      typeshedPath: 'typeshed',
      pythonVersion: '3.14',
      pythonPlatform: 'Linux',
      typeCheckingMode: 'off',
      // Without it, nothing is said of what is possibly unbound either.
      reportUnboundVariable: 'error',
      ...Object.fromEntries(RULES.map((rule) => [rule, 'error'])),
    };
    await writeFile(join(folder, 'pyrightconfig.json'), JSON.stringify(config));
    const entry = new URL('./pyright-child.js', import.meta.url);
    const { generalDiagnostics } = await runInChild({ entry, input: { folder }, folder, output: reportSchema, signal });
    return generalDiagnostics.flatMap(({ file, message, rule, range }) => {
      if (!range || !rule || !RULES.includes(rule)) return [];
      const { start, end } = range;
      const path = relative(root, file).replaceAll(sep, '/');
      const [headline = ''] = message.split('\n');
      return { path, line: start.line + 1, column: start.character, endLine: end.line + 1, rule, message: headline };
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
