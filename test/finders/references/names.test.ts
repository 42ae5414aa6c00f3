import { describe, expect, it } from 'vitest';
import { changeOfCase } from '../../../src/eval/cases.js';
import { NAME_CHECKS } from '../../../src/finders/references/names/names.js';
import { selectDeleted, selectFiles } from '../../../src/review/select-files.js';
import { subjectOf } from '../../../src/review/subject.js';

type Files = Record<string, string>;
/** In a file, what to replace and with what. Null deletes the file, and a string adds one. */
type Edits = Record<string, [string, string] | string | null>;

async function claimsOn(project: Files, edits: Edits, whole = true) {
  const files = Object.keys({ ...project, ...edits }).map((path) => {
    const [before = null, edit] = [project[path], edits[path]];
    if (!Array.isArray(edit)) return { path, before, after: edit === undefined ? before : edit };
    expect(before).toContain(edit[0]);
    return { path, before, after: before?.replace(edit[0], () => edit[1]) };
  });
  const change = changeOfCase({ title: 'A change', files, whole });
  const subject = subjectOf(change, (await selectFiles(change)).files, { ignore: [] }, await selectDeleted(change));
  return (await Promise.all(NAME_CHECKS.map((check) => check.find(subject, {})))).flat();
}

const i18next = {
  'locales/en/shop.json': '{\n "cart": {\n  "title": "Cart",\n  "item_one": "Item",\n  "item_other": "Items"\n }\n}\n',
  'locales/de/shop.json': '{\n "cart": {\n  "title": "Korb"\n }\n}\n',
  'src/cart.js': "show(t('cart.title'));\nshow(t('shop:cart.item', { count }));\nend();\n",
};
const rails = {
  'config/locales/en.yml': 'en:\n  cart:\n    title: Cart\n    empty: Empty\n',
  'app/views/cart.html.erb': "<%= t('cart.title') %>\n<%= t('cart.empty') %>\n",
};
const flask = {
  'app/views.py':
    "@bp.route('/')\ndef home():\n    return render_template('home.html')\n@bp.route('/about')\ndef about():\n    return render_template('about.html')\n",
  'app/templates/home.html': "{% include 'nav.html' %}\n<a href=\"{{ url_for('main.about') }}\">\n",
  'app/templates/about.html': '<a href="{{ url_for(\'main.home\') }}">\n',
  'app/templates/nav.html': '<nav></nav>\n',
};
const client = { 'web/api.js': "axios.get(`/api/orders/${id}/items`);\naxios.post('/api/orders/' + id);\nend();\n" };
const express = {
  ...client,
  'server/routes/orders.js': "router.get('/:id/items', list);\nrouter.post('/:id', save);\n",
};
const spring = {
  ...client,
  'src/Orders.java':
    '@RequestMapping("/api/orders")\npublic class Orders {\n  @GetMapping("/{id}/items")\n  void list() {}\n  @PostMapping("/{id}")\n  void save() {}\n}\n',
};
const jaxrs = {
  ...client,
  'src/Orders.java': '@Path("/orders")\npublic class Orders {\n  @GET\n  @Path("{id}/items")\n  void list() {}\n}\n',
};
const fastapi = {
  ...client,
  'api/shop.py': 'router = APIRouter(prefix="/orders")\n@router.get("/{id}/items")\ndef items(id): ...\n',
};
const gin = { ...client, 'main.go': 'func main() {\n g := r.Group("/api/orders")\n g.GET("/:id/items", list)\n}\n' };
const vuex = {
  'src/store/cart.js':
    'export default {\n state: { open: false },\n getters: {\n  total: (s) => 1,\n },\n actions: {\n  load() {},\n },\n};\n',
  'src/cart.js': "const a = mapGetters('cart', ['total']);\nthis.$store.dispatch('cart/load');\n",
};
const env = {
  '.env.example': 'DB_HOST=\nDB_NAME=\nMAIL_HOST=\n',
  'src/config.js': 'use(process.env.DB_HOST);\nuse(process.env.DB_NAME);\nuse(process.env.MAIL_HOST);\n',
};
const django = {
  'site/settings.py': 'PAGE_SIZE = 5\nSHOP_NAME = "a"\n',
  'shop/list.py': 'a = settings.PAGE_SIZE\nb = settings.SHOP_NAME\n',
};
const beans = {
  'src/main/resources/application.yml': 'shop:\n  page-size: 5\n  name: a\n',
  'src/main/java/Shop.java': 'class Shop {\n @Value("${shop.pageSize}") int a;\n @Value("${shop.name}") String b;\n}\n',
};
const sql = {
  'migrations/1_users.sql': 'CREATE TABLE users (\n id int,\n mail text\n);\n',
  'src/users.py': 'run("SELECT id, mail FROM users WHERE id = ?")\n',
};
const npm = {
  'package.json': '{\n "dependencies": {\n  "ky": "1",\n  "zod": "1"\n }\n}\n',
  'src/a.js': "import ky from 'ky';\nimport { z } from 'zod';\nend();\n",
};
const go = {
  'go.mod': 'module example.com/shop\ngo 1.22\nrequire (\n\texample.com/log v1.0.0\n)\n',
  'main.go': 'package main\nimport (\n\t"example.com/log/json"\n\t"fmt"\n)\n',
};
const pip = { 'requirements.txt': 'Flask==3.0\nPyYAML==6.0\n', 'app.py': 'import flask\nimport yaml\nimport os\n' };

