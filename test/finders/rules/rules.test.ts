import { describe, expect, test } from 'vitest';
import { applyRules } from '../../../src/finders/rules/engine.js';
import { ruleSchema } from '../../../src/finders/rules/rule.js';
import { breachesIn } from '../../../src/finders/rules/rules.js';
import { changedFile, markedFile } from './helpers.js';

/** Reviews a file whose added lines start with `+`. */
async function review(path, marked, options = {}) {
  const file = await markedFile(path, marked.split('\n').slice(1), options);
  return breachesIn(file);
}

const places = async (...args) => (await review(...args)).map(({ kind, line }) => `${kind}:${line}`);
const padding = (line) => `\n ${line}`.repeat(8);

describe('the line of a claim', () => {
  const search = (first, second, third) => `
 export async function search(req, res) {
${first}  const { term = '' } = req.query;
   const sql =
     'SELECT id FROM products ' +
${second}    \`WHERE name LIKE '%\${term.trim()}%'\`;
${third}  res.json(await pool.query(sql));
 }`;

  test.each([
    ['where the string is built', search('+', '+', '+'), ['sql-injection:5']],
    ['the sink, when only that is new', search(' ', ' ', '+'), ['sql-injection:6']],
    ['the source, when only that is new', search('+', ' ', ' '), ['sql-injection:2']],
    ['none, when the defect is old', `${search(' ', ' ', ' ')}\n+export const limit = 1;`, []],
  ])('is %s', async (_name, code, expected) => {
    expect(await places('search.js', code)).toEqual(expected);
  });

  test('is the new exit that skips an old unlock', async () => {
    const code = `
 package cache
 func (c *Cache) Put(key string) error {
 	c.mu.Lock()
+	if c.full() {
+		return ErrFull
+	}
 	c.keys[key] = true
 	c.mu.Unlock()
 	return nil
 }`;
    expect(await places('cache.go', code)).toEqual(['lock-not-released:5']);
  });
});

describe('a value is followed', () => {
  test.each([
    [
      'views.py',
      `
+@bp.route("/orders")
+def orders():
+    status = request.args.get("status")
+    sql = "SELECT * FROM orders WHERE 1=1"
+    if status:
+        sql += f" AND status = '{status}'"
+    return db.execute(text(sql)).all()`,
      'sql-injection:6',
    ],
    [
      'repo.py',
      `
+class Repo:
+    def find(self, email: str, limit: int):
+        self.cur.execute(
+            "SELECT * FROM users "
+            f"WHERE email = '{email}' LIMIT {limit}"
+        )`,
      'sql-injection:5',
    ],
    [
      'store.go',
      `
+package store
+func (s *Store) Find(ctx context.Context, name, city string) (*sql.Rows, error) {
+	query := "SELECT id FROM users WHERE active"
+	if name != "" {
+		query += fmt.Sprintf(" AND name LIKE '%%%s%%'", name)
+	}
+	return s.db.QueryContext(ctx, query)
+}`,
      'sql-injection:5',
    ],
    [
      'Files.java',
      `
+class Files {
+  @PostMapping("/upload")
+  void upload(@RequestParam("file") MultipartFile file) throws IOException {
+    Path target = root.resolve(file.getOriginalFilename());
+    Files.copy(file.getInputStream(), target);
+  }
+}`,
      'path-traversal:4',
    ],
    [
      'download.ts',
      `
+router.get('/files', async (req: Request, res: Response) => {
+  const name = req.query.name as string;
+  if (!name) return res.sendStatus(400);
+  const file = path.join(ROOT, name);
+  if (!fs.existsSync(file)) return res.sendStatus(404);
+  fs.createReadStream(file).pipe(res);
+});`,
      'path-traversal:4',
    ],
    [
      'files.py',
      `
+def download():
+    name = request.args.get("name", "")
+    path = os.path.join(ROOT, name)
+    if not os.path.isfile(path):
+        abort(404)
+    return send_file(path)`,
      'path-traversal:3',
    ],
  ])('through %s', async (path, code, expected) => {
    expect(await places(path, code)).toEqual([expected]);
  });

  test('until it is overwritten', async () => {
    const code = `
+function list(req) {
+  let limit = req.query.limit;
+  limit = parseInt(limit, 10);
+  return db.query('SELECT id FROM t LIMIT ' + limit);
+}`;
    expect(await places('list.js', code)).toEqual([]);
  });

  test('not into a function that it is not passed to', async () => {
    const code = `
+function a(req) { const order = req.query.order; return order; }
+function b() { return db.query('SELECT id FROM t ORDER BY ' + order); }`;
    expect(await places('list.js', code)).toEqual([]);
  });
});

