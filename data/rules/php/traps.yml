- id: missing-return
  title: The script goes on after a redirect
  explanation: '`header` does not end the script. The code after this branch still runs for the request that was just sent away.'
  advice: Call `exit` after the redirect.
  match:
    call: '^header'
    when: { $ARG1: '^.Location:', ancestors: '^expression_statement compound_statement if_statement', onward: '^(?!exit|die|return)\S', before: 'if \((!|empty)[^{]*\{\s*$' }
    unless: { rest: '\w' }
  bad: 'if (!$user) { header("Location: /login"); } delete_all();'
  good: 'if (!$user) { header("Location: /login"); exit; } delete_all();'

- id: position-as-condition
  severity: major
  title: Position 0 is taken as "not found"
  explanation: '`$CALLEE` returns 0 for a match at the start, which this test cannot tell from `false`.'
  advice: Compare with `=== false` or `!== false`.
  match:
    - { call: '^(?:stri?pos|array_search)', when: { lead: '^if \(!?$', trail: '^\)' } }
    - { call: '^(?:stri?pos|array_search)', when: { trail: '^ [!=]= false' } }
  bad: 'if (strpos($url, "http") == false) { go(); }'
  good: 'if (strpos($url, "http") === false) { go(); }'

- id: assignment-as-condition
  match: { kind: assignment_expression, when: { $right: '^(''[^'']*''|"[^"$]*"|\d+|true|false|null)$', lead: '^if \($' }, fix: '$left === $right' }
  bad: 'if ($role = "admin") { go(); }'
  good: 'if ($row = fetch()) { go(); }'
