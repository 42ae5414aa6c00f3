- id: mutable-default
  severity: major
  title: A default value is shared between calls
  explanation: The default of `$name` is made once, and this function changes or keeps it, so what one call adds is still there in the next.
  advice: Default to `None`, and make a new value inside the function.
  match:
    kind: [default_parameter, typed_default_parameter]
    when: { $value: '^(\[\]|\{\}|(set|list|dict)\(\))$', after: '(?<!\.)$name(\.(append|extend|add|update|insert|setdefault)\(|\[[^\]\n]+\] [-+]?= | \+= )|self\.\w+ = $name\n' }
    unless: { after: '\n\s*$name = ', $name: 'cache|memo' }
  bad: "def f(a, seen=[]):\n  seen.append(a)"
  good: "def f(a, extra=[]):\n  return a + extra"

- id: default-computed-once
  severity: major
  title: The default is computed once, at import
  explanation: '`$value` runs when the module loads, not at each use, so every later use gets that same old value.'
  advice: Compute it on each call, or pass the function itself.
  match:
    - { kind: [default_parameter, typed_default_parameter], when: { $value: &fresh '^([\w.]*\.(now|utcnow|today)|time\.time|(uuid\.)?uuid4)\([\w.]*\)$' } }
    - { kind: keyword_argument, when: { text: '^(default|onupdate)=', $value: *fresh, lead: '(Column|Field|column|field)\(' }, unless: { $value: '^(sa\.|db\.)?func\.', signature: '.' } }
  bad: ["def f(at=datetime.now()):\n  pass", 'created = Column(DateTime, default=datetime.utcnow())']
  good: 'created = Column(DateTime, default=func.now())'

- id: shared-class-state
  severity: major
  title: All instances share one collection
  explanation: '`$left` is made once for the class, and methods add to it through `self`, so every instance sees what the others added.'
  advice: Create it in `__init__`.
  match:
    kind: assignment
    when: { text: '^[a-z]\w*(: [^=]+)? = (\[\]|\{\}|set\(\))$', ancestors: '^expression_statement block class_definition', class: ['self\.$left(\.(append|add|extend)\(|\[[^\]\n]+\] = )', '^class \w+:'] }
    unless: { class: 'self\.$left(:[^=\n]+)? = |cls\.$left|ClassVar', $left: 'cache|registry|instances' }
  bad: "class Cart:\n  items = []\n  def add(self, a):\n    self.items.append(a)"
  good: "class Cart:\n  def __init__(self):\n    self.items = []"

- id: mutation-while-iterating
  match:
    - { call: '(?<=\.)(?:remove|pop|discard)', when: { $RECEIVER: '(?<LIST>.+)', loops: &over 'for [\w, ()]+ in (enumerate\()?$LIST(\.(items|keys|values)\(\))?\)?:' }, unless: &leaves { onward: '\b(break|return|raise)\b' } }
    - { kind: delete_statement, when: { text: '^del (?<LIST><<name>>)\[[^\[\]]*\]$', loops: *over }, unless: *leaves }
  bad: ["for k, v in d.items():\n  if v:\n    del d[k]", "for r in rows:\n  if r.old:\n    rows.remove(r)"]
  good: ["for k in list(d):\n  del d[k]", "for r in rows:\n  if r.old:\n    rows.remove(r)\n    break"]

- id: index-past-end
  match:
    - { kind: for_statement, when: { $right: '^range\(((0|1), )?len\((?<LIST><<name>>)\) ?\+ ?1\)$', $left: '(?<INDEX>.+)', $body: '$LIST\[$INDEX\]' }, unless: &bounded { $body: 'len\(|IndexError' } }
    - { kind: for_statement, when: { $right: '^range\(len\((?<LIST><<name>>)\)\)$', $body: '$LIST\[(?<INDEX>$left ?\+ ?1)\]' }, unless: { $body: 'len\(|IndexError|if [^\n]*$left [<!=+]' } }
    - { kind: while_statement, when: { $condition: '^(?<INDEX>\w+) <= len\((?<LIST><<name>>)\)$', $body: '$LIST\[$INDEX\]' }, unless: *bounded }
  bad: "for i in range(len(rows) + 1):\n  go(rows[i])"
  good: "for i in range(1, len(rows) + 1):\n  go(rows[i - 1])"

- id: length-as-index
  match: { kind: subscript, when: { text: '^(?<LIST><<name>>)\[len\(\k<LIST>\)\]$' }, unless: { trail: '^ = ' }, fix: '$LIST[-1]' }
  bad: 'last = rows[len(rows)]'
  good: 'last = rows[len(rows) - 1]'

