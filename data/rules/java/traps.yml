- id: reference-comparison
  severity: major
  title: Objects are compared by reference
  explanation: '`$TEXT` asks whether both are the same object. Equal strings, and equal boxed numbers above 127, usually are not.'
  advice: Use `equals` or `Objects.equals`.
  match:
    - { kind: binary_expression, when: { $operator: '^[!=]=$', $right: '^"' } }
    - { kind: binary_expression, when: { $operator: '^[!=]=$', $left: '^"' } }
    - { kind: binary_expression, when: { text: '^\w+ [!=]= [a-z]\w*$', before: ['\b(String|Long|Integer) $left', '\b(String|Long|Integer) $right'] }, unless: { statement: 'equals' } }
    - { kind: binary_expression, when: { text: '^[\w.()]+ [!=]= [\w.()]+$', before: '\bString ($left|$right)\s*[=,)]' }, unless: { text: '\bnull\b|\b[A-Z_]{3,}\b', statement: 'equals' } }
  bad: ['class A { boolean f() { return role == "admin"; } }', 'class A { boolean f(Long a, Long b) { return a == b; } }']
  good: 'class A { boolean f(String a, long b) { return a == null || b == 1; } }'

- id: array-equals
  severity: major
  title: An array is treated as a value
  explanation: '`$CALLEE` on an array works on its identity, not its contents.'
  advice: Use `Arrays.equals`, `Arrays.hashCode` or `Arrays.toString`.
  match: { call: '^\w+\.(?:equals|hashCode|toString)', when: { before: '\w\[\] $RECEIVER' } }
  bad: 'class A { boolean f(byte[] a, byte[] b) { return a.equals(b); } }'
  good: 'class A { boolean f(byte[] a, byte[] b) { return Arrays.equals(a, b); } }'

- id: equals-without-hash-code
  severity: major
  title: '`equals` without `hashCode`'
  explanation: Equal objects of this class get different hash codes, so hash sets and maps do not find them.
  advice: Override `hashCode` with the same fields.
  match: { kind: method_declaration, when: { text: '^[^{]*boolean equals\((final )?Object ' }, unless: { class: 'hashCode|^[^{]*\b(extends|abstract)\b' }, at: $name }
  bad: 'class A { public boolean equals(Object o) { return true; } }'
  good: 'class A { public boolean equals(Object o) { return true; } public int hashCode() { return 1; } }'

- id: decimal-from-double
  severity: major
  title: The decimal is not exact
  explanation: '`$TEXT` keeps the binary rounding error of the `double`, so 0.1 becomes 0.1000000000000000055….'
  advice: Pass a string, or use `BigDecimal.valueOf`.
  match: { call: '^new BigDecimal', when: { $ARGS: '^\(\d+\.(?!(0+|50?|25|75)\))\d+\)$' }, fix: 'new BigDecimal("$ARG1")' }
  bad: 'BigDecimal rate = new BigDecimal(0.19);'
  good: 'BigDecimal rate = new BigDecimal("0.19");'

- id: decimal-equals
  severity: major
  title: '`BigDecimal.equals` compares the scale too'
  explanation: '`$TEXT` is false for 0.00 against 0, as their scales differ.'
  advice: Use `compareTo(…) == 0`.
  match: { call: 'equals', when: { text: 'equals\(BigDecimal\.(ZERO|ONE)\)$|^BigDecimal\.(ZERO|ONE)\.equals' } }
  bad: 'boolean free = total.equals(BigDecimal.ZERO);'
  good: 'boolean free = total.signum() == 0;'

- id: discarded-result
  match:
    - { call: '(?<=\.)(?:toLowerCase|toUpperCase|substring|(?:plus|minus)(?:Days|Hours|Minutes|Seconds|Months|Years|Weeks))', when: { ancestors: &statement '^expression_statement block' } }
    - { call: '^\w+\.(?:add|subtract|multiply|divide|setScale|negate|plus|minus|trim|strip|replace\w*|concat)', when: { ancestors: *statement, before: '\b(String|BigDecimal|BigInteger|Instant|LocalDate\w*|Duration) $RECEIVER' } }
  bad: 'class A { void f() { BigDecimal total = ZERO; total.add(price); } }'
  good: 'class A { void f() { List<B> total = list(); total.add(price); } }'

