- id: index-past-end
  match:
    kind: for_statement
    when: { $condition: '^(?<INDEX>\w+) <= (?<LIST><<name>>)\.length;?$', $body: '$LIST\[$INDEX\]' }
    unless: { $body: '$INDEX (<|[!=]==?|>=) [\w.]*length|$INDEX - 1' }
    fix: { find: '<=', put: '<' }
  bad: 'for (let i = 0; i <= rows.length; i++) { sum += rows[i].n; }'
  good: 'for (let i = 1; i <= rows.length; i++) { sum += rows[i - 1].n; }'

- id: length-as-index
  match:
    - { kind: subscript_expression, when: { text: '^(?<LIST><<name>>)\[\k<LIST>\.length\]$' }, unless: { trail: '^\s*=[^=]' }, fix: '$LIST[$LIST.length - 1]' }
  bad: 'const last = rows[rows.length];'
  good: 'rows[rows.length] = row;'

- id: wrong-loop-variable
  match:
    - { kind: for_statement, when: { $condition: '^(?<INDEX>\w+) <=? <<name>>\.length;?$', $increment: '^$INDEX--$' } }
    - { kind: for_statement, when: { $condition: '^(?<INDEX>\w+) >=? 0;?$', $increment: '^$INDEX\+\+$' } }
    - { kind: for_statement, when: { $condition: '^(?<INDEX>\w+) <', $initializer: '^let $INDEX = \w+;?$', $increment: '^\w+\+\+$' }, unless: { $increment: '$INDEX', $body: '$INDEX\s*(\+\+|\+?=[^=])|\+\+$INDEX' } }
  bad: 'for (let j = 0; j < n; i++) { go(j); }'
  good: 'for (let j = n; j >= 0; j--) { go(j); }'

- id: mutation-while-iterating
  match:
    - { call: '(?<=\.)splice', when: { $RECEIVER: '(?<LIST>.+)', loops: '^for \(\w+ \w+ of $LIST\)' }, unless: { onward: '\b(break|return)\b' } }
    - { call: '(?<=\.)splice', when: { $RECEIVER: '(?<LIST>.+)', $ARGS: '^\(\w+, 1\)$', loops: '^for [^\n]*< $LIST\.length; $ARG1\+\+' }, unless: { onward: '\b(break|return)\b|--|-= 1' } }
    - { call: '(?<=\.)forEach', when: { $RECEIVER: '^(?<LIST><<name>>)$', $ARG1: '(?<AT>$LIST\.splice\(<<name>>(\(\w+\))?, 1\))' }, at: $AT }
  bad: 'for (let i = 0; i < rows.length; i++) { if (rows[i].old) rows.splice(i, 1); }'
  good: 'for (let i = 0; i < rows.length; i++) { if (rows[i].old) { rows.splice(i, 1); i--; } }'

- id: numeric-sort
  severity: major
  title: Numbers are sorted as text
  explanation: '`sort()` without a comparator compares as strings, so 10 comes before 9.'
  advice: Pass `(a, b) => a - b`.
  match:
    - call: '(?<=\.)(?:sort|toSorted)'
      when: { $ARGS: '^\(\)$', $RECEIVER: '(?i)(score|price|amount|number|duration|latenc(y|ie)|total|sample)s(\]|\.slice\(\))?$|\.map\((Number|[^.]*\.(price|amount|score|duration\w*|total))\)$' }
    - { call: '(?<=\.)(?:sort|toSorted)', when: { $ARGS: '^\(\)$', $RECEIVER: '^(\[\.\.\.)?(?<NAME>\w+)(\]|\.slice\(\))?$', function: '$NAME: ((readonly )?number\[\]|(Readonly)?Array<number>)|$NAME = (\[-?\d|[^;]*\.map\((Number\)|\(?\w+\)? => (Number|parse(Int|Float))\(|\(?\w+\)? => [\w.() ]+ [-*/] ))' } }
    - { call: '(?<=\.)(?:sort|toSorted)', when: { $ARGS: '^\(\)$', signature: '(?i)median|percentile|qua[nr]tile|\): number\b' }, unless: { function: 'Array\.from\(new|(Int|Float|Uint)\d+Array|\bstring\b' } }
  bad: ['function f(text) { const all = text.split(",").map(Number); return all.sort(); }', 'function quartile(all) { return all.sort()[n]; }', 'const sorted = [...latencies].sort();', 'function median(values: number[]) { return values.slice().sort(); }']
  good: 'const sorted = names.sort();'

