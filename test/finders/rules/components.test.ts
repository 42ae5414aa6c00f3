import { describe, expect, test } from 'vitest';
import { isSafeToApply } from '../../../src/finders/replacement.js';
import { breachesIn } from '../../../src/finders/rules/rules.js';
import { changedFile } from './helpers.js';

const found = async (path: string, text: string): Promise<string[]> =>
  breachesIn(await changedFile(path, `${text}\n`)).map(({ kind, line }) => `${kind}:${line}`);

describe('a Vue or Svelte file', () => {
  test.each([
    ['a.vue', '<template>\n<p>é 😀 (</p>\n</template>\n<script>\ndebugger;\n</script>', ['debugger-left-in:5']],
    [
      'a.vue',
      '<template><p/></template>\n<script>\ndebugger;\n</script>\n<template>\n</template>',
      ['debugger-left-in:3'],
    ],
    [
      'a.vue',
      '<script lang="ts" generic="T extends A<B>">\nconst a = <T>b;\ndebugger;\n</script>',
      ['debugger-left-in:3'],
    ],
    ['a.svelte', '<script module>\ngo()\n</script>\n<script>\ndebugger;\n</script>', ['debugger-left-in:5']],
    ['a.vue', '<script>\nfunction f() {\n  go(;\n}\n</script>', ['syntax-error:3']],
    ['a.vue', '<!--\n<script>\ndebugger;\n</script>\n-->', []],
    ['a.vue', '<template>\n  <script>\ndebugger;\n</script>\n</template>', []],
    ['a.vue', '<script lang="coffee">\ndebugger\n</script>', []],
    ['a.svelte', '<svelte:head>\n<script>\ndebugger;\n</script>\n</svelte:head>\n{#if a}debugger;{/if}', []],
    ['a.svelte', '<script>\nlet n = 0;\n$: mean = sum / n;\n</script>\n<input bind:value={n}>', []],
  ])('%s: %j', async (path, text, expected) => {
    expect(await found(path, text)).toEqual(expected);
  });

  test('has an outline in its own lines, inert markup, and fixes that are judged as script', async () => {
    const file = await changedFile(
      'a.vue',
      '<template>\n<p/>\n</template>\n<script>\nfunction f() {\n  go();\n}\n</script>\n',
    );
    expect(file.outline.functions).toMatchObject([{ name: 'f', start: 5, end: 7 }]);
    expect([2, 6].map((line) => file.outline.inert.has(line))).toEqual([true, false]);
    const isSafe = (text: string): boolean =>
      isSafeToApply(file, { line: 6, replacement: { lines: [text], extraLines: 0 } });
    expect(['  stop();', '  stop(;'].map(isSafe)).toEqual([true, false]);
  });
});
