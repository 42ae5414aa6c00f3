- id: unreachable-code
  bad: 'class A { void f(int a) { if (true) return; go(); } }'
  good: 'class A { void f(int a) { if (a > 0) return; go(); } }'

- id: always-throws
  bad: 'class A { void f(int a) { if (true) throw new E(); go(); } }'
  good: 'class A { void f(int a) { if (a > 0) throw new E(); go(); } }'

- id: always-exits
  bad: 'class A { void f(int a) { System.exit(1); go(); } }'
  good: 'class A { void f(int a) { System.exit(1); return; } }'

- id: endless-loop
  bad: 'class A { void f(int a) { for (;;) {} go(); } }'
  good: 'class A { void f(int a) { for (;;) { if (step()) break; } go(); } }'

- id: division-by-zero
  bad: 'class A { void f(int a) { use(a / 0); } }'
  good: 'class A { void f(int a) { use(1.0 / 0); } }'

- id: member-of-null
  bad: 'class A { void f(int a) { String s = null; s.trim(); } }'
  good: 'class A { void f(int a) { String s = null; s = read(); s.trim(); } }'

- id: dump-left-in
  match:
    - call: '^Thread\.dumpStack'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: 'class A { void f(int a) { Thread.dumpStack(); } }'
  good: 'class A { void f(int a) { if (debug) Thread.dumpStack(); } }'
