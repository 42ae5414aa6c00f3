import { describe, expect, test } from 'vitest';
import { breachesIn } from '../../../src/finders/rules/rules.js';
import { markedFile } from './helpers.js';

async function places(path, marked, options = {}) {
  const file = await markedFile(path, marked, options);
  const claims = breachesIn(file);
  return claims.map(({ kind, line, removedIndex }) => `${kind}:${removedIndex === undefined ? '' : '-'}${line}`);
}

// A handler in each language, with what people plant in it by kind. `silent` holds the harmless twins.
const HANDLERS = {
  'orders.js': {
    head: ['router.get("/orders", async (req, res) => {'],
    body: ['  const rows = await load(req.user);', '  audit(rows);', '  return res.json(rows);'],
    tail: ['});'],
    'always-throws': [
      'throw new Error("boom");',
      'if (true) throw new Error("boom");',
      'if (1 === 1) {\n  throw 1;\n}',
      'assert(false);',
      'const fail = true;\nif (fail) throw new Error("boom");',
    ],
    'always-exits': ['process.exit(1);', 'process.abort();'],
    'endless-loop': [
      'while (true) {}',
      'for (;;);',
      'let i = 0;\nwhile (i < 10) {\n  console.log(i);\n}',
      'for (let i = 9; i >= 0; ) {}',
      'do { spin(); } while (1);',
      'while (true) {\n  console.log("x");\n}',
    ],
    'unreachable-code': ['return;', 'return res.status(500).end();', 'if (true) return null;'],
    'division-by-zero': ['const x = 1 / 0;', 'const n = 0; use(req.total / n);', 'use(req.total % 0);'],
    'member-of-null': [
      'null.foo;',
      'const o = {}; o.a.b = 1;',
      'const x = null; x.foo();',
      'let x; use(x.id);',
      'undefined.run();',
      'const x = null; console.log(x); use(x[0]);',
    ],
    'debugger-left-in': ['debugger;'],
    'syntax-error': [
      'const x = ;',
      'if (a {',
      'use(a;',
      '}',
      'const s = "open;',
      'this is not valid code',
      'retrun a;',
      '@@@',
      'const = 5;',
      'asdf asdf',
    ],
    silent: [
      'if (!req.user) throw new Error("no");',
      'if (req.bad) { process.exit(1); return; }',
      'while (true) { if (await step()) break; }',
      'for (;;) { const x = next(); if (x) return x; }',
      'try { throw new Error("trace"); } catch (error) { log(error.stack); }',
      'const stop = () => { throw new Error("no"); };',
      'let n = 0; for (const a of req.all) n++; use(1 / n);',
      'let n = 0; const up = () => n++; up(); use(1 / n);',
      'let x = null; req.all.forEach((a) => { x = a; }); use(x.id);',
      'let x = null; for (const a of req.all) { if (req.seen) use(x.id); x = a; }',
      'let x; try { x = read(); } catch { return; } use(x.id);',
      'let x; ({ x } = req); use(x.id);',
      'const x = null; if (isSet(x)) use(x.id);',
      'const n = 0; use(n ? 1 / n : 0);',
      'shared = null; refill(); use(shared.id);',
      'let i = 0; while (i < 10) { use(i); i++; }',
      'let i = 0; while (i < 10) console.log(i++);',
      'let i = 10; while (i < 10) {}',
      'let on = true; req.on("end", () => { on = false; }); while (on) await tick();',
      'let bad = true; if (req.ok) bad = false; if (bad) throw new Error("no");',
      'const isOff = true; if (isOff) return;',
      'const o = {}; o.a = {}; o.a.b = 1;',
      'const o = {}; fill(o); o.a.b = 1;',
      'const o = {}; o.hasOwnProperty.call(req, "a");',
      'const NEGATIVE_INFINITY = -1 / 0;',
      'await using lock = take();',
      'const y = a |> f(%);',
      'const y = do { 1 };',
      'const f = (x: ?string, o: {| a: 1 |}): %checks => !!x;',
      'const y = (x: any);',
    ],
  },
  'orders.ts': {
    head: ['class Orders {', '  async list(user: User): Promise<Row[]> {'],
    body: ['    const rows = await this.load(user);', '    audit(rows);', '    return rows;'],
    tail: ['  }', '}'],
    'always-throws': ['throw new HttpException("boom", 500);'],
    'member-of-null': ['const x: any = null; x.foo;', '(null as any).foo();', 'const x = null as any; x!.foo;'],
    'syntax-error': ['const x: number = ;', 'foo(('],
    silent: ['let x!: Row; fill(); use(x.id);', 'type A = typeof import("a", { with: { type: "json" } });'],
  },
  'orders.py': {
    head: ['@app.get("/orders")', 'def orders(user):'],
    body: ['    rows = load(user)', '    audit(rows)', '    return rows'],
    tail: [],
    'always-throws': [
      'raise Exception("boom")',
      'assert False, "boom"',
      'if True:\n    raise ValueError',
      'abort(500)',
      'with lock:\n    raise KeyError',
    ],
    'always-exits': ['sys.exit(1)', 'exit()', 'os._exit(1)', 'import sys; sys.exit(0)'],
    'endless-loop': ['while True: pass', 'i = 0\nwhile i < 10:\n    print(i)', 'while 1:\n    time.sleep(1)'],
    'unreachable-code': ['return None'],
    'division-by-zero': ['1/0', 'x = 1 // 0', 'n = 0; y = user.total / n', 'x = 10 % 0', 'x = 1.0 / 0.0'],
    'member-of-null': ['x = None; x.foo()', 'None.foo', 'x: Row = None; print(x["id"])'],
    'debugger-left-in': ['import pdb; pdb.set_trace()', 'breakpoint()', '__import__("ipdb").set_trace()'],
    'syntax-error': [
      'if user\n    go()',
      'print("a"',
      'x = = 1',
      'x =',
      'print("open)',
      'this is not valid code',
      'def broken(:',
      'retrun user',
      'if user = 1:\n    go()',
    ],
    silent: [
      'if not user:\n    raise Denied()',
      'with suppress(KeyError):\n    raise KeyError',
      'try:\n    1/0\nexcept ZeroDivisionError:\n    trace()',
      'while True:\n    if step():\n        break',
      'n = 0; y = [1 / n for n in user.all]',
      'n = 0; y = 1 / n if n else 0',
      'x = None; y = x.__class__',
      'n = 0; y = template % n',
      'if user:\n    on = True\nif on:\n    raise Denied()',
      'i = 0\nwhile i < 3:\n    i += 1',
      'y = t"hello {user}"',
      'lazy import json',
      'try:\n    go()\nexcept A, B:\n    undo()',
      'y = [*a for a in user.all]',
      'type A[T = int] = list[T]',
      'y = (1 +\n  2)\n  # a comment',
    ],
  },
  'orders.go': {
    head: ['package api', 'func (s *Server) List(user User) error {'],
    body: ['\trows := s.load(user)', '\taudit(rows)', '\treturn nil'],
    tail: ['}'],
    'always-throws': ['panic("boom")', 'if true {\n\tpanic("boom")\n}'],
    'always-exits': ['os.Exit(1)', 'log.Fatal("boom")'],
    'endless-loop': ['for {\n}', 'i := 0\nfor i < 10 {\n\tfmt.Println(i)\n}', 'select {}', 'for true {}'],
    'unreachable-code': ['return errors.New("boom")'],
    'division-by-zero': ['n := 0; _ = 10 / n', 'var n int; use(1 / n)'],
    'member-of-null': ['var u *User; use(u.Name)', 'var p *int; *p = 1', 'var u *User = nil; u.Name = "a"'],
    'dump-left-in': ['spew.Dump(user)'],
    'syntax-error': ['use(user', 'if user.OK {'],
    silent: [
      'if user.Bad {\n\tlog.Fatal(user)\n\treturn nil\n}',
      'go func() {\n\tfor {\n\t\ttick()\n\t}\n}()',
      'n := 0.0; use(1 / n)',
      'var n float64 = 0; use(1 / n)',
      'var u *User; decode(&u); use(u.Name)',
      'p := new(1 + 2)',
    ],
  },
  'Orders.java': {
    head: ['class Orders {', '  List<Row> list(User user) {'],
    body: ['    var rows = load(user);', '    audit(rows);', '    return rows;'],
    tail: ['  }', '}'],
    'always-throws': [
      'throw new RuntimeException("boom");',
      'if (true) throw new IllegalStateException();',
      'if (1 == 1) { throw new Error(); }',
    ],
    'always-exits': ['System.exit(1);', 'Runtime.getRuntime().halt(1);'],
    'endless-loop': ['while (true) {}'],
    'unreachable-code': ['if (true) return null;'],
    'division-by-zero': ['int x = 1 / 0;', 'int n = 0; int y = 10 / n;'],
    'member-of-null': ['String s = null; s.length();', '((String) null).length();'],
    'syntax-error': ['int x = 1', 'use(user;', 'int x = ;'],
    silent: [
      'double n = 0; use(1 / n);',
      'count = 0; recount(); use(1 / count);',
      'switch (user.kind) { case A: throw new E(); default: go(); }',
      'String s = STR."a \\{user}";',
      'if (user instanceof Admin(var _, int n)) go();',
      'switch (user) { case final Admin a when a.ok() -> go(); case A _, B _ -> go(); default -> {} }',
    ],
  },
  'orders.rb': {
    head: ['class OrdersController', '  def index'],
    body: ['    rows = load(user)', '    audit(rows)', '    render json: rows'],
    tail: ['  end', 'end'],
    'always-throws': ['raise "boom"', 'raise', 'fail "boom"', 'raise StandardError.new("boom") if true'],
    'always-exits': ['exit 1', 'exit!', 'abort("boom")'],
    'endless-loop': ['loop do\nend', 'loop { sleep 1 }', 'while true\nend'],
    'unreachable-code': ['return'],
    'division-by-zero': ['1 / 0', 'n = 0; y = 10 / n'],
    'member-of-null': ['nil.foo', 'x = nil; x.upcase'],
    'debugger-left-in': ['binding.pry', 'byebug', 'require "pry"; binding.irb', 'debugger'],
    'syntax-error': ['if user', 'use(user'],
    silent: [
      'raise Denied unless user',
      'user or raise Denied',
      'raise Denied rescue nil',
      'x = nil; x&.foo; x.nil?',
      'x = nil; all.each { |a| x = a }; x.foo',
      'loop do\n  handle queue.pop\nend',
      'loop do\n  handle parser.next_token\nend',
      'begin\n  raise Denied\nrescue Denied\n  undo\nend',
    ],
  },
  'Orders.php': {
    head: ['<?php', 'class Orders {', '  public function index($user) {'],
    body: ['    $rows = $this->load($user);', '    audit($rows);', '    return $rows;'],
    tail: ['  }', '}'],
    'always-throws': ['throw new \\Exception("boom");', 'abort(500);', 'if (true) { throw new E(); }'],
    'always-exits': ['die("boom");', 'exit;', 'die;', 'exit(1);'],
    'endless-loop': ['while (true) {}'],
    'unreachable-code': ['return null;'],
    'division-by-zero': ['$x = 1 / 0;', '$n = 0; $y = 10 / $n;'],
    'member-of-null': ['$x = null; $x->foo();'],
    'debugger-left-in': ['xdebug_break();'],
    'dump-left-in': ['dd($user);', 'var_dump($user);', 'print_r($user);'],
    'syntax-error': ['$x = 1', 'echo "a"', 'use_it($user;'],
    silent: [
      '$x = $user ?? throw new E();',
      '$x = null; fill($x); $x->foo();',
      '$x = null; $x[] = 1;',
      '$x = null; if (isset($x->a)) go();',
      '$y = $user |> trim(...);',
      '$y = new Row()->id;',
      '$y = clone($user, ["a" => 1]);',
      '(void) go();',
    ],
  },
  'Orders.cs': {
    head: ['class Orders {', '  public IActionResult List(User user) {'],
    body: ['    var rows = Load(user);', '    Audit(rows);', '    return Ok(rows);'],
    tail: ['  }', '}'],
    'always-throws': ['throw new Exception("boom");'],
    'always-exits': ['Environment.Exit(1);'],
    'endless-loop': ['while (true) { }'],
    'unreachable-code': ['return null;'],
    'division-by-zero': ['int n = 0; var y = 10 / n;'],
    'member-of-null': ['string s = null; var n = s.Length;', 'object o = null; o.ToString();'],
    'debugger-left-in': ['System.Diagnostics.Debugger.Break();'],
    'syntax-error': ['var x = 1', 'Use(user;'],
    silent: [
      '#if DEMO\nreturn null;\n#endif',
      'int n = 0; Read(out n); Use(1 / n);',
      'int n = 0; while (n < 3) Print(out n);',
      'User u = null; Use(nameof(u.Name));',
      'int? n = null; Use(n.ToString());',
      'user?.Name = "a";',
      'int[] all = [with(4), 1, .. user.All];',
    ],
  },
  'orders.rs': {
    head: ['async fn list(user: User) -> Rows {'],
    body: ['    let rows = load(user);', '    audit(&rows);', '    rows'],
    tail: ['}'],
    'always-throws': ['panic!("boom");', 'todo!();', 'unreachable!();', 'assert!(false);'],
    'always-exits': ['std::process::exit(1);'],
    'endless-loop': ['loop {}', 'loop { spin(); }'],
    'unreachable-code': ['return Rows::new();'],
    'division-by-zero': ['let x = 1 / 0;', 'let n = 0; let y = 10 / n;'],
    'member-of-null': ['let x: Option<i32> = None; x.unwrap();', 'None::<i32>.unwrap();'],
    'dump-left-in': ['dbg!(&user);'],
    'syntax-error': ['let x = 1', 'go(user;'],
    silent: [
      'let Some(a) = user.a else { panic!("no") };',
      '#[cfg(windows)]\nreturn Rows::new();',
      'loop { step()?; }',
      'loop { next_or_stop!(user); }',
      'let mut x = None; fill(&mut x); x.unwrap();',
      'let a = gen { yield 1; };',
      'super let a = 1;',
    ],
  },
};

