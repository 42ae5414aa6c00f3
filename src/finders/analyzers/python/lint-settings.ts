import { posix } from 'node:path';
import picomatch from 'picomatch';
import { parse, TomlError } from 'smol-toml';
import { z } from 'zod';
import { foldersAbove } from '../../../code/lookup/files.js';
import type { Repository } from '../../../repository/repository.js';

/** What the project's Ruff and Flake8 settings let pass in one file. */
export interface LintSettings {
  /** Codes, or their beginnings. */
  ignored: string[];
  builtins: string[];
}

const words = z.array(z.string()).catch([]);
const byGlob = z.record(z.string(), words).catch({});
const tableSchema = z.object({
  ignore: words,
  'extend-ignore': words,
  builtins: words,
  exclude: words,
  'extend-exclude': words,
  'per-file-ignores': byGlob,
  'extend-per-file-ignores': byGlob,
});
type Table = z.infer<typeof tableSchema>;

const ruffSchema = tableSchema.extend({ lint: tableSchema.optional() });
const projectSchema = z.object({ tool: z.object({ ruff: ruffSchema }) }).transform(({ tool }) => tool.ruff);

function ruffTables(text: string, name: string): Table[] {
  try {
    const { data } = (name === 'pyproject.toml' ? projectSchema : ruffSchema).safeParse(parse(text));
    return [data, data?.lint].filter((table) => table !== undefined);
  } catch (error) {
    // Ruff could not read it either, so it waives nothing.
    if (error instanceof TomlError) return [];
    throw error;
  }
}

function flake8Table(text: string): Table {
  const section = text.split(/^(?=\[)/m).find((each) => each.startsWith('[flake8]')) ?? '';
  const entries = [...section.replace(/[#;].*|\r/g, '').matchAll(/^([\w-]+)[ \t]*[=:](.*(?:\n(?:[ \t].*)?$)*)/gm)];
  const listed = (value: string): string[] => value.split(/[\s,]+/).filter(Boolean);
  const perFile = (value: string): Record<string, string[]> =>
    Object.fromEntries(
      [...value.matchAll(/([^\s,:]+):((?:[\s,]*[A-Z]+\d*(?![^\s,]))+)/g)].map(([, glob, codes = '']) => [
        glob,
        listed(codes),
      ]),
    );
  const pairs = entries.map(([, key = '', value = '']) => [
    key.replaceAll('_', '-'),
    key.includes('file') ? perFile(value) : listed(value),
  ]);
  return tableSchema.parse(Object.fromEntries(pairs));
}

const FILES = ['pyproject.toml', 'ruff.toml', '.ruff.toml', '.flake8', 'setup.cfg', 'tox.ini'];

export async function lintSettingsFor(path: string, read: Repository['read']): Promise<LintSettings> {
  const settings: LintSettings = { ignored: [], builtins: [] };
  for (const folder of foldersAbove(path)) {
    const covers = (glob: string): boolean => {
      const bare = glob.replace(/^\.\/|\/$/g, '');
      return picomatch([`**/${bare}`, `**/${bare}/**`], { dot: true, bash: true })(posix.relative(folder, path));
    };
    for (const name of FILES) {
      const text = (await read(posix.join(folder, name))) ?? '';
      for (const table of name.endsWith('.toml') ? ruffTables(text, name) : [flake8Table(text)]) {
        const perFile = Object.entries({ ...table['per-file-ignores'], ...table['extend-per-file-ignores'] });
        settings.builtins.push(...table.builtins);
        settings.ignored.push(...table.ignore, ...table['extend-ignore']);
        settings.ignored.push(...perFile.flatMap(([glob, codes]) => (covers(glob) ? codes : [])));
        if ([...table.exclude, ...table['extend-exclude']].some(covers)) settings.ignored.push('ALL');
      }
    }
  }
  return settings;
}

export function isIgnored(code: string, { ignored }: LintSettings): boolean {
  return ignored.some((prefix) => prefix === 'ALL' || code.startsWith(prefix));
}