- id: mutation-while-iterating
  explanation: '`$TEXT` changes `$LIST` inside the loop over it, and the loop goes on, so it throws `ConcurrentModificationException` or skips elements.'
  advice: Use `removeIf` or an `Iterator`.
  match:
    - { call: '(?<=\.)(?:remove|add|clear)', when: { $RECEIVER: '(?<LIST>.+)', loops: ': $LIST(\.(keySet|entrySet|values)\(\))?\)|= $LIST(\.\w+\(\))?\.iterator\(\)' }, unless: { onward: '\b(break|return|throw)\b', file: 'Concurrent(Hash|Linked|Skip|Map)|CopyOnWrite' } }
    - { call: '(?<=\.)remove', when: { $RECEIVER: '(?<LIST>.+)', loops: '^for [^\n]*< $LIST\.size\(\); $ARG1\+\+' }, unless: { onward: '\b(break|return)\b|--' } }
  bad:
    - 'class A { void f() { for (B b : rows) { if (b.old) rows.remove(b); } } }'
    - 'class A { void f() { for (var all = rows.iterator(); all.hasNext(); ) rows.remove(all.next()); } }'
  good: 'class A { void f() { for (B b : rows) { if (b.old) { rows.remove(b); break; } } } }'

- id: index-past-end
  match:
    kind: for_statement
    when: { $condition: '^(?<INDEX>\w+) <= (?<LIST>[\w.]+)\.(length|size\(\)|length\(\))$', $body: '$LIST(\[$INDEX\]|\.(get|charAt)\($INDEX\))' }
    unless: { $body: '$INDEX (<|[!=]=|>=) [\w.]*(length|size)' }
    fix: { find: '<=', put: '<' }
  bad: 'class A { void f() { for (int i = 0; i <= a.size(); i++) use(a.get(i)); } }'
  good: 'class A { void f() { for (int i = 1; i <= a.size(); i++) use(a.get(i - 1)); } }'

- id: length-as-index
  match:
    - { kind: array_access, when: { text: '^([\w.]+)\[\1\.length\]$' } }
    - { call: 'get|charAt', when: { text: '^([\w.]+)\.\w+\(\1\.(size|length)\(\)\)$' } }
  bad: 'B last = rows.get(rows.size());'
  good: 'B last = rows.get(rows.size() - 1);'

- id: wrong-loop-variable
  match: { kind: for_statement, when: { $condition: '^(?<INDEX>\w+) <', $init: '^int $INDEX = \w+;$', $update: '^\w+\+\+$' }, unless: { text: '$INDEX\s*(\+\+|\+=)|\+\+$INDEX', $body: '$INDEX = ' } }
  bad: 'class A { void f() { for (int j = 0; j < n; i++) go(j); } }'
  good: 'class A { void f() { for (int j = 0; j < n; j++) go(j); } }'

- id: stream-reused
  severity: major
  title: A stream is used twice
  explanation: '`$NAME` has already been used by an earlier statement, so this throws `IllegalStateException`.'
  advice: Collect it into a list, or make a new stream.
  match:
    kind: local_variable_declaration
    when: { text: '^(Int|Long)?Stream(<[^=]*>)? (?<NAME>\w+) =', rest: '$NAME\.(?!close)\w+\([^;]*;.*?(?<AT>$NAME)\.(?!close)' }
    unless: { rest: '$NAME = |\b(else|case)\b|return [^;]*$NAME.*$NAME' }
    at: $AT
  bad: 'class A { void f() { Stream<B> s = a.stream(); long n = s.count(); s.forEach(c); } }'
  good: 'class A { void f() { Stream<B> s = a.stream(); s = s.filter(p); s.forEach(c); } }'

- id: immutable-collection-changed
  severity: major
  title: A fixed collection is changed
  explanation: '`$RECEIVER` was made by `$MAKER`, so `$CALLEE` throws `UnsupportedOperationException`.'
  advice: Copy it into a new collection first.
  match:
    call: '^\w+\.(?:add|addAll|remove|removeIf|put|clear)'
    when: { before: '$RECEIVER = (?<MAKER>(List|Set|Map)\.of|Arrays\.asList|Collections\.(empty|singleton|unmodifiable)\w*)\(<<inner>>\);(?:(?!$RECEIVER = ).)*$' }
  bad: 'class A { void f() { List<B> a = Arrays.asList(b); a.add(c); } }'
  good: 'class A { void f() { List<B> a = new ArrayList<>(List.of(b)); a.add(c); } }'

- id: optional-unchecked
  severity: major
  title: An `Optional` is not really checked
  explanation: '`$TEXT` does not handle the empty case: an `Optional` is never null, and `get()` throws when it is empty.'
  advice: Use `orElseThrow` with a fitting exception, or `isPresent`.
  match:
    - { call: 'find(?:By\w+|First|Any)\((?:[^()]|\([^()]*\))*\)\.get', when: { $ARGS: '^\(\)$', $RECEIVER: '\((\w*|request\.\w+\(\))\)$' }, unless: { function: 'isPresent|isEmpty|exists|NoSuchElement|size\(\)', before: '\.(save|create|insert)\w*\(' } }
    - { kind: binary_expression, when: { text: '^\w+ [!=]= null$', before: 'Optional<[^=;(]*> $left = (?!null)' }, unless: { function: 'isPresent|isEmpty' } }
  bad: 'class A { B f() { return repo.findById(id).get(); } }'
  good: ['class A { B f() { return repo.findById(id).orElseThrow(); } }', 'class A { B f() { repo.save(b); return repo.findById(id).get(); } }']