- id: exhausted-iterator
  severity: major
  title: An iterator is read twice
  explanation: '`$left` can be read only once, and an earlier statement has already used it up, so here it is empty.'
  advice: Make it a list.
  match:
    - kind: assignment
      when:
        text: '^\w+ = (\((?=[^\[])<<inner>> for <<inner>>\)|(map|filter|zip|csv\.(Dict)?[rR]eader)\(<<inner>>\))$'
        rest: &twice '(?<=\n)(?<PAD> *)(?=\S)(?!if|el)[^\n]*(\b(list|sum|sorted|set|max|min|tuple|join)\($left[,)]| in $left[:\])])(?:(?!\n\s*(el|return|except)).)*?\n\k<PAD>(?=\S)[^\n]*(?<AT>\b(list|sum|sorted|set|max|min|tuple|join)\($left[,)]| in $left[:\])])'
      unless: &renewed { rest: '$left = |\bbreak\b' }
      at: $AT
    - kind: assignment
      when:
        text: '^\w+ = (self\.)?(?<NAME>\w+)\(<<inner>>\)$'
        rest: *twice
        file: '(?:^|\n)(?<!@[^\n]*\n)(?<DEPTH> *)def $NAME\([^\n]*(?:\n+\k<DEPTH> (?! *def )[^\n]*)*?\n+\k<DEPTH> +yield\b'
      unless: *renewed
      at: $AT
  bad:
    - "def f(rows):\n  paid = (r.n for r in rows)\n  total = sum(paid)\n  return total, max(paid)"
    - "def evens(n):\n  for i in range(n):\n    yield 2 * i\ndef f():\n  xs = evens(9)\n  low = min(xs)\n  return low, max(xs)"
  good:
    - "def f(rows):\n  paid = [r.n for r in rows]\n  total = sum(paid)\n  return total, max(paid)"
    - "def evens(n):\n  return [2 * i for i in range(n)]\ndef odds():\n  yield 1\ndef f():\n  xs = evens(9)\n  low = min(xs)\n  return low, max(xs)"

- id: late-binding-closure
  severity: major
  title: Every lambda sees the last value of the loop variable
  explanation: The lambda reads `$NAME` when it is called, and by then the loop has moved on.
  advice: Bind it with a default, as in `lambda $NAME=$NAME`, or use `functools.partial`.
  match:
    - { kind: lambda, when: { lead: '(\.(append|submit|connect|add_\w+|call_\w+|on_commit)\(|\] = |(target|command|callback)=)$', loops: '^for (\w+, )?(?<NAME>\w+)[ ,]', $body: '(?<!\.)$NAME' }, unless: { $parameters: '$NAME' } }
    - { kind: lambda, when: { lead: '[\[:] ?$', trail: '^ for (?<NAME>\w+) in', $body: '$NAME' }, unless: { $parameters: '$NAME' } }
  bad: "for job in jobs:\n  hooks.append(lambda: run(job))"
  good: "for job in jobs:\n  hooks.append(lambda job=job: run(job))"

- id: identity-with-literal
  severity: major
  title: '`is` compares identity, not value'
  explanation: '`$TEXT` asks whether both are the same object, which equal strings and numbers often are not.'
  advice: Use `==` or `!=`.
  match: { kind: comparison_operator, when: { text: '^[\w.\[\]()]+ is (not )?(<<string>>|\d+|\[\]|\{\})$' } }
  bad: "ok = status is 'paid'"
  good: 'ok = status is None'

- id: in-place-result
  severity: major
  title: The result of an in-place method is used
  explanation: '`$CALLEE` changes the list in place and returns `None`.'
  advice: Call it as a statement of its own, or use `sorted` or `reversed`.
  match:
    - { call: '^[\w.]+\.sort', when: { lead: '^(\w+ =|return|for .* in) $', $ARGS: '^\((key=|reverse=|\))' }, unless: { file: 'numpy|torch|polars|spark' } }
    - { call: '^\w+\.(?:append|extend|reverse)', when: { lead: '^\w+ = $', before: '$RECEIVER = (\[|list\()' } }
    - { call: '^random\.shuffle', when: { lead: '^(\w+ =|return) $' } }
  bad: 'top = rows.sort(key=score)'
  good: 'rows.sort(key=score)'

- id: discarded-result
  match:
    - { call: '(?<=\.)(?:[lr]?strip|lower|upper)|^sorted', when: { lead: '^$', trail: '^$' }, unless: { handlers: '.' } }
    - { call: '^\w+\.replace', when: { lead: '^$', trail: '^$', $ARGS: '^\((["''].*, |tzinfo=|hour=|day=)' }, unless: { $ARGS: 'inplace', $RECEIVER: '^os$', handlers: '.' } }
    - { call: '^(?:qs|query|queryset|stmt)\.(?:filter|filter_by|exclude|order_by|where|limit)', when: { lead: '^$', trail: '^$' } }
  bad: ['email.strip()', 'query.filter(User.active)']
  good: 'email = email.strip()'

- id: strip-as-suffix
  severity: major
  title: '`strip` removes characters, not a word'
  explanation: '`$CALLEE` removes any of the characters in `$ARG1`, again and again, so it also eats into the text next to them.'
  advice: Use `removeprefix` or `removesuffix`.
  match: { call: '(?<=\.)[lr]?strip', when: { $ARG1: '^["''](\.[a-z]{2,4}|https?://|www\.|[A-Za-z]{3,8}[ _:/-])["'']$' } }
  bad: 'token = header.lstrip("Bearer ")'
  good: 'name = text.strip(" .,")'

