- id: nil-map-write
  severity: critical
  title: A write to a nil map
  explanation: '`$NAME` is declared but never made, so the first write to it panics.'
  advice: Create it with `make`.
  match:
    kind: var_declaration
    when: { text: '^var (?<NAME>\w+) map\[[^=]*$', signature: '.', after: '[\s;{]$NAME\[[^\]\n]+\]( \+?= |\+\+)' }
    unless: { after: '$NAME(, \w+)* :?= |&$NAME' }
  bad: 'func f() { var seen map[string]int; seen["a"]++ }'
  good: 'func f() { var seen map[string]int; seen = make(map[string]int); seen["a"]++ }'

- id: append-after-sized-make
  severity: major
  title: The slice starts with empty elements
  explanation: '`make` gives `$NAME` a length, and `append` adds after it, so the result starts with that many zero values.'
  advice: Give it a length of 0, and that capacity.
  match:
    call: '^make'
    when: { $ARG1: '^\[\](?!byte)', $ARG2: '^len\(', lead: '^(?<NAME>\w+) := $', after: '$NAME = append\($NAME,' }
    unless: { $ARG3: '.', after: '$NAME\[|copy\($NAME' }
    fix: 'make($ARG1, 0, $ARG2)'
  bad: 'func f() { ids := make([]int, len(rows)); for _, r := range rows { ids = append(ids, r.ID) } }'
  good: 'func f() { ids := make([]int, len(rows)); copy(ids, rows); ids = append(ids, 1) }'

- id: range-copy-changed
  severity: major
  title: The change is made to a copy
  explanation: '`$NAME` is a copy of an element of `$LIST`, so this assignment is lost at the end of the round.'
  advice: Assign through the index.
  match:
    kind: for_statement
    when: { text: '^for \w+, (?<NAME>\w+) := range (?<LIST>[\w.]+) \{', $body: '[\s{](?<AT>$NAME\.\w+ [-+*]?= )[^\n;]*[\s;}]*(return[^\n]*|break)?[\s}]*$', $LIST: '(?<FIELD>\w+)$', file: '$FIELD\s+\[\][A-Z]\w*\b(?!\.)' }
    unless: { $body: '$NAME(?!\.)', file: '$FIELD\s+(:= )?(make\()?\[\]\*' }
    at: $AT
  bad: 'func f(rows []Row) { for _, row := range rows { row.Done = true } }'
  good: 'func f(rows []*Row) { for _, row := range rows { row.Done = true } }'

- id: value-receiver-changed
  severity: major
  title: The method changes a copy of its receiver
  explanation: '`$NAME` is a value receiver, so this assignment is lost when the method returns.'
  advice: Use a pointer receiver.
  match:
    kind: method_declaration
    when: { $receiver: '^\((?<NAME>\w+) \w+\)$', $body: '[\s{](?<AT>$NAME\.\w+( [-+]?= |\+\+|--))[^\n;]*[\s;}]*(return nil)?[\s}]*$' }
    unless: { $body: '$NAME(?!\.)', $result: '^(?!error$).' }
    at: $AT
  bad: 'func (c Counter) Add() { c.n++ }'
  good: 'func (c Counter) With() Counter { c.n++; return c }'

- id: shadowed-result
  severity: major
  title: '`:=` hides the outer variable'
  explanation: '`:=` makes a new `$NAME` inside this block, so the one declared outside stays empty for the code that follows.'
  advice: Assign with `=`.
  match:
    kind: short_var_declaration
    when: { $left: '^(?<NAME>(?!err\b|ok\b|_)\w+), err$', ancestors: '^statement_list block if_statement', before: 'var $NAME [^=\n;]+[\n;](?:(?!$NAME).)*$', onward: '\n[^\n]*$NAME' }
    unless: { after: '$NAME(, \w+)* :?= |&$NAME' }
  bad: 'func f() { var c *C; if on { c, err := load(); check(c, err) }; use(c) }'
  good: 'func f() { var c *C; if on { c, err = load() }; use(c) }'

- id: index-past-end
  match:
    kind: for_statement
    when: { text: '^for [^\n{]*; (?<INDEX>\w+) <= len\((?<LIST>[\w.]+)\);', $body: '$LIST\[$INDEX\]' }
    unless: { $body: '$INDEX (<|[!=]=|>=) len' }
    fix: { find: '<=', put: '<' }
  bad: 'func f() { for i := 0; i <= len(a); i++ { use(a[i]) } }'
  good: 'func f() { for i := 0; i <= len(a); i++ { use(a[:i]) } }'

