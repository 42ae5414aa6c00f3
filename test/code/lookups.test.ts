import { expect, it } from 'vitest';
import { Lookups } from '../../src/code/lookup/lookups.js';
import { someFiles } from '../../src/repository/repository.js';
import { selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';
import { changeOf } from '../support/changes.js';
import { FAKE_TOKEN } from '../support/world.js';

function repositoryOf(files) {
  return {
    read: async (path) => files[path],
    list: async () => Object.keys(files),
    search: async (word) => Object.keys(files).filter((path) => files[path].includes(word)),
  };
}
const lookupsOf = (files) => new Lookups(repositoryOf(files));

const SEND = 'export function send() {}';
const DEF = 'def send():\n    pass';
const MAIL = 'package com.x.mail;\nclass Mail {\n  static void send() {}\n}';

// The first file uses the name on its last line, and the second defines it.
it.each([
  ['a renamed import', 'post', { 'a.ts': "import { send as post } from './b.js';\npost();", 'b.ts': SEND }],
  [
    'a default import',
    'post',
    { 'a.js': "import post from './b';\npost();", 'b/index.js': 'export default function send() {}' },
  ],
  [
    're-exports',
    'post',
    {
      'a.ts': "import { post } from './i';\npost();",
      'b.ts': SEND,
      'i.ts': "export * from './j';",
      'j.ts': "export * from './i';\nexport { send as post } from './b';",
    },
  ],
  [
    'CommonJS',
    'mail.send',
    { 'a.js': "const mail = require('./b');\nmail.send();", 'b.js': 'function send() {}\nmodule.exports = { send };' },
  ],
  [
    'inherited paths',
    'send',
    {
      'web/a.ts': "import { send } from '@/b';\nsend();",
      'lib/b.ts': SEND,
      'web/tsconfig.json': '{ "extends": "../base", // why\n}',
      'base.json': '{"compilerOptions":{"paths":{"@/*":["lib/*"]}}}',
    },
  ],
  [
    'baseUrl',
    'send',
    {
      'a.js': "import { send } from 'b';\nsend();",
      'src/b.js': SEND,
      'jsconfig.json': '{"compilerOptions":{"baseUrl":"src"}}',
    },
  ],
  [
    'a workspace',
    'send',
    {
      'a.ts': "import { send } from '@x/m/b';\nsend();",
      'm/src/b.ts': SEND,
      'm/package.json': '{"name":"@x/m","exports":{"./*":{"import":"./dist/*.js"}}}',
    },
  ],
  [
    'package imports',
    'send',
    { 'a.js': "import { send } from '#b';\nsend();", 'l/b.js': SEND, 'package.json': '{"imports":{"#b":"./l/b.js"}}' },
  ],
  [
    'a bundler alias',
    'send',
    {
      'a.vue': "<script>\nimport { send } from '@/b';\nsend();</script>",
      'src/b.js': SEND,
      'vite.config.js': "export default { resolve: { alias: { '@': path.resolve(__dirname, 'src') } } }",
    },
  ],
  [
    'a src layout',
    'send',
    { 'tests/a.py': 'from app import send\nsend()', 'src/app/b.py': DEF, 'src/app/__init__.py': 'from .b import send' },
  ],
  ['a Python module', 'b.send', { 'app/x/a.py': 'from .. import b\nb.send()', 'app/b.py': DEF }],
  [
    'go.mod',
    'mail.Send',
    {
      'a.go': 'package a\nimport "x.io/m/mail"\nvar a = mail.Send()',
      'mail/b.go': 'package mail\nfunc Send() {}',
      'go.mod': 'module x.io/m',
    },
  ],
  ['a Go package', 'send', { 'p/a.go': 'package p\nvar a = send()', 'p/b.go': 'package p\nfunc send() {}' }],
  [
    'a Java import',
    'Mail.send',
    {
      'a/A.java': 'package com.x;\nimport com.x.mail.Mail;\nclass A { int a = Mail.send(); }',
      'b/com/x/mail/Mail.java': MAIL,
      'c/Mail.java': MAIL.replace('x.mail', 'y'),
    },
  ],
  [
    'a Java wildcard',
    'Mail',
    { 'A.java': 'package com.x;\nimport com.x.mail.*;\nclass A { Mail m; }', 'com/x/mail/Mail.java': MAIL },
  ],
  [
    'a C# using',
    'Mail',
    { 'A.cs': 'using X.Post;\nclass A { Mail m; }', 'p/Mail.cs': 'namespace X.Post;\nclass Mail {}' },
  ],
  [
    'a PHP use',
    'Mail',
    { 'a.php': '<?php\nuse App\\Post\\Mail;\nnew Mail();', 'p/Mail.php': '<?php\nnamespace App\\Post;\nclass Mail {}' },
  ],
  ['a Ruby require', 'deliver', { 'a.rb': "require_relative 'b'\ndeliver(1)", 'b.rb': 'def deliver(a)\nend' }],
  [
    'a Rust use',
    'send',
    { 'src/a.rs': 'use crate::{b::{send}, c};\nfn a() { send(); }', 'src/b/mod.rs': 'pub fn send() {}' },
  ],
  [
    'a Kotlin import',
    'send',
    { 'A.kt': 'package a\nimport com.x.send\nval a = send()', 'com/x/Util.kt': 'package com.x\nfun send() {}' },
  ],
  [
    'a C header',
    'send',
    { 'a.c': '#include "b.h"\nint a() { return send(); }', 'b.c': 'int send() { return 1; }', 'b.h': 'int send();' },
  ],
])('follows %s, and passes over a namesake', async (_, name, files) => {
  const [user, home] = Object.keys(files);
  const namesake = `other/namesake${/\.\w+$/.exec(home)[0]}`;
  const lookups = lookupsOf({ [namesake]: files[home].replace(/(package|namespace) .*/, '$1 other;'), ...files });
  const defined = await lookups.definitionOf(name, user);
  expect(defined?.path).toBe(home);
  expect(await lookups.usesOf(defined)).toContainEqual({
    path: user,
    line: files[user].split('\n').length,
    isProven: true,
  });
  expect((await lookups.usesOf(defined)).map(({ path }) => path)).not.toContain(namesake);
});

it.each([
  ['a.ts', "import a from './gone';", {}, 'missing'],
  ['a.ts', "import a from './local.js';", { '.gitignore': 'local.js' }, 'unknown'],
  ['a.ts', "import a from './sub/a';", { sub: '' }, 'unknown'],
  ['a.ts', "import a from '../outside';", {}, 'unknown'],
  ['a.ts', "import a from '@/nowhere';", {}, 'unknown'],
  ['a.ts', "// import b from './b';\nimport a from 'react';", { 'react.ts': '' }, 'external'],
  ['p/a.py', 'from p.gone import a', { 'p/__init__.py': '' }, 'missing'],
  ['p/a.py', 'import requests', { 'p/__init__.py': '' }, 'external'],
  ['a.go', 'import "x.io/m/gone"', { 'go.mod': 'module x.io/m' }, 'missing'],
  ['A.java', 'package com.x;\nimport java.util.List;', { 'List.java': 'package com.x;' }, 'external'],
  ['a.c', '#include "b/c.h"', { 'include/b/c.h': '' }, 'files'],
  ['A.kt', 'package a\nimport com.x.send', { 'com/x/Util.kt': 'package com.x\nfun send() {}' }, 'files'],
])('tells where an import of %s leads: %s', async (path, text, others, kind) => {
  expect(await lookupsOf({ [path]: text, ...others }).importsOf(path)).toMatchObject([{ target: { kind } }]);
});

it('finds the importers of a file, and not of its namesake', async () => {
  const files = { 'x/b.ts': SEND, 'y/b.ts': SEND, 'a.ts': "import './x/b';", 'c.ts': "import './y/b';" };
  expect(await lookupsOf(files).importersOf('x/b.ts')).toEqual(['a.ts']);
});

it('masks secrets, and shows nothing ignored or outside', async () => {
  const files = {
    'a.ts': `const a = '${FAKE_TOKEN}';`,
    'private/b.ts': SEND,
    '../c.ts': SEND,
    'd.ts': "import { send } from './private/b';",
  };
  const lookups = new Lookups(repositoryOf(files), { isIgnored: (path) => path.startsWith('private/') });
  expect((await lookups.read('a.ts')).lines).toEqual(["const a = '[secret]';"]);
  for (const path of ['private/b.ts', '../c.ts', './private/b.ts']) expect(await lookups.read(path)).toBeUndefined();
  expect(await lookups.search('function')).toEqual([]);
  expect(await lookups.definitionOf('send', 'd.ts')).toBeUndefined();
});

it('reads only so much, and calls nothing missing, where there is no listing', async () => {
  const text = Array.from({ length: 300 }, (_, at) => `import './m${at}';`).join('\n');
  let reads = 0;
  const lookups = new Lookups(someFiles(async (path) => (++reads && path === 'a.ts' ? text : undefined)));
  expect(new Set((await lookups.importsOf('a.ts')).map(({ target }) => target.kind))).toEqual(new Set(['unknown']));
  expect(reads).toBeLessThanOrEqual(200);
});

it('takes as callers only those whose import leads to the changed function', async () => {
  const others = {
    'a.py': 'from mail import notify\nnotify(1)\n',
    'b.py': 'from sms import notify\nnotify(mail)\n',
    'sms.py': 'def notify(a):\n    pass\n',
  };
  const versions = ['def notify(a):\n    pass\n', 'def notify(a, b):\n    pass\n'];
  const change = { ...changeOf({ 'mail.py': versions }), head: repositoryOf({ ...others, 'mail.py': versions[1] }) };
  const callers = await subjectOf(change, (await selectFiles(change)).files, { ignore: [] }).callers();
  expect(callers).toMatchObject([{ file: { path: 'a.py' }, isProven: true }]);
});