- id: boolean-comparator
  severity: major
  title: The comparator returns a boolean
  explanation: '`$ARG1` never returns a negative number, so `sort` does not put the elements in order.'
  advice: Return the difference, or -1, 0 and 1.
  match: { call: '(?<=\.)(?:sort|toSorted)', when: { $ARG1: '^\(\w+, \w+\) => \(?<<name>> [<>]=? <<name>>\)?$' } }
  bad: 'rows.sort((a, b) => a.n > b.n);'
  good: 'rows.sort((a, b) => a.n > b.n ? 1 : -1);'

- id: index-as-condition
  severity: major
  title: A position is used as a yes or no
  explanation: '`$CALLEE` gives -1, which is truthy, when nothing is found, and 0, which is falsy, for the first element.'
  advice: Use `includes` or `some`, or compare with -1.
  match:
    - { call: '(?<=\.)(?:indexOf|findIndex)', when: { lead: '^if \((?:[^{]*(?:&&|\|\|) )?!?$', trail: '^(\)| &&| \|\|)' } }
    - { call: '(?<=\.)(?:indexOf|findIndex)', when: { lead: '^(const|let) (?<NAME>\w+) = $', trail: '^;?$', next: '^(?<AT>if) \(!?$NAME\)' }, at: $AT }
  bad: 'if (roles.indexOf("admin")) go();'
  good: 'if (roles.indexOf("admin") !== -1) go();'

- id: array-as-condition
  severity: major
  title: An array is used as a yes or no
  explanation: '`$CALLEE` returns an array, which is truthy even when it is empty.'
  advice: Use `some`, or test the length.
  match: { call: '(?<=\.)filter', when: { $ARG1: '=>', lead: '^if \(!?$', trail: '^\)' } }
  bad: 'if (rows.filter((row) => row.open)) go();'
  good: 'if (rows.filter((row) => row.open).length) go();'

- id: callback-without-return
  severity: major
  title: The callback returns nothing
  explanation: The callback has a block body and no `return`, so `$CALLEE` gets `undefined` for every element.
  advice: Return the value.
  match:
    call: '(?<=\.)(?:map|filter|find|findIndex|some|every|reduce|sort)'
    when: { $ARG1: '^(\([^()]*\)|\w+) => \{\s*\S.*\}$', lead: '(=|return) $' }
    unless: { $ARG1: '\b(return|throw)\b' }
  bad: 'const open = rows.filter((row) => { row.state === "open"; });'
  good: 'const open = rows.filter((row) => { return row.open; });'

- id: return-in-for-each
  severity: major
  title: '`return` leaves only the callback'
  explanation: '`forEach` ignores what its callback returns. The outer function goes on to its own `return` whatever is found here.'
  advice: Use `for…of`, `find` or `some`.
  match:
    call: '(?<=\.)forEach'
    when: { $ARG1: '\bif \([^\n]*\)\s*\{?\s*(?<AT>return) (true|false|\w+|res\.status[^\n]*);', next: '^(return (true|false|null|undefined)|res\.)' }
    unless: { $ARG1: '(=>|function).*(=>|function)|[\w\]] = ' }
    at: $AT
  bad: 'function has(rows) { rows.forEach((row) => { if (row.ok) return true; }); return false; }'
  good: 'function has(rows) { rows.forEach((row) => { if (row.ok) return; go(); }); return false; }'

- id: for-in-over-array
  severity: major
  title: '`for…in` yields keys, not elements'
  explanation: '`$left` is a key of `$right`, a string, so `$USE` is undefined.'
  advice: Use `for…of`.
  match:
    kind: for_in_statement
    when: { $operator: '^in$', $body: '(?<USE>(?<!\.)$left\.(?!length\b)\w+)\b(?!\()' }
    unless: { $body: '\[$left\]' }
  bad: 'for (const row in rows) { total += row.price; }'
  good: 'for (const key in rows) { if (key.startsWith("a")) go(rows[key]); }'

- id: discarded-result
  match:
    call: '(?<=\.)(?:trim|toLowerCase|toUpperCase|concat|slice|toFixed|padStart|replaceAll|toSorted|filter)'
    when: { lead: '^$', ancestors: '^expression_statement' }
    unless: { $ARG1: '=> \{|^function', text: '\.filter\(["'']', $RECEIVER: '(?i)query|builder|qb' }
  bad: 'function f(email) { email.toLowerCase(); return email; }'
  good: 'function f(email) { return email.toLowerCase(); }'

- id: map-parse-int
  severity: major
  title: '`parseInt` gets the index as its radix'
  explanation: '`map` passes each index as a second argument, so most elements after the first come out wrong or as `NaN`.'
  advice: Use `Number`, or `(text) => parseInt(text, 10)`.
  match: { call: '(?<=\.)map', when: { $ARG1: '^(Number\.)?parseInt$' }, fix: { find: '(Number\.)?parseInt(?=\)$)', put: '(text) => parseInt(text, 10)' } }
  bad: 'const ids = parts.map(parseInt);'
  good: 'const ids = parts.map(Number);'

