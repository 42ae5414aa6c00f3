- id: null-check-contradicted
  match:
    kind: selector_expression
    when: { text: &member '^(?!err)(?<NAME>[a-z]\w*)\.\w+$', function: &tested '(?<!\.)$NAME [!=]= nil', branch: *tested }
    unless: { before: '<<settled>>', function: '<<reassigned>>|$NAME, (err|ok) :?=', conditions: '$NAME', loops: '$NAME(?!\.)', trail: '^\(', lead: '^for ' }
  bad: "func f(u *U) int { n := u.Size; if u == nil { return 0 }; return n }"
  good:
    - "func f(u *U) int { if u == nil { return 0 }; return u.Size }"
    - "func f(u *U) int { n := u.GetSize(); if u == nil { return 0 }; return n }"

- id: missing-value-used
  match:
    kind: selector_expression
    when: { text: *member, conditions: '(^|\n)if $NAME == nil ?(\n|$)' }
    unless: { branch: '$NAME(, \w+)* :?= ', before: 'if $NAME == nil ?.*$NAME(, \w+)* :?= ' }
  bad: "func f(u *U) { if u == nil { log(u.ID) } }"
  good: "func f(u *U) { if u == nil { u = &U{}; u.ID = 1 } }"
