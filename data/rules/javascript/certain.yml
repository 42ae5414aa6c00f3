- id: unreachable-code
  bad: 'function f(a) { return 1; go(); }'
  good: 'function f(a) { if (a) return 1; return g(); function g() {} }'

- id: always-throws
  bad: 'function f(a) { if (true) throw a; go(); }'
  good: 'function f(a) { if (a) throw a; go(); }'

- id: always-exits
  bad: 'function f(a) { process.exit(1); go(); }'
  good: 'function f(a) { process.exit(1); return; }'

- id: endless-loop
  bad: 'function f(a) { while (true) {} go(); }'
  good: 'function f(a) { while (true) { if (step()) break; } go(); }'

- id: division-by-zero
  bad: 'function f(a) { const n = 0; return a / n; }'
  good: 'function f(a) { const INFINITY = 1 / 0; }'

- id: member-of-null
  bad: 'function f(a) { const u = null; return u.id; }'
  good: 'function f(a) { const u = null; return u?.id; }'

- id: debugger-left-in
  match:
    - kind: debugger_statement
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'function f(a) { debugger; }'
  good: 'function f(a) { if (options.debug) debugger; }'
