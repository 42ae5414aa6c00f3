- id: coroutine-not-awaited
  severity: major
  title: A coroutine is never awaited
  explanation: '`$CALLEE` is async, so calling it only makes a coroutine object. Its body does not run, and the object is always truthy.'
  advice: Await the call.
  match:
    - { call: '^\w+', when: { lead: &unused '^((el)?if |while )?$|\bnot $|^(el)?if [^:]* (and|or) $', trail: &alone '^(:|$| (and|or) )', file: '(^|\n)async def $CALLEE\(' }, unless: { file: '\n *def $CALLEE\(|@[^\n]*\nasync def $CALLEE\(' } }
    - { call: '^self\.\w+', when: { lead: *unused, trail: *alone, $CALLEE: '(?<NAME>\w+)$', file: 'async def $NAME\(self' }, unless: { file: '\n *def $NAME\(|@[^\n]*\n *async def $NAME\(|self\.$NAME =' } }
    - call: '^(?:self\.)?\w+'
      when: { lead: '^(?<VALUE>\w+) = (.* (and|or) )?$', trail: '^$', $CALLEE: '(?<NAME>\w+)$', file: 'async def $NAME\(', after: '$VALUE(\[|\.\w)|(if|not|in) $VALUE' }
      unless: { after: 'await [^\n]*$VALUE|(gather|task|future|wait\w*|run\w*)\([^\n]*$VALUE|async (for|with)', file: '\n *def $NAME\(|@[^\n]*\n *async def $NAME\(' }
    - { call: '^asyncio\.sleep', when: { lead: '^$', signature: 'async def' }, fix: 'await $TEXT' }
    - { call: '^[\w.]+\.\w+', when: { lead: '^$', trail: '^$', signature: 'async def', $CALLEE: '\.(commit|rollback|execute|flush|refresh)$', function: 'await $RECEIVER\.(execute|commit|get|flush|scalar)' }, fix: 'await $TEXT' }
  bad:
    - "async def save(o):\n  pass\nasync def f(o):\n  save(o)"
    - "async def can(u):\n  pass\nasync def f(u):\n  if u.on and can(u):\n    go()"
    - "class A:\n  async def load(self):\n    pass\n  async def f(self):\n    user = self.load()\n    return user.name"
  good: "async def save(o):\n  pass\nasync def f(o):\n  await save(o)\n  asyncio.create_task(save(o))"

- id: blocking-in-async
  severity: major
  title: A blocking call in a coroutine
  explanation: '`$CALLEE` blocks the event loop, so every other task stands still until it returns.'
  advice: Use the async counterpart, or `asyncio.to_thread`.
  match: { call: '^(?:time\.sleep|requests\.(?:get|post|put|patch|delete))', when: { signature: 'async def' }, unless: { lead: 'await' } }
  bad: "async def f():\n  time.sleep(1)"
  good: "def f():\n  time.sleep(1)"

- id: lock-taken-twice
  severity: critical
  title: A method takes a lock that its caller holds
  explanation: '`$CALLEE` takes `$LOCK`, which is already held here. A `Lock` is not re-entrant, so this deadlocks.'
  advice: Call a variant that does not lock, or use an `RLock`.
  match:
    call: '^self\.\w+'
    when:
      $CALLEE: '(?<NAME>\w+)$'
      before: '\n(?<PAD> *)with (?<LOCK>self\.\w+):(\n+\k<PAD> [^\n]*)+$'
      class:
        - '$LOCK(: [\w.]+)? = (threading\.)?Lock\(\)'
        - 'def $NAME\(self[^\n]*:\s*("""[^"]*"""\s*)?with (?<INNER>$LOCK):(?!(?:(?!\bdef ).)*\byield\b)'
    unless: { before: '$LOCK\.release\(' }
    orAt: [$LOCK, $INNER]
  bad: "class A:\n  def __init__(self):\n    self.mu = Lock()\n  def size(self):\n    with self.mu:\n      return self.n\n  def add(self):\n    with self.mu:\n      self.n = self.size() + 1"
  good:
    - "class A:\n  def __init__(self):\n    self.mu = RLock()\n  def size(self):\n    with self.mu:\n      return self.n\n  def add(self):\n    with self.mu:\n      self.n = self.size() + 1"
    - "class A:\n  def __init__(self):\n    self.mu = Lock()\n  def size(self):\n    with self.mu:\n      return self.n\n  def add(self):\n    with self.mu:\n      self.n += 1\n    return self.size()"

- id: lock-not-released
  match: { call: '(?<=\.)acquire', when: { lead: '^(await )?$' }, skips: '$RECEIVER\.release\(' }
  bad:
    - "def f():\n  lock.acquire()\n  if done:\n    return\n  lock.release()"
    - "def f():\n  for j in jobs:\n    lock.acquire()\n    if j.done:\n      continue\n    lock.release()"
  good: "def f():\n  lock.acquire()\n  try:\n    return 1\n  finally:\n    lock.release()"