describe('with only the hunks known', () => {
  const hunksOnly = { readable: false };

  test('a release that may be out of sight is not called missing', async () => {
    const code = `
 def export(path):
+    out = open(path, "w")${padding('    out.write("a")')}
     out.close()`;
    expect(await places('export.py', code, hunksOnly)).toEqual([]);
  });

  test('a value is not followed across a gap', async () => {
    const code = `
 function list(req) {
+  const order = req.query.order;${padding('  step();')}
+  return db.query('SELECT id FROM t ORDER BY ' + order);
 }`;
    expect(await places('list.js', code, hunksOnly)).toEqual([]);
    expect(await places('list.js', code)).toEqual(['sql-injection:11']);
  });

  test('lines of different depth are not taken for one block', async () => {
    const code = `
 def check(a):
     if a:${padding('        step()')}
+        return 1
     finish()`;
    expect(await places('check.py', code, hunksOnly)).toEqual([]);
  });

  test('a defect that is wholly in sight is reported', async () => {
    const code = `
 function list(req) {${padding('  step();')}
+  db.query('SELECT id FROM t ORDER BY ' + req.query.order);${padding('  step();')}
 }`;
    expect(await places('list.js', code, hunksOnly)).toEqual(['sql-injection:10']);
  });
});

describe('silence', () => {
  test.each([
    ['in a test file', 'test/client.py', '\n+requests.get(url, verify=False)'],
    ['in a comment', 'client.py', '\n+# requests.get(url, verify=False)'],
    ['where a linter was waived', 'client.py', '\n+requests.get(url, verify=False)  # nosec'],
  ])('%s', async (_name, path, code) => {
    expect(await places(path, code)).toEqual([]);
  });

  test('in a statement that does not parse, but for the syntax error', async () => {
    expect(await places('client.js', '\n+run({ rejectUnauthorized: false, ) ( ]')).toEqual(['syntax-error:1']);
  });
});

test('a fix keeps the indentation and the rest of its line', async () => {
  const code = `
+function sum(rows) {
+\t/* é😀 */ for (let i = 0; i <= rows.length; i++) { // all
+\t\ttotal += rows[i];
+\t}
+}`;
  const [claim] = await review('sum.js', code);
  expect(claim.explanation).toContain('`i` equals the length of `rows`');
  expect(claim.replacement).toEqual({
    lines: ['\t/* é😀 */ for (let i = 0; i < rows.length; i++) { // all'],
    extraLines: 0,
  });
});

describe('conflict markers', () => {
  const conflict = ['<'.repeat(7), '='.repeat(7), '>'.repeat(7)].map((marker) => `\n+${marker} main\n+a: 1`).join('');

  test('are reported once for a conflict, in any text', async () => {
    expect(await places('config.yml', conflict)).toEqual(['conflict-marker:1']);
  });

  test("are data in a test's long string, and a conflict in its code", async () => {
    expect(await places('tests/test_merge.py', `\n+text = """${conflict}\n+"""`)).toEqual([]);
    expect(await places('tests/test_merge.py', conflict)).toEqual(['conflict-marker:1']);
  });

  test('are not seen in an underline or a fenced example', async () => {
    expect(await places('README.md', `\n+Install\n+=======\n+\`\`\`${conflict}\n+\`\`\``)).toEqual([]);
  });
});

test("the engine takes a team's own rule", async () => {
  const rule = ruleSchema.parse({
    id: 'use-clock',
    severity: 'minor',
    title: 'Use the clock',
    explanation: '`$ZONE` bypasses the clock.',
    advice: 'Call `clock.now`.',
    match: { pattern: 'moment.tz($ZONE)', fix: 'clock.now($ZONE)' },
  });
  const file = await changedFile('a.ts', "  const at = moment.tz('UTC');\n");
  expect(applyRules(file, [rule])).toMatchObject([
    { line: 1, explanation: "`'UTC'` bypasses the clock.", replacement: { lines: ["  const at = clock.now('UTC');"] } },
  ]);
});
