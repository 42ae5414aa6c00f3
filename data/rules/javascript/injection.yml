- id: sql-injection
  match:
    - call: '\w*[qQ]uery\w*|\w*Sql|execute\w*|exec|fetch(?:All|One)|raw|\w+Raw|\$\w+RawUnsafe|unsafe|prepare|literal|(?:and|or)?[wW]here|having|orderBy|(?:db|pool|conn\w*|database|sqlite|tx)\.\w+'
    - { kind: return_statement, when: { function: '\b(SELECT|WHERE)\b' }, value: $FIRST }
    - { kind: pair, when: { text: '^(text|sql):', lead: '(query|execute)\(' }, value: $value }
  bad:
    - 'app.get("/", (req, res) => { const { name } = req.query; db.query(`SELECT * FROM t WHERE n = ${name}`); });'
    - 'function find(name) { let sql = "SELECT * FROM t WHERE 1=1"; if (name) sql += " AND n = ''" + name + "''"; return db.all(sql); }'
    - 'function f(req) { const parts = []; parts.push(`a = ${req.body.a}`); db.query("SELECT 1 FROM t WHERE " + parts.join(" AND ")); }'
    - 'function f(req) { db.query(`SELECT 1 FROM t WHERE a IN (${req.body.all.map((a) => `"${a.replace(" ", "_")}"`).join()})`); }'
    - 'class C { list(@Query("sort") sort: string) { return this.db.query(`SELECT 1 FROM t ORDER BY ${sort}`); } }'
  good:
    - 'function f(req) { db.query("SELECT * FROM t WHERE n = ?", [req.query.n]); }'
    - 'function f(req) { const n = Number(req.query.n); db.query(`SELECT * FROM t LIMIT ${n}`); }'
    - 'function f(req) { const s = COLUMNS.includes(req.query.s) ? req.query.s : "id"; db.query(`SELECT 1 FROM t ORDER BY ${s}`); }'
    - 'function f(req) { db.query(`SELECT 1 FROM t ORDER BY ${COLUMNS[req.query.s]}`); }'
    - 'function f(req) { db.query(sql`SELECT 1 FROM t WHERE a = ${req.query.a}`); }'
    - 'function f(table, id: number) { db.query(`SELECT 1 FROM ${table} WHERE id = ${id}`); }'

- id: nosql-injection
  severity: critical
  title: NoSQL injection
  explanation: '`$SOURCE` comes from $ORIGIN and goes into a query as it is. Sent as an object such as `{"$ne": null}`, it matches documents that it should not.'
  advice: Check that the value is a string, or wrap it in `$eq`.
  flows:
    - { from: request, form: raw, source: '\.(body|query)$' }
    - { from: request, form: nested, source: '(?i)^(?!.*\.(params|headers)\b).*(password|token|secret|key|code)$', guard: 'typeof $V|\$eq' }
  match:
    call: '(?<=\.)(?:find|findOne\w*|update(?:One|Many)|delete(?:One|Many))'
    unless: { $ARG1: '\bwhere\b', $CALLEE: '[sS]ervice|[rR]epo|^query\.', before: '\} = req\.params' }
  bad:
    - 'function f(req) { return User.findOne({ name: req.body.name, password: req.body.password }); }'
    - 'function f(req) { return db.collection("a").find(req.query); }'
  good: 'function f(req) { return User.findOne({ token: String(req.body.token) }); }'

- id: shell-injection
  match:
    - call: '^(?:(?:child_?[pP]rocess|cp|shell(?:js)?)\.)?exec(?:Sync|Async|Promise|P)?|^promisify\(exec\)'
    - { call: 'spawn(?:Sync)?|execFile(?:Sync)?|execa', when: { $ARGS: 'shell: true' } }
    - { call: 'spawn(?:Sync)?|execFile(?:Sync)?|execa', when: { $ARGS: 'shell: true|^\(.(ba)?sh., \[.-c' }, value: $ARG2 }
  bad:
    - 'function f(file) { exec(`convert ${file} out.png`); }'
    - 'function f(req) { spawn("sh", ["-c", "ls " + req.query.d]); }'
    - 'async function f() { const clip = await next(); execSync(`say ${clip.caption}`); }'
  good:
    - 'function f(file) { execFile("convert", [file]); }'
    - 'function f(req) { pattern.exec(req.query.a); }'
    - 'async function f() { const clip = await next(); execSync(`say ${quote(clip.caption)}`); }'