- id: integer-division
  match:
    - kind: binary_expression
      when: { text: &quotient '^(?<NAME>(?<A>\w+(\.size\(\)|\.length)?) / (?<B>\w+(\.size\(\)|\.length)?))$', lead: '^(final )?(double|float) \w+ = \(?$|(Math\.(ceil|round)|\((double|float)\) ?)\($', class: &whole ['\b(int|long|Integer|Long) $A\s*[=;,):]|(?=\w+\.(size|length))$A', '\b(int|long|Integer|Long) $B\s*[=;,):]|(?=\d|\w+\.(size|length))$B'] }
      unless: &fractional { class: '\b([dD]ouble|[fF]loat) ($A|$B)\s*[=;,):]', $B: '^\d+[dfDF]$' }
    - { kind: binary_expression, when: { text: *quotient, trail: '^\)? \* 100(\.0)?[dfL]?\b', class: *whole }, unless: { class: '\b([dD]ouble|[fF]loat) ($A|$B)\s*[=;,):]', $B: '^\d' } }
    - { kind: binary_expression, when: { text: *quotient, lead: '^return $', signature: '\b(double|float) \w+\(', class: *whole }, unless: *fractional }
  bad:
    - 'class A { void f(int sum, int n) { double mean = sum / n; } }'
    - 'class A { int f(int used, int quota) { return (used / quota) * 100; } }'
    - 'class A { int f(int size) { return (int) Math.ceil(rows.size() / size); } }'
    - 'class A { double f(long sum) { return sum / rows.length; } }'
  good:
    - 'class A { void f(int sum, double n) { double mean = sum / n; } }'
    - 'class A { int f(int used, int quota) { return 100 * used / quota + used / 100 * 100; } }'

- id: int-overflow
  severity: major
  title: The product overflows before it becomes a `long`
  explanation: '`$NAME` is computed as an `int`, and passes its largest value before it is widened.'
  advice: Make the first factor a `long`.
  match: { kind: [local_variable_declaration, field_declaration], when: { text: '\blong \w+ = (?<NAME>(2[5-9]|[3-9]\d|\d{3,}) \* 24 \* (60 \* 60|3600) \* 1000|1000 \* 60 \* 60 \* 24 \* (2[5-9]|[3-9]\d|\d{3,})|([2-9]|\d{2,})( \* 1024){3});' } }
  bad: 'class A { long ttl = 30 * 24 * 60 * 60 * 1000; }'
  good: 'class A { long ttl = 30L * 24 * 60 * 60 * 1000; }'

- id: wrong-date-pattern
  severity: major
  title: The date pattern uses the wrong letter
  explanation: 'In `$ARG1` a letter has the wrong case: `Y` is the week-based year, `D` the day of the year, `m` the minute and `M` the month.'
  advice: Use `yyyy-MM-dd HH:mm`.
  match: { call: 'new SimpleDateFormat|ofPattern', when: { $ARG1: 'YYYY.?MM|MM.?(dd.)?YYYY|yyyy.?mm.?dd|dd.mm.yyyy|MM.?DD|HH:MM' } }
  bad: 'Object f = DateTimeFormatter.ofPattern("YYYY-MM-dd");'
  good: 'Object f = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm");'

- id: regex-for-literal
  severity: major
  title: The separator is read as a regular expression
  explanation: '`$CALLEE` takes a pattern, in which `$ARG1` does not stand for that character.'
  advice: Escape it, or use `Pattern.quote`.
  match: { call: '(?<=\.)(?:split|replaceAll)', when: { $ARG1: '^"[.|*+?$]"$' }, unless: { $ARG2: '^"[*xX]"$' } }
  bad: 'String[] parts = name.split(".");'
  good: 'String[] parts = name.split("\\.");'

- id: proxy-bypassed
  severity: major
  title: The annotation has no effect on a private method
  explanation: Spring applies `$NAME` through a proxy, which never sees calls of a private method.
  advice: Make the method public, and call it from another bean.
  match: { kind: method_declaration, when: { text: '^[^{]*(?<NAME>@(Transactional|Async|Cacheable|PreAuthorize))\b[^{]*\bprivate ' }, at: $NAME }
  bad: 'class A { @Transactional private void f() {} }'
  good: 'class A { @Transactional public void f() {} }'