const CAUGHT: [string, Files, Edits, string][] = [
  ['a new key', i18next, { 'src/cart.js': ['end()', "t('cart.total')"] }, 'missing-translation src/cart.js:3'],
  [
    'a renamed parent key',
    i18next,
    { 'locales/en/shop.json': ['"cart"', '"basket"'] },
    'missing-translation locales/en/shop.json:2',
  ],
  [
    'a key removed from YAML',
    rails,
    { 'config/locales/en.yml': ['    title: Cart\n', ''] },
    'missing-translation config/locales/en.yml:3',
  ],
  ['a deleted template', flask, { 'app/templates/nav.html': null }, 'missing-template app/templates/nav.html:1'],
  ['a renamed view', flask, { 'app/views.py': ['def about', 'def info'] }, 'missing-route-name app/views.py:5'],
  [
    'a reshaped route',
    express,
    { 'server/routes/orders.js': ['/items', '/lines'] },
    'missing-route server/routes/orders.js:1',
  ],
  [
    'another method',
    express,
    { 'server/routes/orders.js': ['post', 'put'] },
    'missing-route server/routes/orders.js:2',
  ],
  [
    'a call of no route',
    express,
    { 'web/api.js': ['end()', 'axios.get(`/api/orders/${id}/tax`)'] },
    'missing-route web/api.js:3',
  ],
  [
    'a prefix in Spring',
    spring,
    { 'src/Orders.java': ['/api/orders', '/api/sales'] },
    'missing-route src/Orders.java:1',
  ],
  ['a path in JAX-RS', jaxrs, { 'src/Orders.java': ['/items', '/lines'] }, 'missing-route src/Orders.java:4'],
  ['a path in FastAPI', fastapi, { 'api/shop.py': ['/items', '/lines'] }, 'missing-route api/shop.py:2'],
  ['a path in Go', gin, { 'main.go': ['/items', '/lines'] }, 'missing-route main.go:3'],
  ['state as a getter', vuex, { 'src/cart.js': ["'total'", "'total', 'open'"] }, 'missing-store-member src/cart.js:1'],
  ['a renamed action', vuex, { 'src/store/cart.js': ['load', 'fetch'] }, 'missing-store-member src/store/cart.js:7'],
  ['a renamed variable', env, { '.env.example': ['MAIL_HOST', 'SMTP_HOST'] }, 'undeclared-variable .env.example:3'],
  ['a misspelt variable', env, { 'src/config.js': ['MAIL_HOST', 'MAIL_HOTS'] }, 'undeclared-variable src/config.js:3'],
  [
    'a renamed setting',
    django,
    { 'site/settings.py': ['PAGE_SIZE', 'PER_PAGE'] },
    'missing-setting site/settings.py:1',
  ],
  ['a new setting', django, { 'shop/list.py': ['SHOP_NAME', 'SHOP_TITLE'] }, 'missing-setting shop/list.py:2'],
  [
    'a renamed property',
    beans,
    { 'src/main/resources/application.yml': ['name', 'title'] },
    'missing-property src/main/resources/application.yml:3',
  ],
  [
    'a renamed column',
    sql,
    { 'migrations/2.sql': 'ALTER TABLE users RENAME COLUMN mail TO email;\n' },
    'missing-column migrations/2.sql:1',
  ],
  ['a new column', sql, { 'src/users.py': ['id, mail', 'id, mail, age'] }, 'missing-column src/users.py:1'],
  ['a new import', npm, { 'src/a.js': ['end()', "import pad from 'left-pad'"] }, 'missing-package src/a.js:3'],
  ['a removed package', npm, { 'package.json': ['  "ky": "1",\n', ''] }, 'missing-package package.json:3'],
  ['a new Go import', go, { 'main.go': ['"fmt"', '"example.com/uuid"'] }, 'missing-go-module main.go:4'],
  [
    'a removed requirement',
    pip,
    { 'requirements.txt': ['PyYAML==6.0\n', ''] },
    'missing-python-package requirements.txt:2',
  ],
  ['a new Python import', pip, { 'app.py': ['import os', 'import httpx'] }, 'missing-python-package app.py:3'],
];