- id: code-injection
  match:
    - call: '^eval|vm\.runIn\w+|new vm\.Script|^require'
    - { call: '^(?:new )?Function', value: $LAST }
  bad: 'function f(req) { return new Function("row", `return ${req.body.formula}`); }'
  good: 'function f(req) { return JSON.parse(req.body.formula); }'

- id: template-injection
  match: { call: '(?:ejs|pug|[hH]andlebars)\.(?:render|compile)|renderString|_\.template' }
  bad: 'function f(req) { return ejs.render("<p>" + req.query.a); }'
  good: 'function f(req) { return ejs.render(page, { a: req.query.a }); }'

- id: xss
  match:
    - call: '(?:res|response|reply)(?:\.\w+\([^()]*\))*\.(?:send|write|end)|c\.html|new Response'
    - { kind: assignment_expression, when: { text: '^ctx\.body =' }, value: $right }
  bad:
    - 'function f(req, res) { res.status(404).send(`<h1>No ${req.query.q}</h1>`); }'
    - 'function f(req, res) { const { a } = req.body; if (typeof a !== "string" || isNil(a)) return; res.send("<b>" + a); }'
    - 'function f(req, res) { const { a } = req.body; if (a !== "none") res.send(a && `<b>${a}</b>`); }'
    - 'function f(req, res) { res.send(!req.body.a ? "" : "<b>" + req.body.a + rows.length); }'
    - 'function f(req, res) { res.send(minify(`<b>${req.query.a}</b>`)); }'
    - 'const bold = ({ text }) => `<b>${text}</b>`; function f(req, res) { res.send(bold({ text: req.query.a })); }'
    - 'function f(req, res) { res.send(rows.map((row) => `<a href="?a=${req.query.a}">${row.n}</a>`).join("")); }'
  good:
    - 'function f(req, res) { res.send(`<h1>No ${escapeHtml(req.query.q)}</h1>`); }'
    - 'function f(req, res) { const { a } = req.body; if (a !== "on" && a !== "off") return; res.send("<b>" + a); }'
    - 'const bold = ({ text }) => `<b>${text}</b>`; function f(req, res) { res.send(bold({ text: "a", id: req.query.a })); }'
    - 'function f(req, res) { res.send(sanitizeHtml(`<b>${req.query.a}</b>`)); }'
    - 'const bold = (text) => `<b>${text.replace(TAGS, entity)}</b>`; function f(req, res) { res.send(bold(req.query.a)); }'

- id: unescaped-html
  flows:
    - { from: request, form: [raw, nested, text, built] }
    - from: parameter
      form: built
      prefix: '<<html-tag>>'
      source: '(?i)(name|title|comment|message|text|body|description|query|bio|author|email)$'
  title: Unescaped text is inserted as HTML
  match:
    - { kind: [assignment_expression, augmented_assignment_expression], when: { text: '^[^=]*\.(inner|outer)HTML \+?=' }, value: $right }
    - { kind: pair, when: { text: '^__html:' }, value: $value }
    - { call: 'insertAdjacentHTML|document\.write|bypassSecurityTrustHtml|\$\(.*\)\.html', value: $LAST }
  bad:
    - 'function f() { el.innerHTML = new URLSearchParams(location.search).get("q"); }'
    - 'function show(comment) { el.innerHTML = `<p>${comment.text}</p>`; }'
  good: 'function f() { el.textContent = location.hash; el.innerHTML = DOMPurify.sanitize(location.hash); }'

- id: ldap-injection
  match: { kind: [pair, variable_declarator], when: { text: '^\w*[fF]ilter\b', file: '(?i)ldap' }, value: $value }
  bad: 'function f(user) { ldap.search(base, { filter: `(uid=${user})` }); }'
  good: 'function f(user) { ldap.search(base, { filter: `(uid=${escape(user)})` }); }'

- id: xpath-injection
  match: { call: 'xpath\.\w+|document\.evaluate' }
  bad: 'function f(req) { xpath.select(`//user[@id=${req.query.id}]`, doc); }'
  good: 'function f(req) { xpath.select("//user", doc); }'

