- id: unreachable-code
  bad: "def f(a):\n  return 1\n  go()"
  good: "def f(a):\n  return\n  yield"

- id: always-throws
  bad: "def f(a):\n  assert False\n  go()"
  good: "def f(a):\n  assert a\n  go()"

- id: always-exits
  bad: "def f(a):\n  sys.exit(1)\n  go()"
  good: "def f(a):\n  go()\n  sys.exit(1)"

- id: endless-loop
  bad: "def f(a):\n  while True: pass\n  go()"
  good: "def f(a):\n  while True: serve()"

- id: division-by-zero
  bad: "def f(a):\n  return a / 0"
  good: "def f(a):\n  return \"%d\" % 0"

- id: member-of-null
  bad: "def f(a):\n  u = None\n  u.save()"
  good: "def f(a):\n  u = None\n  if u: u.save()"

- id: debugger-left-in
  match:
    - call: '^((i?pdb|pudb|pdbpp|web_pdb|rdb|__import__\(.i?pdb.\))\.set_trace|(debugpy\.)?breakpoint|IPython\.embed)'
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', file: 'def breakpoint\b' }
    - call: '^set_trace'
      when: { file: 'from i?pdb import' }
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>' }
  bad: "def f(a):\n  import pdb; pdb.set_trace()"
  good: "def f(a):\n  if a.debug:\n    breakpoint()"
