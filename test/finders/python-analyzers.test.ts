import { beforeAll, describe, expect, it } from 'vitest';
import { pyright } from '../../src/finders/analyzers/python/pyright.js';
import { ruff } from '../../src/finders/analyzers/python/ruff.js';
import { selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';
import { changeOf } from '../support/changes.js';

async function claimsOf(check, files) {
  const change = changeOf(files);
  const list = async () => Object.keys(files);
  const whole = { ...change, head: { ...change.head, list }, base: { ...change.base, list } };
  return check.find(subjectOf(whole, (await selectFiles(whole)).files, { ignore: [] }), {});
}

const added = (text) => ['import os\n', `import os\n${text}\n`];
const edited = (text, from, to) => [`${text}\n`, `${text.replace(from, to)}\n`];

/** A case is its name, its files, and the claims wanted. All share one change, so that the analyzer starts once. */
function table(check, cases) {
  let claims = [];
  const folderOf = (name) => `${name.replace(/\W+/g, '_')}/`;
  beforeAll(async () => {
    const files = cases.flatMap(([name, own]) =>
      Object.entries(own).map(([path, text]) => [folderOf(name) + path, text]),
    );
    claims = await claimsOf(check, Object.fromEntries(files));
  }, 120_000);
  it.each(cases)('%s', (name, _files, ...wanted) => {
    const place = (path, line) => `${path.replace(folderOf(name), '')}:${line}`;
    const told = claims
      .filter(({ file }) => file.path.startsWith(folderOf(name)))
      .map(({ kind, file, line, removedIndex, evidence = [], replacement }) =>
        [
          kind,
          (removedIndex === undefined ? '' : '-') + place(file.path, line),
          ...evidence.map((each) => place(each.path, each.line)),
          ...(replacement?.lines ?? []),
        ].join(' '),
      );
    expect(told).toEqual(wanted);
  });
}

describe('Ruff', () =>
  table(ruff, [
    ['an undefined name, once', { 'a.py': added('print(total)\nprint(total)') }, 'undefined-name a.py:2 a.py:3'],
    [
      'a removed import',
      { 'a.py': edited('import re\nre.compile("")', 'import re\n', '') },
      'undefined-name -a.py:1 a.py:1',
    ],
    ['a hidden global', { 'a.py': added('n = 0\ndef f():\n    n += 1') }, 'undefined-name a.py:4'],
    ['too few values', { 'a.py': added('x = "%s %s" % (1,)') }, 'bad-format-string a.py:2'],
    ['a fix', { 'a.py': added('raise NotImplemented') }, 'raises-no-exception a.py:2 raise NotImplementedError'],
    [
      'a lost async',
      { 'a.py': edited('async def f(g):\n    await g()', 'async ', '') },
      'does-not-compile a.py:1 a.py:2',
    ],
    ['a keyword twice', { 'a.py': added('dict(a=1, a=2)') }, 'does-not-compile a.py:2'],
    ['what the file had', { 'a.py': ['host.a()\n', 'host.a()\nhost.b()\n'] }],
    ['what a sibling has', { 'a.py': added('env.a()'), 'b.py': 'env.b()\n' }],
    ['an installed built-in', { 'a.py': added('tr()'), 'b.py': 'import builtins\nbuiltins.tr = str\n' }],
    ['comments', { 'a.py': added('p  # noqa\nq  # type: ignore\nr  # pylint: disable=undefined-variable') }],
    ['a comment on another lint', { 'a.py': added('other  # noqa: E501') }, 'undefined-name a.py:2'],
    ['settings of Ruff', { 'a.py': added('given'), 'pyproject.toml': '[tool.ruff]\nbuiltins = ["given"]\n' }],
    ['settings of Flake8', { 'a.py': added('any1'), '.flake8': '[flake8]\nper-file-ignores =\n  a.py:E1,F821\n' }],
    ['broken settings', { 'a.py': added('any2'), 'ruff.toml': '[[[' }, 'undefined-name a.py:2'],
    ['a probe', { 'a.py': added('try:\n    raw_input\nexcept NameError:\n    pass') }],
    ['a quoted type', { 'a.py': added('def f(a: "Later"): pass') }],
    ['another logger', { 'a.py': added('import structlog\nlogger = structlog.get_logger()\nlogger.info("a", 1)') }],
  ]));

describe('Pyright', () => {
  const counter =
    'class Counter:\n    def __init__(self):\n        self.hits = 0\n        pass\n    def read(self):\n        return self.hits';
  const reading = (head, name) => added(`${head}\n    def f(self):\n        return self.${name}`);
  table(pyright, [
    [
      'a removed attribute',
      { 'a.py': edited(counter, '        self.hits = 0\n', '') },
      'missing-attribute -a.py:3 a.py:5',
    ],
    ['an attribute never set', { 'a.py': reading('class Cart:', 'itmes') }, 'missing-attribute a.py:4 a.py:2'],
    ['a base from a package', { 'a.py': reading('from web import View\nclass Page(View):', 'request') }],
    ['a decorator from a package', { 'a.py': reading('import orm\n@orm.table\nclass Row:', 'key') }],
    ['a mixin', { 'a.py': reading('class Paging:', 'query'), 'b.py': 'class List(Paging, View): pass\n' }],
    ['set by an heir', { 'a.py': reading('class Job:', 'queue'), 'b.py': 'class Mail(Job):\n    queue = 1\n' }],
    ['set from outside', { 'a.py': reading('class Node:', 'owner'), 'b.py': 'node.owner = 1\n' }],
    [
      'set in a method that is not checked',
      {
        'a.py': edited(
          'class Lazy:\n    def load(self):\n        a, self.rows = 1, 2\n\n\n    def f(self):\n        return 0',
          'return 0',
          'return self.rows, self.cols',
        ),
      },
      'missing-attribute a.py:7 a.py:1',
    ],
    ['a waived attribute', { 'a.py': reading('class Waived:', 'x  # pylint: disable=no-member') }],
    [
      'a renamed function',
      { 'money.py': edited('def to_cents(): pass', 'to_cents', 'cents'), 'b.py': 'from money import to_cents\n' },
      'missing-module-name -money.py:1 b.py:1',
    ],
    [
      'a name that a module lacks',
      {
        'src/shop/__init__.py': '\n',
        'src/shop/tax.py': 'RATE = 1\n',
        'src/shop/a.py': added('from shop import tax\ntax.RATES'),
      },
      'missing-module-name src/shop/a.py:3 src/shop/tax.py:1',
    ],
    ['a generated module', { 'pkg/__init__.py': '\n', 'pkg/a.py': added('from . import api_pb2') }],
    [
      'a new parameter',
      {
        'mail.py': edited('def send(to): pass', 'to', 'to, body'),
        'b.py': 'from mail import send\nsend(1)\nsend(2)\n',
      },
      'unfit-call mail.py:1 b.py:2 b.py:3',
    ],
    [
      'an unknown keyword',
      {
        'box.py': 'class Box:\n    def __init__(self, size): pass\n',
        'a.py': added('from box import Box\nBox(1, wide=2)'),
      },
      'unfit-call a.py:3 box.py:2',
    ],
    ['injected arguments', { 'a.py': added('import click\n@click.command()\ndef main(a): pass\nmain()') }],
    ['an old mismatch', { 'a.py': edited('def old(a): pass\nx = old()', 'x =', 'y =') }],
    [
      'an unset local',
      { 'a.py': added('def f(a):\n    if a:\n        b = 1\n    return b') },
      'unset-on-a-path a.py:5 a.py:3',
    ],
    ['tests that go together', { 'a.py': added('def g(a):\n    if a:\n        b = 1\n    if a:\n        return b') }],
    [
      'a local left None',
      {
        'a.py': added(
          'def h(a):\n    b = None\n    try:\n        b = open(a)\n    except OSError:\n        print(a)\n    b.read()',
        ),
      },
      'none-on-a-path a.py:8 a.py:4',
    ],
  ]);
});