- id: shared-rows
  severity: major
  title: Every row is the same object
  explanation: '`$TEXT` repeats one object, so a change to one row shows in all.'
  advice: Build the rows with a comprehension.
  match:
    - { kind: binary_operator, when: { text: '^\[(\[\]|\{\}|\[[^\]]+\] \* [\w.()]+)\] \* ', lead: '(?<NAME>[\w.]+) = $', after: '$NAME\[[^\]]+\](\.append|\[[^\]]+\] \+?= )' } }
    - { call: 'dict\.fromkeys', when: { $ARG2: '^(\[\]|\{\}|set\(\))$' } }
  bad: "grid = [[0] * w] * h\ngrid[0][1] = 1"
  good: 'row = [0] * w'

- id: missing-f-prefix
  severity: minor
  title: The string lacks its `f`
  explanation: '`$HOLE` stays as it is, and the value of `$NAME` is not put in.'
  advice: Make it an f-string.
  match:
    kind: string
    when: { text: '^["''](?!""|'''')[^\n]*?(?<![{$])(?<HOLE>\{(?<NAME>[a-z_]\w*)(\.\w+)*\})(?!\})', lead: '^(raise \w+\(|return |print\(|\w+\.(info|error|warning)\(|(url|key|message|path) = )$', trail: '^\)?$', before: '\n\s*$NAME = |def [^\n]*[(,] ?$NAME' }
    unless: { function: '\.format|\.replace' }
    fix: 'f$TEXT'
  bad: "def f(name):\n  raise KeyError('No {name}')"
  good: "def f(name):\n  raise KeyError('No {name}'.format(name=name))"

- id: one-element-tuple
  severity: major
  title: Parentheses without a comma make no tuple
  explanation: '`$NAME` is the value itself, not a tuple that holds it, so a string is taken character by character.'
  advice: Add a comma after the value.
  match:
    - { call: '(?<=\.)execute', when: { $ARG1: '\?', $ARG2: '^(?<NAME>\(<<name>>\))$' } }
    - { kind: comparison_operator, when: { text: ' in (?<NAME>\((<<string>>)\))$' } }
  bad: ['cur.execute("SELECT 1 FROM t WHERE a = ?", (name))', 'ok = role in ("admin")']
  good: 'cur.execute("SELECT 1 FROM t WHERE a = ?", (name,))'

- id: method-not-called
  severity: major
  title: A method is named but not called
  explanation: '`$TEXT` has no parentheses, so it does not run. As a condition, the method itself is always true.'
  advice: Call it.
  match:
    - { kind: expression_statement, when: { text: '^<<name>>\.(close|commit|save|rollback|release|flush|raise_for_status)$' }, unless: { handlers: '.' }, fix: '$TEXT()' }
    - { kind: if_statement, when: { $condition: '^(not )?(?<TEXT>\w*(form|serializer)\.is_valid|<<name>>\.(isdigit|isalnum|is_file|is_dir))$' } }
  bad: ['conn.commit', "if form.is_valid:\n  go()"]
  good: 'conn.commit()'

- id: python-and-in-query
  severity: major
  title: '`and`, `or` and `is` do not build SQL'
  explanation: Python evaluates `$ARG1` itself, so the database gets only part of the condition, or a constant.
  advice: Use `&`, `|` and `.is_(None)`.
  match: { call: '(?<=\.)(?:filter|where)', when: { $ARG1: '^[A-Z]\w+\.\w+ (is (not )?None$|[=!<>]=? [\w."'']+ (and|or) [A-Z]\w+\.)' } }
  bad: 'q = session.query(User).filter(User.id == a and User.active == True)'
  good: 'q = session.query(User).filter(User.id == a, User.active == True)'

- id: seconds-component
  severity: major
  title: '`.seconds` leaves out the days'
  explanation: '`$NAME` is only the part of the difference below one day, so it starts again from 0 every 24 hours.'
  advice: Use `.total_seconds()`.
  match:
    - { kind: attribute, when: { text: '^(?<NAME>(?<SPAN>\w+)\.seconds)$', before: '$SPAN = [^\n]+ - |$SPAN: (datetime\.)?timedelta' }, unless: { function: '\.days' }, fix: '$SPAN.total_seconds()' }
    - { kind: [comparison_operator, assignment, return_statement], when: { text: '(?<NAME>\(<<name>>(\([\w.]*\))? - <<name>>(\([\w.]*\))?\)\.seconds)\b' }, unless: { function: '\.days' }, fix: { find: '\)\.seconds', put: ').total_seconds()' } }
  bad: ['old = (now - created).seconds > 3600', "age = now() - created\nold = age.seconds > 3600"]
  good: 'old = (now - created).total_seconds() > 3600'