- id: length-as-index
  match: { kind: index_expression, when: { text: '^(?<LIST>[\w.]+)\[len\(\k<LIST>\)\]$' }, unless: { trail: '^ = ' }, fix: '$LIST[len($LIST)-1]' }
  bad: 'func f() { use(a[len(a)]) }'
  good: 'func f() { use(a[len(a)-1]) }'

- id: mutation-while-iterating
  match:
    kind: assignment_statement
    when: { text: '^(?<LIST>[\w.]+) = append\(\k<LIST>\[:(?<INDEX>\w+)\], \k<LIST>\[\k<INDEX> ?\+ ?1:\]', loops: '^for $INDEX(, \w+)? := range $LIST' }
    unless: { onward: '\b(break|return)\b' }
  bad: 'func f() { for i, r := range a { if r.Old { a = append(a[:i], a[i+1:]...) } } }'
  good: 'func f() { for i, r := range a { if r.Old { a = append(a[:i], a[i+1:]...); break } } }'

- id: bare-duration
  severity: major
  title: The duration is in nanoseconds
  explanation: A plain number counts nanoseconds, so `$TEXT` is over almost at once.
  advice: Multiply by a unit such as `time.Second`.
  match:
    - { call: '^time\.(?:Sleep|After|NewTicker|NewTimer|Tick)|^context\.WithTimeout', when: { $LAST: '^([2-9]|[1-9]\d{1,4})$' } }
    - { kind: keyed_element, when: { text: '^\w*Timeout:\s+[1-9]\d{0,4}$', lead: 'http\.(Client|Server)\{' } }
  bad: 'func f() { c := http.Client{Timeout: 30} }'
  good: 'func f() { time.Sleep(5 * time.Second) }'

- id: wrong-time-layout
  severity: major
  title: The time layout is not Go's
  explanation: Go writes layouts with the date 2006-01-02 15:04:05. `$ARG1` does not give the fields that it seems to.
  advice: Write the layout with the reference date.
  match: { call: 'Format|time\.Parse', when: { $ARG1: '^"(?:(?:YYYY|yyyy)-|2006-02-01|%Y|20[12]\d-\d\d-)' } }
  bad: 'func f() { s := t.Format("YYYY-MM-DD") }'
  good: 'func f() { s := t.Format("2006-01-02") }'

- id: decode-without-pointer
  severity: major
  title: The target is not a pointer
  explanation: '`$LAST` is passed by value, so `$CALLEE` cannot fill it and returns an error.'
  advice: Pass `&$LAST`.
  match:
    call: '(?:json|xml|yaml)\.Unmarshal|NewDecoder\(.*\)\.Decode|ShouldBind\w*'
    when: { $LAST: '^\w+$', before: 'var $LAST (\[\]|map\[|struct|\w*(Request|Response|Config|Payload|Input)\s*[\n;])' }
    fix: { find: '$LAST(?=\)$)', put: '&$LAST' }
  bad: 'func f() { var in Request; json.Unmarshal(b, in) }'
  good: 'func f() { var in Request; json.Unmarshal(b, &in) }'

- id: unexported-json-field
  severity: major
  title: A tagged field is not exported
  explanation: '`$name` starts with a small letter, so `encoding/json` skips it in spite of its tag.'
  advice: Start the name with a capital.
  match: { kind: field_declaration, when: { text: '^[a-z]\w*\s+\S+\s+`json:"[^-]' } }
  bad: 'type A struct { name string `json:"name"` }'
  good: 'type A struct { Name string `json:"name"` }'

- id: discarded-result
  match:
    - { call: '^strings\.(?:Trim\w*|To\w+|Replace\w*)', when: { ancestors: '^expression_statement' } }
    - { call: '^(?:r|req)\.WithContext|URL\.Query\(\)\.(?:Set|Add)|(?<=\.)AddDate', when: { ancestors: '^expression_statement' } }
  bad: 'func f() { strings.TrimSpace(name) }'
  good: 'func f() { name = strings.TrimSpace(name) }'

- id: cutset-as-prefix
  severity: major
  title: A set of characters is trimmed, not a word
  explanation: '`$CALLEE` removes any of the characters in `$ARG2`, again and again, so it also eats into the text next to them.'
  advice: Use `TrimPrefix` or `TrimSuffix`.
  match: { call: '^strings\.Trim(?:Left|Right)', when: { $ARG2: '^"(\.[a-z]{2,4}|https?://|/?[A-Za-z]{3,8}[ _:/-])"$' } }
  bad: 'func f() { t := strings.TrimLeft(h, "Bearer ") }'
  good: 'func f() { t := strings.TrimLeft(h, " \t") }'