- id: regex-injection
  match:
    - call: '^(?:new )?RegExp'
    - { kind: pair, when: { text: '^\$regex:' }, value: $value }
  bad: 'function f(req) { return new RegExp(req.query.q, "i"); }'
  good: 'function f(req) { return new RegExp(escapeRegExp(req.query.q)); }'

- id: path-traversal
  match:
    call: '(?:fs\w*|promises)\.(?:rm|open|rename|copyFile|readdir|mkdir)(?:Sync)?|(?:(?:read|write|append)File|unlink)(?:Sync)?|create(?:Read|Write)Stream|res\.(?:sendFile|download)'
    unless: { $ARGS: '\broot\b\s*[:,}]' }
  bad: 'function f(req, res) { const file = path.join(DIR, req.params.name); res.sendFile(file); }'
  good:
    - 'function f(req, res) { res.sendFile(path.join(DIR, path.basename(req.params.name))); }'
    - 'function f(req) { const p = path.resolve(DIR, req.query.f); if (!p.startsWith(DIR)) return; fs.readFileSync(p); }'

- id: open-redirect
  match:
    - { call: '(?:res|response|reply|ctx|c|NextResponse|Response)\.redirect|location\.(?:assign|replace)', value: $LAST }
    - { kind: assignment_expression, when: { text: '^(window\.location|(window\.)?location\.href) =' }, value: $right, unless: { $right: 'location\.' } }
  bad:
    - 'function f(req, res) { res.redirect(req.query.next || "/"); }'
    - 'function f(req, res) { const { to } = req.query; if (to.startsWith("/")) res.redirect(to); }'
  good:
    - 'function f(req, res) { res.redirect(`/users/${req.params.id}`); }'
    - 'function f(req, res) { const { to } = req.query; if (to.startsWith("/") && !to.startsWith("//")) res.redirect(to); }'

- id: ssrf
  match:
    call: '^(?:fetch|got|axios|(?:axios|got|https?|superagent|needle)\.(?:get|post|put|head|request))|page\.goto'
    when: { function: '\b(req|request|ctx|event)\b|@(Query|Body)' }
  bad: 'async function f(req) { const { url } = req.body; await fetch(url); }'
  good: 'async function f(req) { await fetch(`${API}/items/${req.params.id}`); }'

- id: unsafe-deserialisation
  match: { call: 'unserialize' }
  bad: 'function f(req) { return serialize.unserialize(req.cookies.profile); }'
  good: 'function f(req) { return JSON.parse(req.cookies.profile); }'

- id: prototype-pollution
  severity: critical
  title: Prototype pollution
  explanation: '`$SOURCE` comes from $ORIGIN and picks the object that is written to. With `__proto__` as its value, the write lands on every object in the process.'
  advice: Refuse `__proto__`, `constructor` and `prototype`, or keep the data in a `Map`.
  flows: { from: request, form: [raw, text], guard: '__proto__|Object\.create\(null' }
  match:
    - { pattern: '$OBJECT[$KEY][$FIELD] = $VALUE', value: $KEY }
    - { call: '(?:_|lodash)\.set(?:With)?', value: $ARG2 }
  bad: 'function f(req) { const { group, key, value } = req.body; settings[group][key] = value; }'
  good: 'function f(req) { settings.theme[req.body.key] = 1; }'

- id: mass-assignment
  flows: { from: request, form: [raw, nested], source: '(\.body|^body|\.json\(\))$' }
  match:
    - { call: 'findByIdAndUpdate|findOneAndUpdate|updateOne', value: $ARG2, unless: { $ARG2: '\b(?!set)\w+: (req\.)?body' } }
    - { call: 'Object\.assign', value: $ARG2, when: { after: '$ARG1\.save\(|save\($ARG1' } }
    - { call: '(?:User|Account|Profile|Member|prisma\.(?:user|account|profile|member))\.(?:create|update)|new (?:User|Account)' }
  bad: 'async function f(req) { Object.assign(user, req.body); await user.save(); }'
  good: 'async function f(req) { await User.findByIdAndUpdate(id, { name: req.body.name }); }'
