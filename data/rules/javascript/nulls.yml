- id: null-check-contradicted
  match:
    kind: member_expression
    when: { text: &member '^(?!this\b)(?<NAME>[a-z]\w*)\.(?!length)\w+$', function: &tested '(if \(|&& )(?<!\.)$NAME (!==? (null|undefined)|===? (null|undefined)\))|$NAME = (await )?[\w.]+\.(find|get)\w*\(.*if \(!?$NAME(\)| &&| \|\|)', branch: *tested }
    unless: { before: '<<settled>>', function: '<<reassigned>>', conditions: '$NAME', loops: '$NAME(?!\.)', handlers: '.' }
  bad:
    - "function f(a) { const n = a.size; if (a === null) return 0; return n; }"
    - "function f(id) { const row = rows.find(byId); use(row.a, row.b); if (!row) return; }"
    - "function f(id) { const a = all.get(id); if (a && a.locked) return; use(a.id); }"
  good:
    - "function f(a) { if (a === null) return 0; return a.size; }"
    - "function f(a, on) { if (a !== null) use(a.id); if (on) use(a.id); return a && a.size; }"
    - "function f(a) { a = a ?? NONE; if (a !== null) go(); use(a.id); }"

- id: missing-value-used
  match:
    kind: member_expression
    when: { text: *member, conditions: '(^|\n)if \((!$NAME|$NAME ===? (null|undefined))\) ?(\n|$)' }
    unless: { branch: '$NAME(, \w+)* :?= ', before: 'if \((!$NAME|$NAME ===? (null|undefined))\) ?.*$NAME(, \w+)* :?= ' }
  bad: "function f(a) { if (!a) { throw new Error(a.id); } }"
  good: "function f(a) { if (!a) { a = make(); use(a.id); } }"

- id: lookup-unchecked
  match:
    kind: member_expression
    when: { text: *member, before: '$NAME = await [\w.]+\.(findOne\w*|findById|findByPk|findUnique|findFirst)(?<!OrFail)\(<<inner>>\);(?:(?!$NAME).)*$', function: '$NAME = await [^;]*\b(req|request)\.(params|query|body)' }
    unless: { handlers: 'NullPointer|TypeError', before: '(?i)exists|count\(|create' }
  bad: "async function f(req) { const post = await Post.findById(req.params.id); return post.title; }"
  good: "async function f(req) { const post = await Post.findById(req.params.id); if (!post) return; return post.title; }"