- id: shared-fill
  severity: major
  title: Every slot holds the same object
  explanation: '`fill` puts one and the same `$ARG1` in every slot, so a change to one shows in all.'
  advice: Use `Array.from({ length }, () => …)`.
  match: { call: 'Array\(.*\)\.fill', when: { $ARG1: '^(\[|\{|(new )?Array\()', lead: '(?<NAME>\w+)(: [^=]+)? = $', trail: '^;?$', after: '$NAME\[[^\]]+\](\.push|\[[^\]]+\] ?[+=]|\.\w+ ?[+=])' } }
  bad: 'const buckets = new Array(3).fill([]); buckets[0].push(1);'
  good: 'const counts = new Array(3).fill(0);'

- id: stateful-regex
  severity: major
  title: A global regex remembers its position
  explanation: '`$RECEIVER` has the `g` flag and is shared between calls. After a match, the next `test` starts from that position and can miss.'
  advice: Drop the `g` flag.
  match:
    call: '^\w+\.test'
    when: { file: '(^|\n)(export )?const $RECEIVER = /[^\n]*/[a-z]*g[a-z]*;?\n', signature: '.' }
    unless: { file: '$RECEIVER\.lastIndex', function: 'replace\w*\($RECEIVER', loops: '^while' }
  bad: "const SLUG = /^[a-z]+$/g;\nconst ok = (s) => SLUG.test(s);"
  good: "const SLUG = /^[a-z]+$/;\nconst ok = (s) => SLUG.test(s);"

- id: var-in-closure
  severity: major
  title: Every callback sees the last value of the loop variable
  explanation: '`$NAME` is declared with `var`, so all the callbacks share it and run after the loop has ended.'
  advice: Declare it with `let`.
  match:
    kind: for_statement
    when: { $initializer: '^var (?<NAME>\w+)', $body: '(setTimeout|addEventListener|\.then|\.on)\((<<string>>, )?(function ?)?\(\)[^;]*$NAME' }
    unless: { $body: '\($NAME\) ?(\{|=>)' }
  bad: 'for (var i = 0; i < 3; i++) { setTimeout(() => show(i), 9); }'
  good: 'for (let i = 0; i < 3; i++) { setTimeout(() => show(i), 9); }'

- id: listener-not-removed
  severity: major
  title: The listener is not removed
  explanation: '`$ARG2` makes a new function, which is not the one that was added, so `$CALLEE` removes nothing.'
  advice: Keep the function that was added, and pass that.
  match: { call: 'remove(?:Event)?Listener', when: { $ARG2: '^(\([^()]*\) =>|function\b)|\.bind\(this\)$' } }
  bad: 'window.removeEventListener("resize", this.onResize.bind(this));'
  good: 'window.removeEventListener("resize", onResize);'

- id: listener-mismatch
  severity: major
  title: The listener is removed from another event
  explanation: '`$ARG2` was added for `$EVENT` and never for `$ARG1`, so this removes nothing and the listener stays.'
  advice: Use the same event in both calls.
  match:
    call: '(?<=\.)(?:remove(?:Event)?Listener|off)'
    when: { $ARG1: '^["''][\w:-]+["'']$', $ARG2: '^<<name>>$', file: '$RECEIVER\??\.(add(Event)?Listener|on)\((?<EVENT><<string>>), $ARG2' }
    unless: { file: '\.(add(Event)?Listener|on|once)\(\s*($ARG1|<<name>>),\s+$ARG2' }
  bad: 'socket.on("message", handle); socket.off("data", handle);'
  good: 'socket.on("message", handle); socket.on("data", handle); socket.off("data", handle);'

- id: effect-without-cleanup
  severity: major
  title: The effect never stops what it starts
  explanation: The effect calls `$NAME` and returns no clean-up, so each run adds another, and they go on after the component is gone.
  advice: Return a function that clears it.
  match:
    call: 'useEffect'
    when: { $ARG1: '(?<NAME>\bsetInterval|(window|document)\.addEventListener)\(' }
    unless: { $ARG1: 'return \S|clearInterval|removeEventListener|once:|signal' }
    at: $NAME
  bad: 'useEffect(() => { setInterval(poll, 1000); }, []);'
  good: 'useEffect(() => { const id = setInterval(poll, 1000); return () => clearInterval(id); }, []);'