- id: resource-skipped
  match:
    call: '^open|(?:psycopg2?|pymysql)\.connect|getconn|socket\.socket|smtplib\.SMTP'
    when: { lead: '^(?<HANDLE>\w+) = $', trail: '^$' }
    skips: '$HANDLE\.(close|quit)\(|putconn\($HANDLE'
  bad: "def f(p):\n  h = open(p)\n  a = h.read()\n  if not a:\n    return None\n  h.close()"
  good: "def f(p):\n  h = open(p)\n  a = h.read()\n  h.close()\n  if not a:\n    return None"

- id: resource-never-closed
  severity: minor
  advice: Open it in a `with` statement, or close it in `finally`.
  match:
    call: '^open|(?:psycopg2?|pymysql)\.connect'
    when: { lead: '^(?<HANDLE>\w+) = $', trail: '^$', signature: 'def ' }
    unless: { after: '$HANDLE\.close|(return|yield|with|=) ?$HANDLE(?!\.)|(?<!load|reader|writer|Reader|Writer)[(,] ?$HANDLE[,)]', function: 'global|nonlocal' }
  bad: "def f(p):\n  h = open(p, 'w')\n  h.write('a')"
  good: "def f(p):\n  h = open(p)\n  return h"

- id: swallowed-error
  match:
    kind: try_statement
    when: { text: '\n\s*(?<AT>except)( (Base)?Exception( as \w+)?)?:\s*(pass|continue)\s*$', $body: '(?i)(?<NAME><<lasting-call>>)' }
    unless: { commented: 'except.*#' }
    at: $AT
  bad: "try:\n  order.save()\nexcept Exception:\n  pass"
  good: "try:\n  order.save()\nexcept Duplicate:\n  pass"

- id: handler-shadowed
  severity: major
  title: An `except` clause can never run
  explanation: The clause before it already catches every `Exception`, so `$NAME` never gets here.
  advice: Put the specific clause first.
  match: { kind: try_statement, when: { text: '\n(?<INDENT> *)except Exception\b[^\n]*:\n(\k<INDENT> [^\n]*\n|\n)+\k<INDENT>except (?<NAME>(?![\w.]*Cancelled)[\w.]+Error)' }, at: $NAME }
  bad: "try:\n  go()\nexcept Exception:\n  a()\nexcept KeyError:\n  b()"
  good: "try:\n  go()\nexcept KeyError:\n  a()\nexcept Exception:\n  b()"

- id: except-with-or
  severity: major
  title: Only the first exception is caught
  explanation: '`$NAME` evaluates to its first class alone, so the others are not caught.'
  advice: List the classes in a tuple.
  match: { kind: except_clause, when: { text: '^except \(?(?<NAME>[\w.]+ (or|and) [\w.]+)' } }
  bad: "try:\n  go()\nexcept KeyError or ValueError:\n  a()"
  good: "try:\n  go()\nexcept (KeyError, ValueError):\n  a()"

- id: return-in-finally
  match: { kind: return_statement, when: { ancestors: '^block finally_clause' } }
  bad: "def f():\n  try:\n    go()\n  finally:\n    return 1"
  good: "def f():\n  try:\n    return go()\n  finally:\n    close()"

- id: error-not-thrown
  title: An exception is created but not raised
  advice: Raise it.
  match: { call: '^(?:[A-Z]\w*(?:Error|Exception)|PermissionDenied|Http404)', when: { lead: '^$', trail: '^$' }, fix: 'raise $TEXT' }
  bad: "if not user:\n  ValueError('No user')"
  good: "if not user:\n  raise ValueError('No user')"

- id: response-not-returned
  severity: major
  title: A response is built but not returned
  explanation: '`$CALLEE` only builds a response. It is dropped here, and the view goes on.'
  advice: Return it.
  match: { call: '^(?:redirect|jsonify|JsonResponse|HttpResponse\w*|JSONResponse|Response)', when: { lead: '^$', trail: '^(, \d+)?$', ancestors: 'if_statement', file: 'flask|django|fastapi|rest_framework' }, fix: 'return $TEXT' }
  bad: "import flask\ndef f():\n  if not user:\n    redirect('/login')\n  return page()"
  good: "import flask\ndef f():\n  if not user:\n    return redirect('/login')"

