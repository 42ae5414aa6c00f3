import { describe, expect, test } from 'vitest';
import { breachesIn } from '../../../src/finders/rules/rules.js';
import { markedFile } from './helpers.js';

async function review(path, marked, options) {
  const file = await markedFile(path, marked.split('\n').slice(1), options);
  return breachesIn(file);
}

const places = async (...args) => (await review(...args)).map(({ kind, line }) => `${kind}:${line}`);

describe('a value crosses a call in its file', () => {
  const views = (helper, check, call) => `
${helper}def read(folder, name):
${helper}    return open(os.path.join(folder, name)).read()
 def get(request):
     wanted = request.GET["file"]${check}
${call}    return read(ROOT, name=wanted)`;

  test.each([
    ['into a new helper', views('+', '', '+'), ['path-traversal:2']],
    ['into an old helper', views(' ', '', '+'), ['path-traversal:5']],
    ['unless the caller checks it', views('+', '\n     if wanted not in FILES: abort(404)', '+'), []],
  ])('%s', async (_name, code, expected) => {
    expect(await places('views.py', code)).toEqual(expected);
  });

  test.each([
    ['out of a helper', 'to == ""', ['open-redirect:6']],
    ['unless the helper checks it', '!pages[to]', []],
  ])('%s', async (_name, condition, expected) => {
    const code = `
+package web
+func pick(fallback, to string) string {
+	if ${condition} {
+		return fallback
+	}
+	return to
+}
+func h(w W, r *http.Request) { http.Redirect(w, r, pick("/", r.FormValue("to")), 302) }`;
    expect(await places('web.go', code)).toEqual(expected);
  });

  test('and functions that call each other come to an end', async () => {
    const code = `
+function a(x) { return b(x); }
+function b(x) { return a(x); }
+app.get('/', (req, res) => res.redirect(a(req.query.x)));`;
    expect(await places('a.js', code)).toEqual([]);
  });
});

describe('a removal', () => {
  const list = (check) => `
 async function list(req, res) {
   const { sort } = req.query;
-  log('listing');
-  ${check}
   res.json(await pool.query('SELECT id FROM t ORDER BY ' + sort));
 }`;

  test('that exposes a defect gets the thread', async () => {
    const [claim, ...others] = await review('list.js', list('if (!COLUMNS.includes(sort)) return;'));
    expect(claim).toMatchObject({ kind: 'sql-injection', line: 3, removedIndex: 1 });
    expect(claim.explanation).toContain('line 3');
    expect(others).toEqual([]);
  });

  test('next to an old defect is not blamed', async () => {
    expect(await places('list.js', list('count++;'))).toEqual([]);
  });

  test('of an access check is found in the hunks alone', async () => {
    const code = `
 @bp.route("/export")
-@login_required
 def export():
     return dump()`;
    expect(await review('a.py', code, { readable: false })).toMatchObject([{ line: 2, removedIndex: 0 }]);
  });

  test("of a whole function is not taken for that of its neighbour's check", async () => {
    const code = `
 @login_required
-def old():
-    return gone()
-@login_required
 def export():
     return dump()`;
    expect(await places('a.py', code)).toEqual([]);
  });
});

describe('an edited line', () => {
  test('is not blamed for the defect that it had, though a second one is', async () => {
    const code = `
-requests.get(url, verify=False)
+requests.post(url, verify=False)
+requests.put(url, verify=False)`;
    expect(await places('a.py', code)).toEqual(['tls-check-off:2']);
  });

  test('is blamed for a critical one', async () => {
    expect(await places('a.py', '\n-a = eval(request.data)\n+b = eval(request.data)')).toEqual(['code-injection:1']);
  });
});

describe('a waiver', () => {
  test.each([
    ['that is bare holds', '\n+requests.get(u, verify=False)  # nosec: our own proxy', 0],
    ['of the same lint holds', '\n+requests.get(u, verify=False)  # noqa: E501, S501', 0],
    ['that names the rule holds', '\n+# nosemgrep: tls-check-off\n+requests.get(u, verify=False)', 0],
    ['of another lint does not', '\n+requests.get(u, verify=False)  # noqa: S101', 1],
    ['in a string does not', '\n+requests.get("a nosec b", verify=False)', 1],
    ['of the line above does not', '\n+go()  # nosec\n+requests.get(u, verify=False)', 1],
    ['that is new does not hide a critical defect', '\n+eval(request.data)  # nosec', 1],
    ['that was there before does', '\n # nosec\n+eval(request.data)', 0],
  ])('%s', async (_name, code, count) => {
    expect(await places('a.py', code)).toHaveLength(count);
  });
});

test.each([
  ['the caller', ' ', '+', ['lock-taken-twice:8']],
  ['the method that it calls', '+', ' ', ['lock-taken-twice:3']],
])('a lock that is now taken twice is blamed where it was added: in %s', async (_name, inner, outer, expected) => {
  const code = `
 package queue
 func (q *Queue) Len() int {
${inner}  q.mu.Lock()
${inner}  defer q.mu.Unlock()
   return q.n
 }
 func (q *Queue) Grow() {
${outer}  q.mu.Lock()
${outer}  defer q.mu.Unlock()
   q.n = q.Len() + 1
 }`;
  expect(await places('queue.go', code)).toEqual(expected);
});