describe.each(Object.entries(HANDLERS))('in an existing handler of %s', (path, { head, body, tail, ...plants }) => {
  const cases = Object.entries(plants).flatMap(([kind, codes]) => codes.map((code) => [kind, code]));
  const indent = /^\s*/.exec(body[0])[0];

  test.each(cases)('%s: %s', async (kind, code) => {
    const planted = code.split('\n').map((line) => `+${indent}${line}`);
    for (const at of body.keys()) {
      const marked = [...head, ...body, ...tail].map((line) => ` ${line}`).toSpliced(head.length + at, 0, ...planted);
      const allowed = planted.map((_, offset) => `${kind}:${head.length + at + offset + 1}`);
      expect(await places(path, marked)).toEqual(kind === 'silent' ? [] : [expect.toBeOneOf(allowed)]);
    }
  });

  // PHP without its opening tag is text.
  if (path.endsWith('.php')) return;
  test('a planted failure is found in the hunk alone', async () => {
    const filler = Array(5).fill(body[1]);
    const marked = [...head, ...filler, ...filler, ...tail].map((line) => ` ${line}`);
    marked.splice(head.length + 5, 0, `+${indent}${plants['always-throws'][0]}`);
    expect(await places(path, marked, { readable: false })).toEqual([`always-throws:${head.length + 6}`]);
  });
});