- id: switch-fallthrough
  severity: major
  title: A case runs on into the next
  explanation: This case sets `$NAME` and has no `break`, so the next case runs too and overwrites it.
  advice: End the case with `break`.
  match: { kind: switch_block, when: { text: 'case [^:\n]+:\s*(?<AT>(?<NAME>[\w.]+) = )[^;\n]+;\s*(case [^:\n]+|default):\s*\k<NAME> = (?![^;\n]*\k<NAME>)' }, at: $AT }
  bad: 'class A { void f() { switch (t) { case A: r = 1; case B: r = 2; } } }'
  good: 'class A { void f() { switch (t) { case A: r = 1; break; case B: r = 2; } } }'

- id: null-dereference
  match: { kind: binary_expression, when: { text: '^(?<NAME>[\w.]+) (== null &&|!= null \|\||!= null &|== null \|)\s+!?\k<NAME>\.\w' } }
  bad: 'boolean ok = s != null || s.isEmpty();'
  good: 'boolean ok = s == null || s.isEmpty();'

- id: constant-condition
  match:
    - { kind: binary_expression, when: { text: '^(?<NAME>[\w.()]+) != (\d+|[\w.]*[A-Z_]{3,}) \|\|\s+\k<NAME> != (\d+|[\w.]*[A-Z_]{3,})$' } }
    - { kind: binary_expression, when: { text: '^!(?<NAME>[\w.()]+)\.equals\("\w+"\) \|\|\s+!\k<NAME>\.equals\("\w+"\)$' } }
    - { kind: binary_expression, when: { text: '^(?<NAME>[\w.]+)( [!=]= Double\.NaN|\.size\(\) (< 0|>= 0))$' } }
  bad: 'boolean ok = s != State.OPEN || s != State.DONE;'
  good: 'boolean ok = s != State.OPEN && s != State.DONE;'

- id: same-operands
  match:
    - { kind: binary_expression, when: { text: '^([a-z][\w.\[\]]*) (==|<=?|>=?|&&|\|\||-) \1$' } }
    - { call: 'equals|compareTo|compare', when: { text: '^(?<left>[\w.()]+)\.\w+\(\k<left>\)$' } }
  bad: 'boolean same = a.getId().equals(a.getId());'
  good: 'boolean same = a.getId().equals(b.getId());'

- id: self-assignment
  match: { kind: assignment_expression, when: { text: '^([\w.]+) = \1$' } }
  bad: 'class A { A(String name) { name = name; } }'
  good: 'class A { A(String name) { this.name = name; } }'

- id: assignment-as-condition
  match: { kind: assignment_expression, when: { $right: '^(true|false)$', lead: '^(if|while) \($' }, fix: '$left == $right' }
  bad: 'class A { void f() { if (done = true) go(); } }'
  good: 'class A { void f() { if (done) go(); } }'

- id: empty-body
  match: { kind: if_statement, when: { text: '\)\s*;$', $consequence: '^;$' } }
  bad: 'class A { void f() { if (ready); { go(); } } }'
  good: 'class A { void f() { if (ready) go(); } }'

- id: fails-open
  match: { kind: return_statement, when: { text: '^return [tT]rue', ancestors: '^\w*block (catch|except)_clause', signature: '(?i)(?<NAME>\b<<gatekeeper>>)\(', before: 'catch \((Exception|Throwable|RuntimeException) ' } }
  bad: 'class A { boolean hasAccess() { try { return check(); } catch (Exception e) { return true; } } }'
  good: 'class A { boolean hasAccess() { try { return check(); } catch (Exception e) { return false; } } }'

- id: first-page-skipped
  match:
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: &offset '(?i)(offset|skip|start\w*) ?(:?=|:|\() ?$', before: '<<first-page-is-one>>' }
      unless: { before: '<<page-lowered>>' }
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: *offset, file: '<<page-field-from-one>>' }
      unless: { file: ['<<page-lowered>>', '<<page-field-from-zero>>'] }
  bad:
    - 'class A { void f(@RequestParam(defaultValue = "1") int page) { int offset = page * size; } }'
    - 'class A { @Min(1) private int page; void f() { int offset = page * size; } }'
  good:
    - 'class A { void f(int page) { int offset = page * size; } }'
    - 'class A { @Min(0) private int page; void f() { int offset = page * size; } }'

- id: loop-runs-once
  match: { kind: [for_statement, enhanced_for_statement], when: { $body: '^\{\s*if [^{}]*\{\s*return [^{}]*\}\s*(else \{\s*(?=return [^{}]*\}\s*\}$)|(?=return [^{}]*\}$))(?<AT>return)' }, unless: { text: '^for \{' }, at: $AT }
  bad: 'class A { boolean f() { for (B r : rows) { if (r.ok) { return true; } return false; } return false; } }'
  good: 'class A { boolean f() { for (B r : rows) { if (r.ok) { return true; } } return false; } }'
