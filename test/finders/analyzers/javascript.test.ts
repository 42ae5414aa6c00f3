import { beforeAll, describe, expect, it } from 'vitest';
import { javascript } from '../../../src/finders/analyzers/javascript/javascript.js';
import { selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';
import { changeOf } from '../../support/changes.js';

const added = (text) => [null, text];
const edited = (text, from, to) => [text, text.replace(from, to)];
const component = (template, options) =>
  `<template>\n  <p>${template}</p>\n</template>\n<script>\nexport default {\n${options}\n}\n</script>\n`;
const setup = (template, script) =>
  `<template>\n  <p>${template}</p>\n</template>\n<script setup lang="ts">\n${script}\n</script>\n`;

// By folder: its files, and the claims on them as "file:line kind", with a minus for a removed line.
const CASES = {
  undefinedName: [{ 'a.js': added('export function f(itemId) {\n  return itemID;\n}') }, 'a.js:2 undefined-name'],
  misspeltGlobal: [{ 'a.js': added('export const f = () => docuemnt.title;') }, 'a.js:1 undefined-name'],
  removedImport: [
    { 'a.ts': edited("import Day from 'day';\nexport const f = () => Day.now();\n", /.*\n/, '') },
    'a.ts:-1 undefined-name',
  ],
  namesakeInConfiguration: [
    {
      'a.js': added('export const f = () => [folder];'),
      'vite.config.js': 'const folder = 1;\nexport default [folder];',
    },
    'a.js:1 undefined-name',
  ],
  removedExport: [
    {
      'sums.js': edited('export const one = 1;\nexport function total() {}\n', 'total', 'sum'),
      'a.js': "import { total } from './sums.js';\ntotal();",
      'b.js': "import * as sums from './sums.js';\nsums.total();",
    },
    'sums.js:-2 missing-export',
  ],
  required: [
    { 'lib.js': 'module.exports = { left() {} };', 'a.js': added("const { right } = require('./lib');\nright();") },
    'a.js:1 missing-export',
  ],
  removedMethod: [
    {
      'store.js': edited('class Store {\n  flush() {\n  }\n}\nmodule.exports = new Store();', 'flush', 'save'),
      'a.js': "const store = require('./store');\nstore.flush();",
    },
    'store.js:-2 missing-member',
  ],
  unset: [{ 'a.js': added('export class A {\n  f() { return this.rows.length; }\n}') }, 'a.js:2 missing-member'],
  maybeNull: [
    { 'a.js': added('export function f(a) {\n  let tags = null;\n  if (a) tags = a.tags;\n  return tags.length;\n}') },
    'a.js:4 possibly-null',
  ],
  early: [{ 'a.js': added('export const a = b + 1;\nconst b = 1;') }, 'a.js:1 used-before-definition'],
  leftToTheRules: [{ 'a.js': edited('let n = 0;\nexport const f = () => n++;', 'let', 'const') }],
  signature: [
    {
      'pay.ts': edited('export function pay(sum: number) {}', 'number', 'number, unit: string'),
      'a.ts': "import { pay } from './pay';\npay(1);",
    },
    'pay.ts:1 call-mismatch',
  ],
  twice: [{ 'a.js': edited('const k = 1;\nexport {};\n', '{};', '{};\nconst k = 2;') }, 'a.js:3 duplicate-declaration'],
  key: [{ 'a.js': added('export default {\n  a: 1,\n  a: 2,\n};') }, 'a.js:3 duplicate-key'],
  notAsync: [
    { 'a.js': edited('export async function f(a) {\n  await a;\n}', 'async ', '') },
    'a.js:1 await-outside-async',
  ],
  withoutThis: [
    { 'a.vue': added(component('', 'methods: {\n  shut() { this.$emit("x") },\n  go() { shut() }\n}')) },
    'a.vue:8 undefined-name',
  ],
  template: [{ 'a.vue': added(setup('{{ heading }}', 'const label = 1')) }, 'a.vue:2 undefined-name'],
  removedData: [
    {
      'a.vue': edited(
        component('', 'data: () => ({\n  picks: []\n}),\nmounted() { this.picks.pop() }'),
        'picks',
        'all',
      ),
    },
    'a.vue:-7 missing-member',
  ],
  svelte: [
    {
      'a.svelte': added(
        '<script>\n  export let n;\n  $: big = n * $scale;\n  const f = () => big + stepSize;\n</script>',
      ),
    },
    'a.svelte:4 undefined-name',
  ],

  knownGlobals: [{ 'a.js': added('export const f = () => [window.a, process.env, describe, google.maps];') }],
  scriptTag: [{ 'a.js': added('export const stripe = Stripe(1);') }],
  boundElsewhere: [
    {
      'a.js': added('class Pages { show() { this.render(); } }\nmodule.exports = new Pages();'),
      'b.js': "const Pages = require('./a');\nclass App {\n  render() { return Pages.show.bind(this); }\n}",
    },
  ],
  alreadyThere: [{ 'a.js': edited('export const a = oldName;\n', '\n', '\nexport const b = oldName;\n') }],
  siblings: [{ 'a.js': added('export const a = sharedBus;'), 'b.js': 'export const b = sharedBus;' }],
  setElsewhere: [{ 'a.js': added('export const a = appState;'), 'b.js': 'window.appState = {};' }],
  declared: [{ 'a.js': added('export const a = buildId;'), '.eslintrc.json': '{"globals":{"buildId":true}}' }],
  autoImports: [
    { 'a.js': added('export const a = useThing();'), 'package.json': '{"dependencies":{"nuxt":"^3.1.0"}}' },
  ],
  waivers: [
    {
      'a.ts': added('// @ts-expect-error\nexport const a = oneName;\n// @ts-ignore\nexport const b = twoName;'),
      'b.js': added('// @ts-nocheck\nexport const a = oneName;'),
      'c.js': added('/* global oneName */\nexport const a = oneName;'),
      'd.js': added('/* eslint-disable no-undef */\n\nexport const a = oneName;'),
    },
  ],
  packageBase: [
    { 'a.js': added("import { Model } from 'orm';\nexport class A extends Model { f() { this.save(); } }") },
  ],
  subclass: [
    {
      'a.js': added('export class A { f() { this.paint(); } }'),
      'b.js': "import { A } from './a';\nexport class B extends A {\n  paint() {}\n}",
    },
  ],
  passedOn: [{ 'all.js': "export * from 'pkg';", 'a.js': added("import { thing } from './all';\nthing();") }],
  sameCondition: [{ 'a.js': added('export function f(a) {\n  let t = null;\n  if (a) t = [];\n  if (a) t.pop();\n}') }],
  mixins: [{ 'a.vue': added(component('{{ fromMixin }}', 'mixins: [window.m]')) }],
  bound: [
    {
      'a.vue': added(
        component(
          '<b v-for="row in list" @click="open(row, $event)">{{ Math.abs(maxRows) }}</b>',
          "props: ['list', 'max-rows'],\nmethods: { open() {} }",
        ),
      ),
    },
  ],
  globalMixin: [
    { 'a.vue': added(component('{{ shout(1) }}', '')), 'helpers.js': 'export default { methods: { shout() {} } };' },
  ],
  importedProps: [{ 'a.vue': added(setup('{{ caption }}', "import type { P } from 'ui'\ndefineProps<P>()")) }],
  flow: [{ 'a.js': added('export function f(a: ?Thing) { return someName; }') }],
};

async function claimsOn(files, isWhole = true) {
  const change = changeOf(files);
  for (const [side, index] of [
    ['base', 0],
    ['head', 1],
  ]) {
    const texts = Object.entries(files)
      .map(([path, text]) => [path, Array.isArray(text) ? text[index] : text])
      .filter(([, text]) => text !== null);
    change[side] = {
      read: change[side].read,
      list: async () => (isWhole ? texts.map(([path]) => path) : undefined),
      search: async (word) => texts.filter(([, text]) => new RegExp(`\\b${word}\\b`).test(text)).map(([path]) => path),
    };
  }
  return javascript.find(subjectOf(change, (await selectFiles(change)).files, { ignore: [] }), {});
}

describe('the JavaScript analyzer', () => {
  let claims = [];
  const inFolder = (folder) => claims.filter(({ file }) => file.path.startsWith(`${folder}/`));
  // One change holds every case, so that the compiler starts only twice.
  beforeAll(async () => {
    const files = Object.entries(CASES).flatMap(([folder, [own]]) =>
      Object.entries(own).map(([path, text]) => [`${folder}/${path}`, text]),
    );
    claims = await claimsOn(Object.fromEntries(files));
  });

  it.each(Object.entries(CASES))('judges %s', (folder, [, ...expected]) => {
    const said = inFolder(folder).map(
      ({ file, line, removedIndex, kind }) =>
        `${file.path.slice(folder.length + 1)}:${removedIndex === undefined ? '' : '-'}${line} ${kind}`,
    );
    expect(said).toEqual(expected);
  });

  it('links every importer that one cause broke', () => {
    expect(inFolder('removedExport')[0].evidence).toEqual([
      { path: 'removedExport/a.js', line: 1 },
      { path: 'removedExport/b.js', line: 2 },
    ]);
  });

  it('offers a fix for a wrong capital and a missing `this.`', () => {
    expect(inFolder('undefinedName')[0].replacement.lines).toEqual(['  return itemId;']);
    expect(inFolder('withoutThis')[0].replacement.lines).toEqual(['  go() { this.shut() }']);
  });

  it('says only what the change proves where the project cannot be listed', async () => {
    const found = await claimsOn({ ...CASES.removedImport[0], 'b.js': added('export const b = useThing();') }, false);
    expect(found.map(({ file }) => file.path)).toEqual(['a.ts']);
  });
});
