- id: unreachable-code
  bad: 'func f(a int) { return; run() }'
  good: 'func f(a int) { if a > 0 { return }; run() }'

- id: always-throws
  bad: 'func f(a int) { panic(a); run() }'
  good: 'func f(a int) { panic(a); return }'

- id: always-exits
  bad: 'func f(a int) { os.Exit(1); run() }'
  good: 'func f(a int) { defer os.Exit(1); run() }'

- id: endless-loop
  bad: 'func f(a int) { for {}; run() }'
  good: 'func f(a int) { for a > 0 { a-- }; run() }'

- id: division-by-zero
  bad: 'func f(a int) { n := 0; use(a / n) }'
  good: 'func f(a int) { n := 0; scan(&n); use(a / n) }'

- id: member-of-null
  bad: 'func f(a int) { var u *User; use(u.ID) }'
  good: 'func f(a int) { var u *User; use(u.GetID()) }'

- id: debugger-left-in
  match:
    - call: '^runtime\.Breakpoint'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'func f(a int) { runtime.Breakpoint() }'
  good: 'func f(a int) { if debug { runtime.Breakpoint() } }'

- id: dump-left-in
  match:
    - call: '^(spew|litter)\.Dump'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'func f(a int) { spew.Dump(a) }'
  good: 'func f(a int) { use(spew.Sdump(a)) }'
