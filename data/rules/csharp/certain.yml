- id: unreachable-code
  bad: 'class A { void F(int a) { return; Go(); } }'
  good: 'class A { void F(int a) { G(); return; void G() {} } }'

- id: always-throws
  bad: 'class A { void F(int a) { if (true) throw new E(); Go(); } }'
  good: 'class A { void F(int a) { if (a > 0) throw new E(); Go(); } }'

- id: always-exits
  bad: 'class A { void F(int a) { Environment.Exit(1); Go(); } }'
  good: 'class A { void F(int a) { Environment.Exit(1); return; } }'

- id: endless-loop
  bad: 'class A { void F(int a) { while (true) {} Go(); } }'
  good: 'class A { void F(int a) { while (Step()) {} Go(); } }'

- id: division-by-zero
  bad: 'class A { void F(int a) { var n = 0; Use(a / n); } }'
  good: 'class A { void F(int a) { double n = 0; Use(a / n); } }'

- id: member-of-null
  match:
    proof: null-member
    # An empty `int?` still has its methods.
    unless: { lead: '\bnameof\([^()]*$', function: '\? $VALUE = null;[^{}]*$VALUE\.ToString' }
    orAt: [$CAUSE]
  bad: 'class A { void F(int a) { string s = null; Use(s.Length); } }'
  good: 'class A { void F(int a) { string s = null; Use(s.OrEmpty()); } }'

- id: debugger-left-in
  match:
    - call: 'Debugger\.(Break|Launch)'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', ancestors: preproc_if }
  bad: 'class A { void F(int a) { Debugger.Break(); } }'
  good: 'class A { void F(int a) { if (Debugger.IsAttached) Debugger.Break(); } }'