- id: constant-condition
  match:
    - { kind: boolean_operator, when: { text: '^(?<NAME><<name>>) == (<<string>>) or ["'']\w+["'']$', lead: '\b(el)?if $' } }
    - { kind: boolean_operator, when: { text: '^(?<NAME><<name>>) != (<<string>>|\d+|\w+\.[A-Z_]+) or \k<NAME> != (<<string>>|\d+|\w+\.[A-Z_]+)$' } }
    - { kind: boolean_operator, when: { text: '^(?<NAME><<name>>) == (<<string>>|\d+) and \k<NAME> == (<<string>>|\d+)$' } }
    - { kind: comparison_operator, when: { text: '^len\((?<NAME><<name>>)\) (< 0|>= 0)$' } }
  bad: "if role == 'admin' or 'owner':\n  go()"
  good: "if role == 'admin' or role == 'owner':\n  go()"

- id: same-operands
  match: { kind: [comparison_operator, boolean_operator, binary_operator], when: { text: '^(?<left>[a-z_][\w.\[\]"'']*) (==|<=?|>=?|and|or|-) \k<left>$' }, unless: { text: '^(\w+) == \1$' } }
  bad: 'same = a.id == a.id'
  good: 'same = a.id == b.id'

- id: self-assignment
  match: { kind: assignment, when: { text: '^((?:self\.)?\w+) = \1$', signature: '__init__' } }
  bad: "def __init__(self, name):\n  name = name"
  good: "def __init__(self, name):\n  self.name = name"

- id: repeated-condition
  match: { kind: if_statement, when: { $alternative: '^(?<AT>elif) $condition:' }, unless: { $condition: '\(' }, at: $AT }
  bad: "if a > 1:\n  f()\nelif a > 1:\n  g()"
  good: "if a > 1:\n  f()\nelif a > 10:\n  g()"

- id: null-dereference
  match: { kind: boolean_operator, when: { text: '^(?<NAME><<name>>) is (None and|not None or) (not )?\k<NAME>[.\[]' } }
  bad: 'ok = user is None and user.active'
  good: 'ok = user is None or user.active'

- id: comparison-as-statement
  severity: major
  title: A comparison in place of an assignment
  explanation: '`$TEXT` compares and drops the result, so nothing is set.'
  advice: Use `=`.
  match: { kind: comparison_operator, when: { text: '^[\w.\[\]"'']+ == ', ancestors: '^expression_statement' }, fix: { find: '==', put: '=' } }
  bad: "order.status == 'paid'"
  good: "order.status = 'paid'"

- id: assert-on-tuple
  severity: major
  title: The assertion can never fail
  explanation: The parentheses make a tuple of the condition and its message, and a tuple that is not empty is always true.
  advice: Remove the parentheses.
  inTests: true
  match: { pattern: 'assert ($CONDITION, $MESSAGE)' }
  bad: "assert (n > 0, 'empty')"
  good: "assert n > 0, 'empty'"

- id: fails-open
  match: { kind: return_statement, when: { text: '^return [tT]rue', ancestors: '^\w*block (catch|except)_clause', signature: '(?i)(?<NAME>\b<<gatekeeper>>)\(', before: 'except( Exception( as \w+)?)?:' } }
  bad: "def is_allowed(u):\n  try:\n    return check(u)\n  except Exception:\n    return True"
  good: "def is_allowed(u):\n  try:\n    return check(u)\n  except Exception:\n    return False"

- id: first-page-skipped
  match:
    - kind: binary_operator
      when: { text: '<<page-offset>>', lead: &offset '(?i)(offset|skip|start\w*) ?(:?=|:|\() ?$', before: '<<first-page-is-one>>' }
      unless: { before: '<<page-lowered>>' }
    - kind: binary_operator
      when: { text: '<<page-offset>>', lead: *offset, file: '<<page-field-from-one>>' }
      unless: { file: ['<<page-lowered>>', '<<page-field-from-zero>>'] }
  bad:
    - "def f(page=1):\n  offset = page * per_page"
    - "class Q(BaseModel):\n  page: int = Field(ge=1)\ndef f(q):\n  start = q.page * q.size"
  good:
    - "def f(page=1):\n  offset = (page - 1) * per_page"
    - "class Q(BaseModel):\n  page: int = Field(ge=0)\ndef f(q):\n  start = q.page * q.size"

- id: loop-runs-once
  match:
    - { kind: return_statement, when: { ancestors: '^block for_statement', previous: '\+= |\.append\(|^if [^\n]*:\s*return' }, unless: { before: '\b(continue|break)\b' } }
    - { kind: for_statement, when: { $body: '^if [^\n]*:\s*return[^\n]*\s*else:\s*(?<AT>return)[^\n]*$' }, at: $AT }
  bad: "def f(rows):\n  for r in rows:\n    total += r.n\n    return total"
  good: "def f(rows):\n  for r in rows:\n    if not r.ok:\n      continue\n    return r"
