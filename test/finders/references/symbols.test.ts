import { describe, expect, it } from 'vitest';
import { compareTexts, type FileDiff } from '../../../src/diff/hunks.js';
import type { FinderContext } from '../../../src/finders/finder.js';
import { compiledNames } from '../../../src/finders/references/symbols/compiled-names.js';
import { missingModules } from '../../../src/finders/references/symbols/missing-modules.js';
import { removedDefinitions } from '../../../src/finders/references/symbols/removed-definitions.js';
import type { Repository } from '../../../src/repository/repository.js';
import { selectDeleted, selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';
import { defaultTeam } from '../../../src/team/team.js';

type Tree = Record<string, string>;
/** The new text, a replacement within the old one, the path that it moves from, or null for a deletion. */
type Edits = Record<string, string | [string, string] | { from: string } | null>;
type Case = [name: string, edits: Edits, expected: string[]];

function repositoryOf(tree: Tree, isWhole: boolean): Repository {
  const paths = Object.keys(tree);
  return {
    read: async (path) => tree[path],
    list: async () => (isWhole ? paths : undefined),
    search: async (word) => paths.filter((path) => tree[path]?.split(/\W+/).includes(word)),
  };
}

/** Each as `kind place > evidence`, where a minus marks a removed line. */
async function found(base: Tree, edits: Edits, isWhole = true): Promise<string[]> {
  const head = { ...base };
  const diffs = Object.entries(edits).map(([path, edit]): FileDiff => {
    const oldPath = edit && typeof edit === 'object' && 'from' in edit ? edit.from : path;
    const before = base[oldPath] ?? '';
    if (Array.isArray(edit)) expect(before).toContain(edit[0]);
    const after = Array.isArray(edit) ? before.replace(...edit) : oldPath === path ? String(edit ?? '') : before;
    delete head[oldPath];
    if (edit !== null) head[path] = after;
    const status = edit === null ? 'deleted' : oldPath in base ? 'modified' : 'added';
    return { path, oldPath, status, hunks: compareTexts(before, after) ?? [] };
  });
  const change = { title: '', files: diffs, head: repositoryOf(head, isWhole), base: repositoryOf(base, isWhole) };
  const subject = subjectOf(change, (await selectFiles(change)).files, defaultTeam(), await selectDeleted(change, []));
  const checks = [missingModules, compiledNames, removedDefinitions];
  const claims = await Promise.all(checks.map((check) => check.find(subject, {} as FinderContext)));
  return claims.flat().map(({ kind, file, line, removedIndex, evidence = [] }) => {
    const places = evidence.map((spot) => ` > ${spot.path}:${spot.line}`).join('');
    return `${kind} ${file.path}:${removedIndex === undefined ? '' : '-'}${line}${places}`;
  });
}

function table(name: string, base: Tree, cases: Case[]): void {
  describe(name, () => {
    it.each(cases)('%s', async (_, edits, expected) => expect(await found(base, edits)).toEqual(expected));
  });
}

const GO: Tree = {
  'go.mod': 'module example.com/shop\n',
  'cart/cart.go': `package cart

type Cart struct {
	Items []string
	Owner string
}

func (c *Cart) Size() int { return len(c.Items) }

func New(owner string) *Cart { return &Cart{Owner: owner} }

func Restore(owner string) (*Cart, error) { return New(owner), nil }
`,
  'main.go': `package main

import (
	"fmt"
	"example.com/shop/cart"
)

func show(c *cart.Cart) (err error) {
	size := c.Size()
	fmt.Println(size)
	_, err = cart.Restore("a")
	_ = cart.New("b")
	return
}
`,
};
const inMain = (code: string): Edits => ({ 'main.go': ['\treturn\n', `\t${code}\n\treturn\n`] });

table('Go', GO, [
  ['an unused import', { 'main.go': ['"fmt"', '"fmt"\n\t"os"'] }, ['unused-in-go main.go:5']],
  [
    'the last use of an import goes',
    { 'main.go': ['fmt.Println(size)', '_ = size'] },
    ['unused-in-go main.go:-10 > main.go:4'],
  ],
  ['a local that is only assigned', inMain('n := 1; n = 2'), ['unused-in-go main.go:13']],
  ['a missing import', inMain('os.Exit(1)'), ['missing-symbol main.go:13']],
  ['a name out of its scope', inMain('if n := 1; n > 0 {}; print(n)'), ['missing-symbol main.go:13']],
  ['a name that the package lacks', inMain('cart.Clear()'), ['missing-symbol main.go:13']],
  ['a method that the struct lacks', inMain('c.Total()'), ['missing-symbol main.go:13']],
  ['a field that the struct lacks', inMain('_ = cart.Cart{Name: "a"}'), ['missing-symbol main.go:13']],
  [
    "a method that a function's result lacks",
    inMain('d, _ := cart.Restore("a"); d.Total()'),
    ['missing-symbol main.go:13'],
  ],
  ['too many arguments', inMain('c.Size(1)'), ['call-mismatch main.go:13 > cart/cart.go:8']],
  ['too few results taken', inMain('_ = cart.Restore("a")'), ['call-mismatch main.go:13 > cart/cart.go:12']],
  ['a renamed method', { 'cart/cart.go': ['Size()', 'Count()'] }, ['missing-symbol cart/cart.go:-8 > main.go:9']],
  [
    'a new result',
    { 'cart/cart.go': ['(*Cart, error)', '(*Cart, bool, error)'] },
    ['call-mismatch cart/cart.go:12 > main.go:11'],
  ],
  ['a deleted package', { 'cart/cart.go': null }, ['missing-module cart/cart.go:-1 > main.go:5']],
  [
    'leaves a stale caller to its rule',
    { 'cart/cart.go': ['Restore(owner string)', 'Restore(owner string, id int)'] },
    [],
  ],
  ['a result that := assigns again', inMain('n, err := cart.Restore("a"); _ = n'), []],
  [
    'a package whose name is not its path',
    { 'b.go': 'package main\nimport "example.org/go-yaml"\nvar _ = yaml.Load\n' },
    [],
  ],
  ['a generic function', { 'b.go': 'package main\nfunc sum[S ~[]E, E any](s S) {}\nfunc f() { sum([]int{}) }\n' }, []],
  ['a generated name', { 'b.go': 'package main\n//go:generate stringer\nvar _ = colourNames\n' }, []],
  [
    'a member of an embedded library type',
    { 'b.go': 'package main\nimport "sync"\ntype S struct{ sync.Mutex }\nfunc f(s S) { s.Lock() }\n' },
    [],
  ],
]);

const JAVA: Tree = {
  'src/shop/Cart.java': `package shop;
import java.util.List;
public class Cart {
  List<String> items;
  public Cart(int size) {}
  public int size() { return 0; }
}
`,
  'src/shop/Order.java': 'package shop;\n@lombok.Data\npublic class Order {\n  int total;\n}\n',
  'src/shop/Job.java': 'package shop;\npublic class Job extends Thread {\n  void retry() {}\n}\n',
  'src/web/Page.java': `package web;
import shop.Cart;
import shop.Job;
import shop.Order;
class Page {
  void show(Cart cart, Order order, Job job) {
    cart.size();
    job.retry();
    order.getTotal();
  }
}
`,
};
const [PAGE, CART] = ['src/web/Page.java', 'src/shop/Cart.java'];
const inPage = (code: string): Edits => ({ [PAGE]: ['getTotal();', `getTotal();\n    ${code}`] });

table('Java', JAVA, [
  ['a type with no import', inPage('List<String> all;'), [`missing-symbol ${PAGE}:10`]],
  ['a removed import', { [PAGE]: ['import shop.Cart;\n', ''] }, [`missing-symbol ${PAGE}:-2 > ${PAGE}:5`]],
  ['a method that the class lacks', inPage('cart.clear();'), [`missing-symbol ${PAGE}:10 > ${CART}:3`]],
  ['a constructor that does not fit', inPage('new Cart();'), [`call-mismatch ${PAGE}:10 > ${CART}:5`]],
  ['a new parameter', { [CART]: ['size()', 'size(int of)'] }, [`call-mismatch ${CART}:6 > ${PAGE}:7`]],
  [
    'a removed method',
    { 'src/shop/Job.java': ['  void retry() {}\n', ''] },
    [`missing-symbol src/shop/Job.java:-3 > ${PAGE}:8`],
  ],
  [
    "a renamed field of Lombok's getter",
    { 'src/shop/Order.java': ['total', 'sum'] },
    [`missing-symbol src/shop/Order.java:-4 > ${PAGE}:9`],
  ],
  ['a deleted class', { [CART]: null }, [`missing-module ${CART}:-1 > ${PAGE}:2`]],
  [
    'an import of no class',
    { [CART]: ['java.util.List;', 'java.util.List;\nimport shop.Basket;'] },
    [`missing-module ${CART}:3`],
  ],
  ['what Lombok or a library gives', inPage('order.setTotal(1); new Order(1); job.start();'), []],
  ['a class that may be generated', inPage('PageBuilder builder;'), []],
  ['an import that a wildcard replaces', { [CART]: ['util.List', 'util.*'] }, []],
]);

const SCRIPTS: Tree = {
  '.gitignore': 'local.js\n',
  'jsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["src/*"] } } }',
  'src/a.js': "import { b } from './b';\n",
  'src/b.js': 'export const b = 1;\n',
  'app/__init__.py': '',
  'app/main.py': 'from app import tools\n',
  'app/tools.py': 'x = 1\n',
};

table('imports', SCRIPTS, [
  ['a relative path', { 'src/c.js': "import {\n  d,\n} from './d';\n" }, ['missing-module src/c.js:3']],
  ['an alias', { 'src/c.js': "import d from '@/d';\n" }, ['missing-module src/c.js:1']],
  ['a Python module', { 'app/c.py': 'from app.tool import x\n' }, ['missing-module app/c.py:1']],
  ['a module of a package', { 'app/c.py': 'from . import main, shell\n' }, ['missing-module app/c.py:1']],
  ['a deleted module', { 'app/tools.py': null }, ['missing-module app/tools.py:-1 > app/main.py:1']],
  ['a renamed file', { 'src/c.js': { from: 'src/b.js' } }, ['missing-module src/c.js:1 > src/a.js:1']],
  ['a moved importer', { 'lib/a.js': { from: 'src/a.js' } }, ['missing-module lib/a.js:1']],
  ["Rust's mod", { 'src/lib.rs': 'mod parser;\n#[cfg(unix)]\nmod unix;\n' }, ['missing-module src/lib.rs:1']],
  ["PHP's require", { 'a.php': "<?php\nrequire __DIR__ . '/b.php';\n" }, ['missing-module a.php:2']],
  ["a shell's source", { 'a.sh': 'source "$(dirname "$0")/lib.sh"\n' }, ['missing-module a.sh:1']],
  ['another ending', { 'src/b.ts': { from: 'src/b.js' } }, []],
  ['an ignored file and a package', { 'src/c.js': "import './local';\nimport 'left/pad';\n" }, []],
  ['an optional import', { 'app/c.py': 'try:\n    from .fast import x\nexcept ImportError:\n    x = 1\n' }, []],
  ['a fixture', { 'test/fixtures/c.js': "import './d';\n" }, []],
]);

describe('removed definitions', () => {
  it.each([
    ['kt', 'package a\nfun loadAll() {}\n', 'package a\nfun run() {\n  loadAll()\n}\n', 'loadAll'],
    ['h', '\nint load_all() { return 1; }\n', '#include "Store.h"\nint run() {\n  return load_all();\n}\n', 'load_all'],
    [
      'cs',
      'class Store {\n  public static void LoadAll() {}\n}\n',
      'class B {\n  void Run() {\n    Store.LoadAll();\n  }\n}\n',
      'LoadAll',
    ],
    ['rs', '\npub fn load_all() {}\n', 'use crate::Store::load_all;\nfn run() {\n  load_all();\n}\n', 'load_all'],
    ['rb', '\ndef load_all\nend\n', "require_relative 'Store'\ndef run\n  load_all\nend\n", 'load_all'],
    [
      'php',
      '<?php class Store {\n  static function loadAll() {}\n}\n',
      '<?php\nfunction run() {\n  Store::loadAll();\n}\n',
      'loadAll',
    ],
    ['sh', '\nload_all() { :; }\n', '. ./Store.sh\n\nload_all now\n', 'load_all'],
  ])('in .%s', async (ending, home, user, name) => {
    const [a, b] = [`src/Store.${ending}`, `src/b.${ending}`];
    const base = { [a]: home, [b]: user };
    expect(await found(base, { [a]: [name, 'other'] })).toEqual([`missing-symbol ${a}:-2 > ${b}:3`]);
    expect(await found(base, { [a]: [name, 'other'], [b]: user.replaceAll(name, 'other') })).toEqual([]);
  });

  it('takes a removed override to be inherited', async () => {
    const base = { 'a.rb': 'class A < Base\n  def to_param\n  end\n  def url\n    to_param\n  end\nend\n' };
    expect(await found(base, { 'a.rb': ['  def to_param\n  end\n', ''] })).toEqual([]);
  });
});

describe('with no listing of the repository', () => {
  it('speaks of what the change took away', async () => {
    expect(await found(SCRIPTS, { 'src/b.js': null }, false)).toEqual(['missing-module src/b.js:-1 > src/a.js:1']);
    expect(await found(GO, { 'cart/cart.go': ['Restore', 'Load'] }, false)).toHaveLength(1);
    expect(await found(JAVA, { [CART]: ['size()', 'count()'] }, false)).toHaveLength(1);
  });

  it('misses an import from the standard library', async () => {
    expect(await found(GO, inMain('os.Exit(1)'), false)).toEqual(['missing-symbol main.go:13']);
    expect(await found(JAVA, inPage('Optional.empty();'), false)).toEqual([`missing-symbol ${PAGE}:10`]);
  });

  it('takes nothing else to be absent', async () => {
    expect(await found(SCRIPTS, { 'src/c.js': "import './d';\n" }, false)).toEqual([]);
    expect(await found(GO, inMain('helper(); cart.Clear(); c.Total()'), false)).toEqual([]);
  });
});

it('reports a deleted file that has a test beside it, in a folder that is only ignored elsewhere', async () => {
  const base = {
    '.gitignore': '/config\n',
    'src/a.js': "import './config/load';\n",
    'src/config/load.js': 'export {};\n',
    'src/config/load.test.js': 'export {};\n',
  };
  expect(await found(base, { 'src/config/load.js': null })).toEqual([
    'missing-module src/config/load.js:-1 > src/a.js:1',
  ]);
});
