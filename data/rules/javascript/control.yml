- id: missing-return
  match:
    - call: '^(?:res|reply|response)\.(?:status|code)\([45]\d\d\)\.(?:json|send|end)|^res\.redirect'
      when: &falls-through { ancestors: '^expression_statement (statement_block )?(if_statement|catch_clause)', lead: '^$', onward: '\b(res|reply|response)\.(status|json|send|render|redirect|code)\w*\(|\bnext\(\)' }
      unless: &last-in-branch { rest: '\w', after: 'headersSent' }
      fix: 'return $TEXT'
    - { call: '^res\.sendStatus', when: *falls-through, unless: *last-in-branch, fix: 'return $TEXT' }
    - { call: '^next', when: { $ARG1: '[eE]rr', lead: '^$', ancestors: '^expression_statement (statement_block )?if_statement', onward: '\bres\.\w+\(|\bnext\(\)' }, unless: *last-in-branch, fix: 'return $TEXT' }
    - { call: '^(?:callback|cb|done)', when: { $ARG1: '[eE]rr', lead: '^$', ancestors: '^expression_statement (statement_block )?if_statement', onward: '$CALLEE\(null' }, unless: *last-in-branch, fix: 'return $TEXT' }
  bad: 'function f(req, res, next) { if (!req.user) { res.status(401).json({}); } next(); }'
  good:
    - 'function f(req, res, next) { if (!req.user) { res.status(401).json({}); return; } next(); }'
    - 'function f(req, res, next) { if (!req.user) { res.status(401).json({}); } else { next(); } }'

- id: swallowed-error
  match:
    - kind: try_statement
      when: { $handler: '^(?<AT>catch)[^{]*\{\s*\}', $body: '(?i)(?<NAME><<lasting-call>>)' }
      unless: { commented: 'catch[^{]*\{\s*/[/*]' }
      at: $AT
    - call: '(?<=\.)catch'
      when: { $ARG1: '^\(\w*\) => \{\s*\}$', lead: '^await $', $RECEIVER: '(?i)^[\w.]*?(?<NAME><<lasting-call>>)' }
      unless: { commented: '/[/*]', ancestors: 'catch_clause|finally_clause' }
  bad: 'try { await saveOrder(order); } catch (error) {}'
  good: ['try { value = JSON.parse(text); } catch {}', 'try { await save(a); } catch { /* A cache only. */ }']

- id: return-in-finally
  match: { kind: return_statement, when: { ancestors: '^statement_block finally_clause' } }
  bad: 'function f() { try { work(); } finally { return 1; } }'
  good: 'function f() { try { return work(); } finally { close(); } }'

- id: error-not-thrown
  match: { call: '^new \w*(?:Error|Exception)', when: { ancestors: '^expression_statement' }, fix: 'throw $TEXT' }
  bad: 'if (!user) { new Error("No user"); }'
  good: 'if (!user) { throw new Error("No user"); }'

- id: assignment-as-condition
  match:
    kind: assignment_expression
    when: { $right: '^(<<string>>|\d+|true|false|null|\w+\.[A-Z_]+)$', lead: '^if \($|\.(find|filter|some|every)\(\(?\w+\)? => \(?$' }
    fix: '$left === $right'
  bad: 'if (user.role = "admin") { go(); }'
  good: 'if (match = pattern.exec(text)) { go(); }'

- id: constant-condition
  match:
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>) !==? (?<A><<string>>|\d+|\w+\.[A-Z]\w+) \|\|\s+\k<NAME> !==? (<<string>>|\d+|\w+\.[A-Z]\w+)$' } }
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>) ===? (<<string>>|\d+) &&\s+\k<NAME> ===? (<<string>>|\d+)$' } }
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>) ===? (<<string>>) \|\| ["'']\w+["'']$', lead: '^if \($' } }
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>) ([!=]==? (NaN|\[\]|\{\})|!== null \|\| \k<NAME> !== undefined)$' } }
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>)\.length (< 0|>= 0)$' } }
    - { kind: binary_expression, when: { text: '^!(?<NAME><<name>>) (=== ["''\d]|instanceof )' } }
    - { kind: binary_expression, when: { text: '^typeof (?<NAME><<name>>) [!=]==? (undefined|null|["''](?!(undefined|object|boolean|number|string|function|symbol|bigint|unknown)["''])\w+["''])$' } }
  bad: ['if (s !== "a" || s !== "b") go();', 'if (s === "a" || "b") go();', 'if (n === NaN) go();', 'if (typeof a === "array") go();']
  good: ['if (s !== "a" && s !== "b") go();', 'if (typeof a === "string") go();']

