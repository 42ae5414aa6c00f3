- id: unreachable-code
  bad: "def f(a)\n  return 1\n  go\nend"
  good: "def f(a)\n  return 1 if a\n  go\nend"

- id: always-throws
  bad: "def f(a)\n  raise \"a\" if true\n  go\nend"
  good: "def f(a)\n  raise \"a\" if a\n  go\nend"

- id: always-exits
  bad: "def f(a)\n  exit 1\n  go\nend"
  good: "def f(a)\n  exit 1 unless a\n  go\nend"

- id: endless-loop
  bad: "def f(a)\n  loop { }\n  go\nend"
  good: "def f(a)\n  loop { use(a.next) }\n  go\nend"

- id: division-by-zero
  bad: "def f(a)\n  a / 0\nend"
  good: "def f(a)\n  1.0 / 0\nend"

- id: member-of-null
  bad: "def f(a)\n  u = nil\n  u.save\nend"
  good: "def f(a)\n  u = nil\n  u.to_s\nend"

- id: debugger-left-in
  match:
    - kind: call
      when: { text: '^binding\.(pry|remote_pry|irb|break|b)$' }
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', statement: &guarded '\s(if|unless)\s.*<<debugging>>', filename: 'console|\.rake$' }
    - kind: identifier
      when: { text: '^(byebug|debugger)$', statement: '^(byebug|debugger)(\s+(if|unless)\s|$)' }
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', statement: *guarded, file: '(def |:|@)$TEXT|$TEXT\s*=|\|$TEXT\|' }
  bad: "def f(a)\n  binding.pry\nend"
  good: "def f(a)\n  binding.pry if ENV[\"PRY\"]\nend"

- id: dump-left-in
  match:
    - call: '^(pp|ap)'
      when: { file: '\bclass \S+ < \S*(Controller|ApplicationRecord|ApplicationJob|ApplicationMailer)\b', lead: '^$' }
      unless: { conditions: '<<debugging>>', signature: '<<debugging>>', statement: *guarded, file: 'def $CALLEE\b' }
  bad: "class A < ApplicationController\n  def f(a)\n    pp a\n  end\nend"
  good: "class A < ApplicationController\n  def f(a)\n    pp a if ENV[\"DEBUG\"]\n  end\nend"