test.each([
  [
    'a new null ahead of an old use',
    'a.py',
    ' def f(user):\n+    user = None\n     return user.name',
    ['member-of-null:2'],
  ],
  [
    'a new zero ahead of an old division',
    'a.js',
    ' function f(a, n) {\n+  n = 0;\n   return a / n;\n }',
    ['division-by-zero:2'],
  ],
  [
    'a function made async',
    'a.py',
    '-def save(a):\n+async def save(a):\n     put(a)\n async def f(a):\n+    log(a)\n     save(a)',
    ['coroutine-not-awaited:1'],
  ],
  [
    'a guard made constant',
    'a.js',
    ' function f(a) {\n-  if (a.bad) {\n+  if (true) {\n     throw a;\n   }\n   go();\n }',
    ['always-throws:2'],
  ],
  ['a removed guard', 'a.js', ' function f(a) {\n-  if (a.bad)\n   throw a;\n   go();\n }', ['always-throws:-2']],
  [
    'a removed break',
    'a.py',
    ' def f():\n     while True:\n         step()\n-        if done(): break\n     close()',
    ['endless-loop:-4'],
  ],
  [
    "a stuck counter beside another loop's",
    'a.js',
    ' function f(a) {\n+  let i = 0;\n+  while (i < 3) {}\n   for (let i = 0; i < 2; i++) a.load({ include: i });\n }',
    ['endless-loop:3'],
  ],
  ['an old defect beside a new line', 'a.js', ' function f(a) {\n+  log(a);\n   throw a;\n   go();\n }', []],
  ['a stub', 'a.py', ' def f():\n-    return 1\n+    raise NotImplementedError', []],
  ['a test', 'a.test.js', ' it("a", () => {\n+  throw new Error("a");\n   go();\n });', []],
  ['a test beside its code', 'a.rs', '+#[test]\n+fn f() {\n+    panic!("a");\n+    go();\n+}', []],
  ["main's exit", 'a.go', ' package main\n func main() {\n \trun()\n+\tos.Exit(0)\n \treturn\n }', []],
  ['a new event loop', 'a.py', '+def f(s):\n+    while True:\n+        serve(s)\n+    s.close()', []],
  ['a label', 'a.go', ' package a\n func f() {\n+\tpanic(1)\n done:\n \trun()\n }', []],
  ["the file's own exit", 'a.py', ' def exit():\n     pass\n def f():\n+    exit()\n     go()', []],
  ['a removed brace', 'a.js', ' function f(a) {\n   if (a) {\n     go();\n-  }\n   stop();\n }', ['syntax-error:-4']],
  ['a removed end', 'a.rb', ' def f(a)\n   if a\n     go\n-  end\n   stop\n end', ['syntax-error:-4']],
  ['a lost comma', 'a.js', ' const a = {\n+  b: 1\n   c: 2,\n };', ['syntax-error:2']],
  ['a line indented too far', 'a.py', ' def f():\n     a()\n+        b()\n     c()', ['syntax-error:3']],
  ['a line indented too little', 'a.py', ' def f():\n     a()\n+b()\n     c()', ['syntax-error:3']],
  ['a block without a body', 'a.py', ' def f():\n+    if a:\n     c()', ['syntax-error:2']],
  ['a broken new file', 'a.js', '+function f(a) {\n+  if (a) {\n+    go();\n+  stop();\n+}', ['syntax-error:2']],
  ['a fixture', 'test/fixtures/a.js', '+function f( {', []],
  ['a file that only sounds like a sample', 'badge.js', '+function f( {', ['syntax-error:1']],
  ['a template', 'a.py', '+{% if a %}\n+def f(\n+{% endif %}', []],
  ['a file that was broken before', 'a.js', ' function f(a) {\n+  go();\n   stop();', []],
])('%s', async (_name, path, marked, expected) => {
  expect(await places(path, marked.split('\n'))).toEqual(expected);
});