- id: same-operands
  match: { kind: binary_expression, when: { text: '^([a-zA-Z_][\w.\[\]]*(?: [=!<>]=* [\w."'']+)?) (===?|<=?|>=?|&&|\|\||-) \1$' }, unless: { text: '^(\w+) === \1$' } }
  bad: 'items.sort((a, b) => a.price - a.price);'
  good: 'items.sort((a, b) => a.price - b.price);'

- id: self-assignment
  match: { kind: assignment_expression, when: { text: '^((?:this\.)?\w+) = \1$' } }
  bad: 'class A { constructor(name) { name = name; } }'
  good: 'class A { constructor(name) { this.name = name; } }'

- id: repeated-condition
  match: { kind: if_statement, when: { $alternative: '^else (?<AT>if) $condition' }, unless: { $condition: '\w\(' }, at: $AT }
  bad: 'if (a > 1) { f(); } else if (a > 1) { g(); }'
  good: 'if (a > 1) { f(); } else if (a > 0) { g(); }'

- id: null-dereference
  match:
    - { kind: binary_expression, when: { text: '^(!(?=<<name>> &&)|(?=<<name>> ===? (null|undefined) &&))(?<NAME><<name>>)( ===? \w+)? &&\s+!?\k<NAME>\.\w' } }
    - { kind: binary_expression, when: { text: '^(?<NAME><<name>>) !==? (null|undefined) \|\|\s+!?\k<NAME>\.\w' } }
  bad: 'if (!user && user.disabled) go();'
  good: 'if (!user || user.disabled) go();'

- id: empty-body
  match: { kind: if_statement, when: { text: '\);$', $consequence: '^;$', next: '^\{' } }
  bad: 'if (ready); { go(); }'
  good: 'if (ready) go();'

- id: switch-fallthrough
  severity: major
  title: A case runs on into the next
  explanation: This case sets `$NAME` and has no `break`, so the next case runs too and overwrites it.
  advice: End the case with `break`.
  match:
    kind: switch_statement
    when: { text: 'case [^:\n]+:\s*(?<AT>(?<NAME><<name>>) = )[^;\n]+;?\s*(case [^:\n]+|default):\s*\k<NAME> = (?![^;\n]*\k<NAME>)' }
    at: $AT
  bad: 'switch (t) { case "a": rate = 1; case "b": rate = 2; break; }'
  good: 'switch (t) { case "a": rate = 1; break; case "b": rate = 2; }'

- id: fails-open
  match: { kind: return_statement, when: { text: '^return [tT]rue', ancestors: '^\w*block (catch|except)_clause', signature: '(?i)(?<NAME>\b<<gatekeeper>>)\(', before: 'catch[^{]*\{[^{}]*$' } }
  bad: 'function verifyToken(t) { try { return check(t); } catch { return true; } }'
  good: 'function verifyToken(t) { try { return check(t); } catch { return false; } }'

- id: first-page-skipped
  match:
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: &offset '(?i)(offset|skip|start\w*) ?(:?=|:|\() ?$', before: '<<first-page-is-one>>' }
      unless: { before: '<<page-lowered>>' }
    - kind: binary_expression
      when: { text: '<<page-offset>>', lead: *offset, file: '<<page-field-from-one>>' }
      unless: { file: ['<<page-lowered>>', '<<page-field-from-zero>>'] }
  bad:
    - 'function f(page = 1) { const offset = page * pageSize; }'
    - "const query = Joi.object({ pageNo: Joi.number().positive() });\nfunction f(q) { return rows.offset(q.limit * q.pageNo); }"
  good:
    - 'function f(page = 0) { const offset = page * pageSize; }'
    - "const query = Joi.object({ pageNo: Joi.number().min(0).default(1) });\nfunction f(q) { return rows.offset(q.limit * q.pageNo); }"

- id: loop-runs-once
  match: { kind: [for_statement, for_in_statement], when: { $body: '^\{\s*if [^{}]*\{\s*return [^{}]*\}\s*(else \{\s*(?=return [^{}]*\}\s*\}$)|(?=return [^{}]*\}$))(?<AT>return)' }, unless: { text: '^for \{' }, at: $AT }
  bad: 'function f() { for (const r of rows) { if (r.ok) { return true; } else { return false; } } }'
  good: 'function f() { for (const r of rows) { if (r.ok) { return true; } } return false; }'
