- id: unreachable-code
  bad: 'function f($a) { return 1; go(); }'
  good: 'function f($a) { return g(); function g() {} }'

- id: always-throws
  bad: 'function f($a) { abort(500); go(); }'
  good: 'function f($a) { abort_if($a, 500); go(); }'

- id: always-exits
  bad: 'function f($a) { die("a"); go(); }'
  good: 'function f($a) { $a or die("a"); go(); }'

- id: endless-loop
  bad: 'function f($a) { while (true) {} go(); }'
  good: 'function f($a) { while (step()) {} go(); }'

- id: division-by-zero
  bad: 'function f($a) { return $a % 0; }'
  good: 'function f($a) { return $a % 10; }'

- id: member-of-null
  bad: 'function f($a) { $u = null; $u->save(); }'
  good: 'function f($a) { $u = null; return $u->id ?? 1; }'

- id: debugger-left-in
  match:
    - call: '^\\?xdebug_break'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'function f($a) { xdebug_break(); }'
  good: 'function f($a) { if (DEBUG) { xdebug_break(); } }'

- id: dump-left-in
  match:
    - call: '^\\?(ddd?|dump|var_dump|debug_zval_dump|debug_print_backtrace)'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', before: &buffered 'ob_start', file: 'function $CALLEE\s*\(', filename: &tool '(?i)debug|examples?/|(^|/)(bin|scripts?|console|commands?)/' }
    - call: '^\\?(print_r|var_export)'
      when: { lead: '^$' }
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', $ARG2: '.', before: *buffered, filename: *tool }
  bad: 'function f($a) { dd($a); }'
  good: 'function f($a) { log(print_r($a, true)); }'
