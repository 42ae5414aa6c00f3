- id: null-check-contradicted
  match:
    kind: [method_invocation, field_access]
    when: { text: &member '^(?!this\b|super\b)(?<NAME>[a-z]\w*)\.\w', function: &tested '(?<!\.)$NAME [!=]= null', branch: *tested }
    unless: { before: '<<settled>>', function: '<<reassigned>>', conditions: '$NAME', loops: '$NAME(?!\.)', handlers: '.' }
  bad:
    - "class A { int f(B b) { int n = b.size(); return b == null ? 0 : n; } }"
    - "class A { void f(B b) { if (b != null) { b.open(); } b.close(); } }"
  good:
    - "class A { void f(B b) { if (b != null && b.on()) { b.open(); } } }"
    - "class A { void f(B b) { if (b != null) { go(); } else { return; } b.close(); } }"

- id: missing-value-used
  match:
    kind: [method_invocation, field_access]
    when: { text: *member, conditions: '(^|\n)if \($NAME == null\) ?(\n|$)' }
    unless: { branch: '$NAME(, \w+)* :?= ', before: 'if \($NAME == null\) ?.*$NAME(, \w+)* :?= ' }
  bad: "class A { void f(B b) { if (b == null) { log(b.id()); } } }"
  good: "class A { void f(B b) { if (b == null) { b = make(); b.open(); } } }"

- id: lookup-unchecked
  match:
    kind: [method_invocation, field_access]
    when: { text: *member, before: '$NAME = [^;]*\.orElse\(null\);(?:(?!$NAME).)*$' }
    unless: { handlers: 'NullPointer|TypeError', before: '(?i)exists|count\(|create' }
  bad: "class A { String f() { B b = repo.findById(id).orElse(null); return b.name(); } }"
  good: "class A { String f() { B b = repo.findById(id).orElse(null); return b == null ? NONE : b.name(); } }"