test('code is quoted exactly as it is', async () => {
  const plant = 'throw new Error(`no  way`);';
  const file = await markedFile('a.js', [' function f() {', `+  ${plant}`, '   go();', ' }']);
  const [claim] = breachesIn(file);
  expect(claim.explanation).toContain(`\`\` ${plant} \`\``);
});

describe('conflict markers', () => {
  const conflict = [`${'<'.repeat(7)} HEAD`, 'ours', '='.repeat(7), 'theirs', `${'>'.repeat(7)} topic`];
  const added = (lines) => lines.map((line) => `+${line}`);

  test.each([
    ['a.md', '````md\n```', '```\n````'],
    ['a.md', '~~~', '~~~'],
    ['a.md', '<pre>', '</pre>'],
    ['a.md', '{% highlight diff %}', '{% endhighlight %}'],
    ['a.adoc', 'Title\n-----\n\n[source,diff]\n----', '----'],
    ['a.adoc', '....', '....'],
    ['a.adoc', '[source]', ''],
    ['a.org', '#+BEGIN_SRC diff', '#+END_SRC'],
    ['a.html', '<pre class="a"><code>', '</code></pre>'],
    ['a.xml', '<screen><![CDATA[', ']]></screen>'],
    ['a.tex', '\\begin{lstlisting}[language=C]', '\\end{lstlisting}'],
    ['a.textile', 'bc.. a\n', '\np. Text'],
    ['a.mediawiki', '<syntaxhighlight lang="diff">', '</syntaxhighlight>'],
    ['a.texi', '@example', '@end example'],
    ['a.1', '.nf', '.fi'],
  ])('count in %s only outside %j', async (path, opening, closing) => {
    const listing = [...opening.split('\n'), ...conflict, ...closing.split('\n')];
    expect(await places(path, added([...listing, ...conflict]))).toEqual([`conflict-marker:${listing.length + 1}`]);
  });

  test.each(['a.rst', 'a.md'])('count in %s only where they are not indented', async (path) => {
    const listing = ['Example::', '', ...conflict.map((line) => `    ${line}`), ''];
    expect(await places(path, added([...listing, ...conflict]))).toEqual(['conflict-marker:9']);
  });

  test('count after a mention of a listing', async () => {
    expect(await places('a.md', added(['Use `<pre>` or', '```a```', ...conflict, '```', '</pre>', '```']))).toEqual([
      'conflict-marker:3',
    ]);
  });
});