- id: defer-evaluates-now
  severity: minor
  title: The time is taken at the `defer`
  explanation: The arguments of a deferred call are evaluated at once, so `time.Since` gives almost zero.
  advice: Wrap the call in a function literal.
  match: { kind: defer_statement, when: { text: '^defer (?!func)[^\n]*time\.Since\(' }, unless: { text: 'func\(' } }
  bad: 'func f() { defer observe(time.Since(start)) }'
  good: 'func f() { defer func() { observe(time.Since(start)) }() }'

- id: integer-division
  match:
    - { call: '^float(?:32|64)', when: { $ARG1: '^(?<NAME>[a-z][\w.]* ?/ ?(len\([\w.]+\)|total\w*|count))$' } }
    - { call: '^float(?:32|64)', when: { $ARG1: '^(?<NAME>[\w.()]+ ?/ ?[\w.()]+)$', lead: 'math\.(Ceil|Round)\($' } }
    - { kind: binary_expression, when: { text: '^(?<NAME>[\w.()]+ ?/ ?(?<B>len\([\w.]+\)|[a-z]\w*))$', trail: '^\)? ?\* ?100\b', function: '(?=len\()$B|$B(, \w+)* u?int|$B := len\(' } }
  bad: ['func f() { mean := float64(sum / len(a)) }', 'func f(used, quota int) int { return used / quota * 100 }']
  good: 'func f() { mean := float64(sum) / float64(len(a)) }'

- id: null-dereference
  match: { kind: binary_expression, when: { text: '^(?<NAME>[\w.]+) (== nil &&|!= nil \|\|)\s+!?\k<NAME>\.\w+\b(?!\()' } }
  bad: 'func f() bool { return u == nil && u.Admin }'
  good: 'func f() bool { return u != nil && u.Admin }'

- id: constant-condition
  match:
    - { kind: binary_expression, when: { text: '^(?<NAME>[\w.]+) != (<<string>>|\d+|http\.\w+) \|\|\s+\k<NAME> != (<<string>>|\d+|http\.\w+)$' } }
    - { kind: binary_expression, when: { text: '^len\((?<NAME>[\w.]+)\) (< 0|>= 0)$' } }
  bad: 'func f() bool { return s != "a" || s != "b" }'
  good: 'func f() bool { return s != "a" && s != "b" }'

- id: same-operands
  match: { kind: binary_expression, when: { text: '^([a-zA-Z_][\w.\[\]]*) (==|<=?|>=?|&&|\|\||-) \1$' }, unless: { text: '^(\w+) == \1$' } }
  bad: 'func f() bool { return a[i].N < a[i].N }'
  good: 'func f() bool { return a[i].N < a[j].N }'

- id: self-assignment
  match: { kind: assignment_statement, when: { text: '^([\w.]+) = \1$' } }
  bad: 'func f() { s.name = s.name }'
  good: 'func f() { s.name = name }'

- id: first-page-skipped
  match:
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: &offset '(?i)(offset|skip|start\w*) ?(:?=|:|\() ?$', before: '<<first-page-is-one>>' }
      unless: { before: '<<page-lowered>>' }
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: *offset, file: '<<page-field-from-one>>' }
      unless: { file: ['<<page-lowered>>', '<<page-field-from-zero>>'] }
  bad:
    - 'func f() { if page < 1 { page = 1 }; offset := page * size }'
    - "type Q struct { Page int `binding:\"min=1\"` }\nfunc f(q Q) { offset := q.Size * q.Page }"
  good:
    - 'func f() { if page < 1 { page = 1 }; offset := (page - 1) * size }'
    - "type Q struct { Page int `binding:\"min=0\"` }\nfunc f(q Q) { offset := q.Size * q.Page }"

- id: loop-runs-once
  match: { kind: for_statement, when: { $body: '^\{\s*if [^{}]*\{\s*return [^{}]*\}\s*(else \{\s*(?=return [^{}]*\}\s*\}$)|(?=return [^{}]*\}$))(?<AT>return)' }, unless: { text: '^for \{' }, at: $AT }
  bad: 'func f() bool { for _, r := range rows { if r.OK { return true } else { return false } }; return false }'
  good: 'func f() bool { for _, r := range rows { if r.OK { return true } }; return false }'
