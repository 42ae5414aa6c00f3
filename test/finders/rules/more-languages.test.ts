import { expect, test } from 'vitest';
import { breachesIn } from '../../../src/finders/rules/rules.js';
import { searchFor } from '../../../src/team/patterns.js';
import { changedFile, markedFile } from './helpers.js';

const FRAMES: Record<string, [string[], string[]]> = {
  kt: [
    ['fun load(a: Int) {', '  start()'],
    ['  finish(a)', '}'],
  ],
  c: [
    ['#ifdef X', '#endif', 'int *load(int a) {', '  start();'],
    ['  finish(a);', '}'],
  ],
  cpp: [
    ['void Store::load(int a) {', '  start();'],
    ['  finish(a);', '}'],
  ],
  sh: [
    ['load() {', '  start'],
    ['  finish "$1"', '}'],
  ],
};

function planted(ending: string, plant: string): ReturnType<typeof markedFile> {
  const [before = [], after = []] = FRAMES[ending] ?? [];
  const added = plant.split('\n').map((line) => `+  ${line}`);
  return markedFile(`a.${ending}`, [...before.map((line) => ` ${line}`), ...added, ...after.map((line) => ` ${line}`)]);
}

test.each([
  ['kt', 'throw IllegalStateException("boom")', 'always-throws'],
  ['kt', 'while (true) { }', 'endless-loop'],
  ['kt', 'save(a', 'syntax-error'],
  ['kt', 'if (a > 0) {', 'syntax-error'],
  ['kt', 'val b = find(a)\n  ?: return', undefined],
  ['c', 'exit(1);', 'always-exits'],
  ['c', 'abort();', 'always-exits'],
  ['c', 'int b = a + 1', 'syntax-error'],
  ['c', 'if (a) {', 'syntax-error'],
  ['c', 'puts("a);', 'syntax-error'],
  ['c', 'LOCK(a)', undefined],
  ['c', 'APPLY(a, +, int *);', undefined],
  ['c', 'UNLESS(a)\nreturn 0;', undefined],
  ['c', 'BEGIN_LOCKED\ngo();\n}', undefined],
  ['c', '#ifdef OLD\nexit(1);\n#endif', undefined],
  ['c', '#if 0\na = a / 0;\n#endif', undefined],
  ['c', '#ifdef OLD\nif (a) {\n#else\nif (!a) {\n#endif\n}', undefined],
  ['cpp', 'throw std::runtime_error("boom");', 'always-throws'],
  ['cpp', 'std::abort();', 'always-exits'],
  ['cpp', 'abort();', undefined],
  ['cpp', 'int n = 0;\nstd::cin >> n;\nuse(a / n);', undefined],
  ['sh', 'exit 1', 'always-exits'],
  ['sh', 'if [ -f a ]; then', 'syntax-error'],
  ['sh', 'for a in b c; do', 'syntax-error'],
  ['sh', 'if [ -f a ]\n  go\nfi', 'syntax-error'],
  ['sh', 'echo "open', 'syntax-error'],
  ['sh', 'case $1 in a) go ;; esac', undefined],
])('%s: %j gives %s', async (ending, plant, kind) => {
  const file = await planted(ending, plant);
  const line = Math.min(...file.added);
  expect(breachesIn(file)).toMatchObject(kind ? [{ kind, line }] : []);
});

test('what a script carries behind its exit is not dead code', async () => {
  expect(breachesIn(await changedFile('a.sh', 'tail -n +3 "$0" | tar x\nexit 0\npayload\n'))).toEqual([]);
});

test.each([
  ['a.kt', 'class A {\n  val size = 1\n  fun load(a: Int) {\n    val b = a\n  }\n}', ['load', 'A', 'size']],
  ['a.c', '#define MAX 1\nstruct p { int x; };\nstruct p *load(int a) {\n  int b = a;\n}', ['load', 'MAX', 'p']],
  ['a.cpp', 'class A {};\nconst B &n::A::load(int a) {\n  return b;\n}', ['load', 'A']],
  ['a.sh', 'MAX=1\nload() {\n  b=1\n}', ['load', 'MAX']],
])('%s has an outline', async (path, text, names) => {
  const { outline } = await changedFile(path, `${text}\n`);
  expect(outline.definitions.map(({ name }) => name)).toEqual(names);
});

test.each([
  ['kt', undefined, 'println($A)', 'println(a)', 1],
  ['kt', 'kotlin', '$A!!', 'use(a!!)', 1],
  ['c', undefined, 'strcpy($A, $B)', 'if (strcpy(a, b)) go();', 1],
  ['c', 'c', 'gets($A)', 'gets(a);', 1],
  ['c', 'c', 'goto $A;', 'goto out;', 1],
  ['cpp', 'cpp', 'std::printf($$$ARGS)', 'std::printf("%d", a);', 1],
  ['sh', 'shell', 'rm -rf $A', 'rm -rf "$dir"', 1],
  ['sh', undefined, 'start', 'start', 0],
] as const)('a team rule in %s for %s: %s', async (ending, language, pattern, code, count) => {
  const { syntax } = await planted(ending, code);
  const search = syntax && searchFor({ pattern, language })(syntax.language);
  expect(search ? syntax.root.findAll(search) : []).toHaveLength(count);
});
