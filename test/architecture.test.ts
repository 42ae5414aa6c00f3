import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, it } from 'vitest';

/** The folders of src/, top first. A file may import from its own folder and from those after it. */
const LAYOUT = [
  ...['cli', 'mcp', 'demo', 'setup', 'eval', 'stand-in', 'server', 'worker', 'queue', 'graph', 'notes'],
  ...['answer', 'review', 'finders', 'team', 'code', 'repository', 'job-log'],
  ...['diff', 'model', 'store', 'gitlab', 'config'],
];

/** A statement at the start of a line, or `import()` anywhere. Imports of types count. */
const RELATIVE_IMPORT = /(?:^(?:import|export)\b[\w\s{},*$]*?|\bimport\(\s*)['"](\.\.?\/[^'"]+)\.js['"]/gm;

/** Text by path under src/. */
type Sources = Record<string, string>;
type Imports = Map<string, string[]>;

function importsOf(sources: Sources): Imports {
  return new Map(
    Object.entries(sources).map(([file, text]) => [
      file,
      [...text.matchAll(RELATIVE_IMPORT)].map(([, target]) => posix.join(posix.dirname(file), `${target}.ts`)),
    ]),
  );
}

function layoutProblems(imports: Imports): string[] {
  const folder = (file: string): string => file.replace(/\/.*/, '');
  const rank = (file: string): number => LAYOUT.indexOf(folder(file));
  return [...imports].flatMap(([file, targets]) => {
    if (rank(file) < 0) return `${file} is in no folder of the layout. Move it, or add its folder to LAYOUT.`;
    return targets
      .filter((target) => rank(target) >= 0 && rank(target) < rank(file))
      .map(
        (target) =>
          `${file} imports ${target}, but ${folder(target)}/ is above ${folder(file)}/. Move what it needs down, or pass it in.`,
      );
  });
}

function circles(imports: Imports): string[] {
  const seen = new Set<string>();
  const visit = (file: string, trail: string[]): string[] => {
    if (trail.includes(file)) {
      const circle = [...trail.slice(trail.indexOf(file)), file].join(' > ');
      return [`${circle} is a circle of imports. Move what they share to a file of its own.`];
    }
    if (seen.has(file)) return [];
    seen.add(file);
    return [...new Set(imports.get(file))].flatMap((target) => visit(target, [...trail, file]));
  };
  return [...imports.keys()].flatMap((file) => visit(file, []));
}

function problemsIn(sources: Sources): string[] {
  const imports = importsOf(sources);
  return [...layoutProblems(imports), ...circles(imports)];
}

it('finds no import in src/ that points up the layout or closes a circle', () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const sources = files.map((file) => [file.replaceAll(sep, '/'), readFileSync(join('src', file), 'utf8')]);

  expect(files).toContain(join('cli', 'main.ts'));
  expect(problemsIn(Object.fromEntries(sources))).toEqual([]);
});

it.each([
  "import { a } from '../cli/a.js';",
  "import type {\n  A,\n  B as C,\n} from '../cli/a.js';",
  "import '../cli/a.js';",
  "export * from '../cli/a.js';",
  "const { a } = await import('../cli/a.js');",
])('refuses an import that points up: %j', (text) => {
  expect(problemsIn({ 'cli/a.ts': '', 'diff/b.ts': text })).toEqual([
    expect.stringContaining('diff/b.ts imports cli/a.ts, but cli/ is above diff/'),
  ]);
});

it('refuses a circle, even of types', () => {
  const sources = {
    'diff/a.ts': "import { b } from './inner/b.js';",
    'diff/inner/b.ts': "import { c } from '../c.js';",
    'diff/c.ts': "import type { A } from './a.js';",
  };
  expect(problemsIn(sources)).toEqual([expect.stringContaining('diff/a.ts > diff/inner/b.ts > diff/c.ts > diff/a.ts')]);
});

it('refuses a folder that has no place in the layout', () => {
  expect(problemsIn({ 'utils/a.ts': '' })).toEqual([expect.stringContaining('utils/a.ts is in no folder')]);
});