- id: state-mutated
  severity: major
  title: State is changed in place
  explanation: '`$AT` is changed in place and then set again. React sees the same object and does not render.'
  advice: Set a changed copy.
  match:
    - call: '^set[A-Z]\w*'
      when: { $ARG1: '^\w+$', file: '\[$ARG1, $CALLEE\] = (React\.)?useState', before: '^.*[\n;{]\s*(?<AT>$ARG1)<<changed-in-place>>' }
      unless: { function: '(const|let) $ARG1', signature: '$ARG1' }
      at: $AT
    - call: '^set[A-Z]\w*'
      when:
        $ARG1: '^\w+$'
        before: '(const|let) (?<AT>$ARG1)(: [^=\n]+)? = (?<STATE>\w+)[;\n].*(?<!\.)$ARG1<<changed-in-place>>'
        file: '\[$STATE, $CALLEE\] = (React\.)?useState'
      unless: { before: '(?<!const |let |\.)$ARG1 = ', function: '(const|let) $STATE', signature: '$STATE' }
      at: $AT
    - call: '^set[A-Z]\w*'
      when: { $ARG1: '^(?<AT>\w+)\.(sort|reverse)\(<<inner>>\)$', file: ['\[$AT, $CALLEE\] = (React\.)?useState'] }
      unless: { function: '(const|let) $AT', signature: '$AT', file: 'immutable' }
  bad:
    - 'function A() { const [rows, setRows] = useState([]); const add = (r) => { rows.push(r); setRows(rows); }; }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { rows.unshift(r); track(r); setRows(rows); }; }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { let same = rows; same[0] = r; setRows(same); }; }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { setRows(rows.sort(byName)); }; }'
  good:
    - 'function A() { const [rows, setRows] = useState([]); const add = (r) => setRows([...rows, r]); }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { const copy = rows.slice(); copy.push(r); setRows(copy); }; }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { let copy = rows; copy = [...copy]; copy.push(r); setRows(copy); }; }'
    - 'function A() { const [rows, setRows] = useState([]); const go = (r) => { setRows([...rows].sort(byName)); }; }'

- id: timer-called-at-once
  severity: major
  title: The function is called instead of scheduled
  explanation: '`$ARG1` runs at once, and `$CALLEE` gets only its result.'
  advice: Pass the function itself, or wrap the call in an arrow function.
  match: { call: '^set(?:Timeout|Interval)', when: { $ARG1: '^(this\.)?(?!(create|make|get|wrap|with|build))\w+\(\)$', $ARG2: '.' }, fix: '$CALLEE(() => $ARG1, $ARG2)' }
  bad: 'setTimeout(retry(), 500);'
  good: 'setTimeout(retry, 500);'

- id: placeholder-in-plain-string
  severity: minor
  title: A placeholder in an ordinary string
  explanation: The string is in quotes, not backticks, so `$HOLE` stays as it is and the value of `$NAME` is not put in.
  advice: Use a template literal.
  match:
    kind: string
    when: { text: '(?<HOLE>\$\{(?<NAME>[a-z]\w*)[\w.]*\})', before: '(const|let) $NAME|[(,] ?$NAME[,):]' }
    unless: { statement: 'replace|includes|indexOf|split|[tT]emplate' }
  bad: 'function f(id) { return fetch("/users/${id}"); }'
  good: 'function f(id) { return fetch(`/users/${id}`); }'

- id: seconds-against-milliseconds
  severity: major
  title: Seconds are compared with milliseconds
  explanation: The `exp` of a token counts seconds and `Date.now()` counts milliseconds, so `$TEXT` has the same result for every token.
  advice: Multiply `exp` by 1000.
  match: { kind: binary_expression, when: { text: '^(<<name>>\.exp [<>]=? Date\.now\(\)|Date\.now\(\) [<>]=? <<name>>\.exp)$', file: '(?i)jwt|jsonwebtoken' }, unless: { file: 'exp(:| =) Date\.now\(\) \+' } }
  bad: 'const expired = jwt && claims.exp < Date.now();'
  good: 'const expired = jwt && claims.exp * 1000 < Date.now();'

- id: month-from-zero
  severity: major
  title: The date is one month early
  explanation: '`getMonth()` counts from 0, so January is written as 0.'
  advice: Add one to the month.
  match: { kind: template_string, when: { text: 'FullYear\(\)\}[-/]\$\{(String\()?<<name>>\.get(UTC)?Month\(\)[})]' }, unless: { lead: '(?i)key' } }
  bad: 'const day = `${d.getFullYear()}-${d.getMonth()}-${d.getDate()}`;'
  good: 'const day = `${d.getFullYear()}-${d.getMonth() + 1}-${d.getDate()}`;'
