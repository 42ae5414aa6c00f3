import { describe, expect, it } from 'vitest';
import { factsOf } from '../../src/answer/guide/facts.js';
import { guideSections, PLAIN } from '../../src/answer/guide/sections.js';
import { changeOfCase } from '../../src/eval/cases.js';
import { selectDeleted, selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';
import { defaultTeam } from '../../src/team/team.js';
import { FAKE_TOKEN } from '../support/world.js';

/** A file is [before, after], or its text if it does not change. */
async function guideOf(files) {
  const entries = Object.entries(files).map(([path, text]) => {
    const [before, after] = Array.isArray(text) ? text : [text, text];
    return { path, before, after };
  });
  const change = changeOfCase({ title: '', files: entries, whole: true });
  const subject = subjectOf(change, (await selectFiles(change)).files, defaultTeam(), await selectDeleted(change));
  return (await factsOf(subject)).guide;
}

/** With 1 before the change and 2 after it, in place of `§`. */
const edited = (text) => [text.replace('§', '1'), text.replace('§', '2')];
const usesIn = async (files) =>
  (await guideOf(files)).reaches.flatMap(({ uses }) => uses.map(({ path, line }) => `${path}:${line}`)).sort();
const contractsIn = async (files) =>
  (await guideOf(files)).contracts.map(({ kind, change, name, before, after }) =>
    [kind, change, name, before, after].filter(Boolean).join(' '),
  );

const TOTAL = edited('export function total(items) {\n  return items.length + §;\n}\n');

describe('what a change reaches', () => {
  it('takes a function that is assigned to exports for a definition', async () => {
    const files = {
      'size.js': ['(path)', '(path, unit)'].map(
        (list) => `module.exports.sizeOf = async ${list} => {\n  return 1;\n};\n`,
      ),
      'user.js': "const { sizeOf } = require('./size');\nsizeOf('a');\n",
    };
    expect(await usesIn(files)).toEqual(['user.js:2']);
    expect(await contractsIn(files)).toEqual([expect.stringMatching(/sizeOf \(path\) \(path, unit\)/)]);
  });

  it('follows imports and aliases in JavaScript, and takes no namesake', async () => {
    expect(
      await usesIn({
        'cart.js': TOTAL,
        'index.js': "export { total as sum } from './cart.js';\n",
        'alias.js': "import { sum } from './index.js';\nsum([]);\n",
        'required.js': "const {\n  total,\n} = require('./cart.js');\ntotal([]);\n",
        'own.js': 'function total() {}\ntotal();\n',
        'library.js': "import { total } from 'maths';\ntotal([]);\n",
        'local.js': "import { total } from './cart.js';\nfunction f() {\n  const total = 1;\n  return total;\n}\n",
        'parameter.js': "import { total } from './cart.js';\nexport const f = (a, total) => total + a;\n",
        'arrow.js': "import { total } from './cart.js';\n[1].map(total => total + 1);\n",
        'words.js': "import { total } from './cart.js';\n// total()\nlog('total', order.total, { total: 1 });\n",
        'touched.js': ["import { total } from './cart.js';\n", "import { total } from './cart.js';\ntotal([]);\n"],
      }),
    ).toEqual(['alias.js:2', 'required.js:4']);
  });

  it('takes a method only where the type of its owner is written down', async () => {
    const cart = "import { Cart } from './cart.js';\n";
    expect(
      await usesIn({
        'cart.ts': edited('export class Cart {\n  add() {\n    return §;\n  }\n}\n'),
        'typed.ts': `${cart}export function f(cart: Cart, ids: Set<number>) {\n  cart.add();\n  ids.add(1);\n}\n`,
        'made.ts': `${cart}const cart = new Cart();\ncart.add();\n`,
        'rebound.ts': `${cart}let it = new Cart();\nit = other();\nit.add();\n`,
        'unknown.ts': `${cart}load().add();\n`,
      }),
    ).toEqual(['made.ts:3', 'typed.ts:3']);
  });

  it('knows constructors, subclasses and local names in Python', async () => {
    expect(
      await usesIn({
        'cart.py': [1, 2].map(
          (n) =>
            `class Cart:\n    def __init__(self):\n        self.n = ${n}\n\n    def add(self):\n        return ${n}\n`,
        ),
        'made.py': 'from cart import Cart\ncart = Cart()\ncart.add()\nisinstance(cart, Cart)\n',
        'child.py': 'from cart import Cart\nclass Big(Cart):\n    def more(self):\n        self.add()\n',
        'other.py': 'from cart import Cart\ndef f(cart):\n    cart.add()\n',
      }),
    ).toEqual(['child.py:4', 'made.py:2', 'made.py:3']);
  });

  it('tells a Go method from that of another type, and a function from a field', async () => {
    expect(
      await usesIn({
        'go.mod': 'module x.org/shop\n',
        'cart/cart.go': [1, 2].map(
          (n) =>
            `package cart\ntype Cart struct{}\nfunc Load() (*Cart, error) { return nil, nil }\nfunc (c *Cart) Add() int {\n\treturn ${n}\n}\nfunc Limit() int {\n\treturn ${n}\n}\n`,
        ),
        'cart/list.go':
          'package cart\ntype List struct {\n\tLimit int\n}\nfunc a(c *List) {\n\tc.Add()\n}\nfunc b(c *Cart) {\n\tc.Add()\n\t_ = List{Limit: 1}\n}\n',
        'main.go':
          'package main\nimport "x.org/shop/cart"\nfunc main() {\n\tc, _ := cart.Load()\n\tc.Add()\n\tcart.Limit()\n}\n',
      }),
    ).toEqual(['cart/list.go:9', 'main.go:5', 'main.go:6']);
  });

  it('tells Java overloads and fields apart', async () => {
    expect(
      await usesIn({
        'shop/Cart.java': edited(
          'package shop;\npublic class Cart {\n  int add;\n  public int add(String a) {\n    return 0;\n  }\n  public int add(String a, int b) {\n    return §;\n  }\n}\n',
        ),
        'shop/Till.java':
          'package shop;\nclass Till {\n  private Cart cart;\n  void f(List<String> all) {\n    cart.add("a, b");\n    cart.add("a", 1);\n    all.add("a", 1);\n  }\n}\n',
      }),
    ).toEqual(['shop/Till.java:6']);
  });
});

it('starts with what most depends on, and sets moves and formatting apart', async () => {
  const helper = 'def helper():\n    return 1\n';
  const guide = await guideOf({
    'big.js': [null, 'function big() {\n  a();\n  b();\n  c();\n}\n'],
    'cart.js': TOTAL,
    'till.js': "import { total } from './cart.js';\ntotal([]);\n",
    'style.js': ["f('a', [1, 2])\n", 'f("a", [\n  1,\n  2,\n]);\n'],
    'from.py': [`import os\n${helper}`, 'import os\n'],
    'to.py': ['import os\n', `import os\n${helper}`],
  });
  expect(guide.start).toMatchObject([
    { path: 'cart.js', names: ['total'], dependents: 1 },
    { path: 'big.js', dependents: 0 },
  ]);
  expect(guide.setApart).toEqual([
    { how: 'moved', name: 'helper', from: 'from.py', path: 'to.py' },
    { how: 'formatted', path: 'style.js' },
  ]);
  expect(guide.contracts).toEqual([]);
});

it.each([
  ['a.py', 'if a:\n    b()\n    c()\n', 'if a:\n    b()\nc()\n'],
  ['a.py', 'x = (a,)\n', 'x = (a)\n'],
  ['a.js', "f('a b');\n", "f('ab');\n"],
  ['a.js', 'if (a) b();\n', 'if (a); b();\n'],
  ['a.js', `f('${FAKE_TOKEN}');\n`, `f('${FAKE_TOKEN.replace('Z', 'Y')}');\n`],
])('does not call it formatting when %s means something else: %j', async (path, before, after) => {
  expect((await guideOf({ [path]: [before, after] })).setApart).toEqual([]);
});

it('names untouched tests, unless a changed test may be about the code', async () => {
  const test = "import { total } from './cart.js';\ntotal([]);\n";
  const files = { 'cart.js': TOTAL, 'cart.test.js': test };
  expect((await guideOf(files)).untouchedTests).toEqual([{ path: 'cart.js', tests: ['cart.test.js'] }]);
  expect((await guideOf({ ...files, 'more.test.js': [null, test] })).untouchedTests).toEqual([]);
});

describe('what changed for others', () => {
  it('has exports and signatures, and nothing private or still passed on', async () => {
    expect(
      await contractsIn({
        'a.ts': [
          'export function a(x: number): void {}\nexport function gone() {}\nexport function away() {}\nfunction own(x) {}\n',
          "export function a(x: number, y = 1): void {}\nexport const fresh = 1;\nexport { away } from 'lib';\nfunction own() {}\n",
        ],
      }),
    ).toEqual([
      'signature changed a (x: number): void (x: number, y = 1): void',
      'export removed gone',
      'export added fresh',
    ]);
  });

  it('has routes, settings and migrations', async () => {
    expect(
      await contractsIn({
        'server.js': [
          "router.get('/old', f);\n",
          "router.post('/orders/:id', f);\napi.get('/theirs');\nf(process.env.NEW_ONE, process.env.KNOWN);\n",
        ],
        'other.js': 'f(process.env.KNOWN);\n',
        '.env.example': ['A_B=1\n', 'C_D=1\n'],
        'db/migrations/004_orders.sql': [null, 'CREATE TABLE orders (id int);\n'],
      }),
    ).toEqual([
      'route removed GET /old',
      'route added POST /orders/{…}',
      'setting removed A_B',
      'setting added NEW_ONE',
      'setting added C_D',
      'migration added 004_orders.sql',
    ]);
  });

  it.each([
    ['package.json', (all) => JSON.stringify({ dependencies: Object.fromEntries(all) }, null, 2)],
    ['requirements.txt', (all) => all.map(([name, version]) => `${name}==${version}\n`).join('')],
    ['pyproject.toml', (all) => `[project]\ndependencies = [\n${all.map(([n, v]) => `  "${n}>=${v}",\n`).join('')}]\n`],
    ['Cargo.toml', (all) => `[dependencies]\n${all.map(([n, v]) => `${n} = { version = "${v}" }\n`).join('')}`],
    ['Gemfile', (all) => all.map(([n, v]) => `gem '${n}', '~> ${v}'\n`).join('')],
    ['build.gradle', (all) => all.map(([n, v]) => `implementation 'org:${n}:${v}'\n`).join('')],
    [
      'pom.xml',
      (all) =>
        all
          .map(([n, v]) => `<dependency><groupId>o</groupId><artifactId>${n}</artifactId><version>${v}</version>\n`)
          .join(''),
    ],
    [
      'go.mod',
      (all) =>
        `require (\n${all.map(([n, v]) => `\tx.org/${n}/v${v[0]} v${v}\n`).join('')}\tx.org/m${all[0][1]} v1.0.0 // indirect\n)\n`,
    ],
  ])('has the dependencies of %s', async (path, write) => {
    const before = write(Object.entries({ minor: '2.1.0', major: '2.0.0', gone: '2.0.0' }));
    const after = write(Object.entries({ minor: '2.2.0', major: '3.0.0', fresh: '2.0.0' }));
    expect(await contractsIn({ [path]: [before, after] })).toEqual([
      expect.stringMatching(/^dependency changed \S*major .*2\.0\.0 .*3\.0\.0$/),
      expect.stringMatching(/^dependency removed \S*gone$/),
      expect.stringMatching(/^dependency added \S*fresh /),
    ]);
  });
});

it('says nothing of a small change that nothing depends on', async () => {
  expect(guideSections(await guideOf({ 'cart.js': TOTAL, 'README.md': ['a\n', 'b\n'] }), PLAIN)).toEqual([]);
});

it('stays about a screen long', async () => {
  const files = Array.from({ length: 40 }, (_, n) => [
    [`m${n}.js`, [`export function f${n}(a) {}\n`, `export function f${n}(a, b) {}\n`]],
    ...[`u${n}.js`, `m${n}.test.js`].map((path) => [path, `import { f${n} } from './m${n}.js';\nf${n}();\n`]),
  ]);
  const guide = await guideOf(Object.fromEntries(files.flat()));
  expect(guide.reaches).toHaveLength(40);
  expect(guideSections(guide, PLAIN).flatMap(({ heading, items }) => [heading, ...items]).length).toBeLessThan(30);
});