const SILENT: [string, Files, Edits][] = [
  ['a key with a default', i18next, { 'src/cart.js': ['end()', "t('cart.total', 'Total')"] }],
  ['a key that is put together', i18next, { 'src/cart.js': ['end()', "t('cart.' + name)"] }],
  ['a key under a prefix', i18next, { 'src/cart.js': ['end()', "t('title')"] }],
  ['a key in a comment', i18next, { 'src/cart.js': ['end()', "// t('cart.total')"] }],
  ['a key that another language loses', i18next, { 'locales/de/shop.json': ['title', 'name'] }],
  [
    'a key where none resolves',
    { ...i18next, 'src/cart.js': "t('a.b');\nend();\n" },
    { 'src/cart.js': ['end()', "t('a.c')"] },
  ],
  [
    'a key renamed on both sides',
    rails,
    { 'config/locales/en.yml': ['title', 'name'], 'app/views/cart.html.erb': ['title', 'name'] },
  ],
  ['a template of the framework', flask, { 'app/views.py': ['about.html', 'admin/base.html'] }],
  ['a renamed parameter', express, { 'server/routes/orders.js': ['/:id/items', '/:order/items'] }],
  [
    'a moved route',
    express,
    {
      'server/routes/orders.js': ["router.get('/:id/items', list);\n", ''],
      'server/items.js': "app.get('/api/orders/:id/items', list);\n",
    },
  ],
  ['a route given by a constant', spring, { 'src/Orders.java': ['"/{id}/items"', 'Paths.ITEMS'] }],
  ['a call of another host', express, { 'web/api.js': ['end()', "axios.get('https://example.com/orders/1/tax')"] }],
  ['a call in a test', express, { 'test/orders.js': "axios.get('/api/orders/1/tax');\n" }],
  ['getters that are spread in', vuex, { 'src/store/cart.js': ['total: (s) => 1', '...shared'] }],
  ['a variable with a fallback', env, { 'src/config.js': ['MAIL_HOST', "MAIL_PORT ?? '25'"] }],
  ['a default of Django', django, { 'shop/list.py': ['SHOP_NAME', 'LOGIN_URL'] }],
  ['a property respelt', beans, { 'src/main/resources/application.yml': ['page-size', 'pageSize'] }],
  ['a migration that undoes', sql, { 'migrations/2.down.sql': 'ALTER TABLE users DROP COLUMN mail;\n' }],
  [
    'a column that code adds',
    sql,
    { 'src/users.py': ['id, mail', 'id, age'], 'migrations/2.py': "add_column('users', age)\n" },
  ],
  [
    'a locked package',
    { ...npm, 'yarn.lock': 'left-pad@1:\n' },
    { 'src/a.js': ['end()', "import pad from 'left-pad'"] },
  ],
  [
    'a workspace',
    { ...npm, 'libs/a/package.json': '{"name":"@shop/ui"}' },
    { 'src/a.js': ['end()', "import ui from '@shop/ui'"] },
  ],
  ['an own folder', { ...npm, 'src/utils/b.js': '' }, { 'src/a.js': ['end()', "import b from 'utils/b'"] }],
  ['an own Go package', go, { 'main.go': ['"fmt"', '"example.com/shop/cart"'] }],
  ['an import in a Python string', pip, { 'app.py': ['import os', 'a = """\nimport httpx\n"""'] }],
];

describe('names in strings and data', () => {
  it.each(CAUGHT)('reports %s, with a listing and without', async (_, project, edits, expected) => {
    for (const whole of [true, false]) {
      const claims = await claimsOn(project, edits, whole);
      expect(
        claims.map(({ kind, file, line }) => `${kind} ${file.path}:${line}`),
        `whole: ${whole}`,
      ).toEqual([expected]);
    }
  });

  it.each(SILENT)('is silent on %s', async (_, project, edits) => {
    expect(await claimsOn(project, edits)).toEqual([]);
  });

  it('calls a template missing only where the files can be listed', async () => {
    const edits: Edits = { 'app/views.py': ['about.html', 'abuot.html'] };
    expect(await claimsOn(flask, edits)).toMatchObject([{ kind: 'missing-template', line: 6 }]);
    expect(await claimsOn(flask, edits, false)).toEqual([]);
  });

  it('says a loss once, on the removed line, and links each use', async () => {
    const claims = await claimsOn(i18next, { 'locales/en/shop.json': ['"cart"', '"basket"'] });
    expect(claims).toMatchObject([{ removedIndex: 0, evidence: [{ path: 'src/cart.js' }, { path: 'src/cart.js' }] }]);
  });
});

it('gives one thread to the names that a file loses', async () => {
  const edit = ['    title: Cart\n    empty: Empty\n', '    heading: Cart\n'];
  expect(await claimsOn(rails, { 'config/locales/en.yml': edit })).toMatchObject([
    { explanation: expect.stringMatching(/The same goes for `cart.empty`\.$/), evidence: [{ line: 1 }, { line: 2 }] },
  ]);
});
