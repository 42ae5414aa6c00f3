- id: async-for-each
  severity: major
  title: '`forEach` does not wait for an async callback'
  explanation: '`$CALLEE` starts every callback and returns at once. The code after it runs before they finish, and their errors reach no `catch`.'
  advice: Use `for…of` with `await`, or `await Promise.all(items.map(…))`.
  match:
    call: '(?<=\.)forEach'
    when: { $ARG1: '^async\b.*\bawait\b', signature: '\basync\b' }
    unless: { lead: '^await', $ARG1: '=> \{\s*try \{' }
  bad: 'async function f(items) { items.forEach(async (item) => { await save(item); }); return true; }'
  good: 'async function f(items) { await Promise.all(items.map(async (item) => { await save(item); })); }'

- id: async-predicate
  severity: major
  title: An async callback is used as a test
  explanation: The callback returns a promise, and `$CALLEE` takes every promise as true whatever it resolves to.
  advice: Await the results first with `Promise.all`, then test those.
  inTests: true
  match: { call: '(?<=\.)(?:filter|some|every|find|findIndex|sort)', when: { $ARG1: '^async\b' }, unless: { lead: 'await\s*$' } }
  bad: 'const open = items.filter(async (item) => await isOpen(item));'
  good: 'const open = items.filter((item) => item.open);'

- id: async-map-not-awaited
  severity: major
  title: The promises of `map` are not awaited
  explanation: '`$CALLEE` with an async callback yields an array of promises, and nothing here waits for them. The code goes on before the work is done.'
  advice: Wrap the call in `await Promise.all(…)`.
  match:
    - { call: '(?<=\.)map', when: { $ARG1: '^async\b', lead: '^(\w+ \w+ = )?await $', trail: '^;?$' }, unless: { $CALLEE: '^(Promise|Bluebird|async)\.', after: 'Promise\.' }, fix: 'Promise.all($TEXT)' }
    - { call: '(?<=\.)map', when: { $ARG1: '^async\b', ancestors: '^expression_statement', signature: '\basync\b' } }
    - { call: '(?<=\.)map', when: { $ARG1: '^async\b', lead: '^(const|let) (?<NAME>\w+) = $', trail: '^;?$', after: '(json|send)\([^;]*$NAME' }, unless: { after: 'Promise\.|for await' } }
  bad: 'async function f(ids) { const rows = await ids.map(async (id) => load(id)); return rows; }'
  good: 'async function f(ids) { const rows = ids.map(async (id) => load(id)); return Promise.all(rows); }'

- id: promise-as-condition
  severity: critical
  title: A promise is tested instead of its result
  explanation: '`$CALLEE` returns a promise, which is always truthy. Without `await` the check has the same result whatever the answer is.'
  advice: Await the call.
  match:
    - call: '^\w+'
      when: { lead: '(^(if|while) \(|!|(&&|\|\||=>|=|^return)\s+|(&&|\|\|) \()$', statement: &tested '!$TEXT(?!\s*\??[.\[])|$TEXT\s+(\?\s|&&|\|\|)|^(if|while) \((<<inner>>(&&|\|\|)\s+)?$TEXT\s*\)|\.(filter|some|every|find)\(\(?\w+\)? => $TEXT\)', $CALLEE: '(?<NAME>\w+)$', file: &async-function 'async function $NAME\s*[(<]|const $NAME = async\b|function $NAME\(<<inner>>\): Promise<' }
      unless: { signature: '[(,{]\s*$CALLEE\s*[,:)}]', lead: &awaited 'await \([^()]*$' }
    - call: '^this\.\w+'
      when: { lead: '(^(if|while) \(|!|(&&|\|\||=>|=|^return)\s+|(&&|\|\|) \()$', statement: *tested, $CALLEE: '(?<NAME>\w+)$', class: &async-method '(?<!static )async $NAME\s*[(<]|[\n{]\s*(\w+ )?$NAME\(<<inner>>\): Promise<|$NAME = async\b' }
      unless: { lead: *awaited }
    - call: 'bcrypt\.compare|argon2\.verify'
      when: { lead: '(^(if|while) \(|!|(&&|\|\||=>|=|^return)\s+|(&&|\|\|) \()$', statement: *tested }
      unless: { $ARG3: '.', lead: *awaited }
    # The file itself shows that the callee is async, by awaiting it elsewhere.
    - call: '^[\w.]+'
      when: { lead: '(^(if|while) \(|!|(&&|\|\||=>|=|^return)\s+|(&&|\|\|) \()$', statement: *tested, file: '[=(!] ?await $CALLEE\(<<inner>>\)[;)\n]' }
      unless: { lead: *awaited, file: '(?<!async )function $CALLEE|const $CALLEE = (?!async)' }
  bad:
    - 'async function can(u) {} function f(u) { if (!can(u)) return; }'
    - 'if (bcrypt.compare(a, b)) { go(); }'
    - 'async function can(u) {} function f(u) { return can(u) ? 1 : 0; }'
    - 'async function can(u) {} function f(u) { const denied = !can(u); return denied; }'
    - 'async function can(u) {} function f(all) { return all.filter((u) => can(u)); }'
    - 'class A { can(u): Promise<boolean> { return go(); } f(u) { const ok = this.can(u) && u.active; } }'
    - 'async function f(u) { if (await acl.can(u)) go(); } async function g(u) { if (u.on && acl.can(u)) go(); }'
  good:
    - 'async function can(u) {} async function f(u) { if (!(await can(u))) return; }'
    - 'async function can(u) {} function f(u) { return u.on && can(u); }'
    - 'async function can(u) {} function f(u) { if (u.on) can(u); u.on && can(u); }'

- id: promise-as-value
  severity: major
  title: Missing `await`
  explanation: '`$CALLEE` returns a promise, and `$VALUE` is then used as if it were the result.'
  advice: Await the call.
  match:
    - call: '^\w+'
      when:
        lead: &declares '^((const|let) )?(?<VALUE>\w+)(: boolean)? =\s+((?!await)[^;{]*(&&|\|\||\?\?)\s+)?$'
        trail: &alone '^;?$'
        $CALLEE: '(?<NAME>\w+)$'
        file: *async-function
        after: &used-as-result '$VALUE\??\.(?!then|catch|finally)\w|if \((?:[^\n{]*(?:&&|\|\|) )?!?$VALUE\s*[)&|<>=]|$VALUE (\? |[-+*/<>]=? )|of $VALUE|json\((\{[^{}]*[ ,])?$VALUE ?[,})]'
      unless: &awaited-later { $VALUE: '(?i)promise|pending|task|flight', after: 'await $VALUE|$VALUE\.(then|catch|finally)|Promise\.\w+\(' }
    - call: '^this\.\w+'
      when: { lead: *declares, trail: *alone, $CALLEE: '(?<NAME>\w+)$', class: *async-method, after: *used-as-result }
      unless: *awaited-later
    - call: '^fetch|axios\.(?:get|post|put|delete)|bcrypt\.compare|(?:res|resp|response)\.(?:json|text)|prisma\.\w+\.(?:find\w+|create|update|count)|fs\.promises\.\w+|(?:[A-Z]\w+|\w*[rR]epo\w*)\.(?:findOne\w*|findByPk)'
      when: { lead: *declares, trail: *alone, signature: '\basync\b', after: *used-as-result }
      unless: *awaited-later
      fix: 'await $TEXT'
    # The file itself shows that the callee is async, by awaiting it elsewhere.
    - call: '^[\w.]+'
      when: { lead: *declares, trail: *alone, signature: '\basync\b', file: '= await $CALLEE\(<<inner>>\);', after: '(if \(!?|of )$VALUE\)|$VALUE\.(?!then|catch|finally)\w+\b(?!\()' }
      unless: *awaited-later
    - call: '^\w+'
      when: { lead: '^(const|let) (?<VALUE>[{\[][^=]*[}\]]) = $', trail: *alone, $CALLEE: '(?<NAME>\w+)$', file: *async-function }
  bad:
    - 'async function load(id) {} async function f(id) { const user = load(id); return user.name; }'
    - 'async function f(response) { const data = response.json(); return data.items; }'
    - 'async function late(o) {} async function f(o) { const stop = o.closed || late(o); return stop ? 1 : 0; }'
    - 'class A { async load() {} async f() { const user = this.load(); if (!user) return; } }'
  good: 'async function load(id) {} async function f(id) { const user = load(id); return (await user).name; }'

- id: floating-promise
  severity: major
  title: An async call is not awaited
  explanation: '`$CALLEE` is async, and nothing waits for it. The code after it runs before it has finished, and a failure becomes an unhandled rejection.'
  advice: Await the call. If it is meant to run in the background, give it a `.catch`.
  match:
    - call: '^\w+'
      when: { lead: '^$', trail: *alone, $CALLEE: &lasting '(?i)^(?:this\.)?(?<NAME>(?:save|insert|update|delete|remove|create|write|persist|commit|charge|refund|validate|verify|check|ensure|assert|require|authori[sz]e|reserve|transfer|store|mark|record|apply)\w*)$', signature: '\basync\b', file: *async-function, onward: '\S' }
      unless: { file: '$NAME(?: = async )?\(<<inner>>\)[^{]*\{\s*try' }
      fix: 'await $TEXT'
    - call: '^this\.\w+'
      when: { lead: '^$', trail: *alone, $CALLEE: *lasting, signature: '\basync\b', class: *async-method, onward: '\S' }
      unless: { class: '$NAME\(<<inner>>\)[^{;]*\{\s*try' }
      fix: 'await $TEXT'
    - call: '^(?:this\.)?\w+\.(?:save|commit|rollback|query|insert\w*)|prisma\.\w+\.(?:create|update|delete|upsert)\w*|fs\.promises\.\w+'
      when: { lead: '^$', trail: *alone, signature: '\basync\b', function: 'await $RECEIVER\.|$RECEIVER = await|prisma\.|fs\.promises' }
      unless: { $LAST: '=>|^function', text: '^[\w.]+\.commit\([^)]' }
      fix: 'await $TEXT'
  bad:
    - 'async function saveOrder(o) {} async function f(o) { saveOrder(o); return o.id; }'
    - 'async function f(id) { const user = await User.findById(id); user.save(); return user; }'
  good: 'async function saveOrder(o) {} async function f(o) { saveOrder(o).catch(report); return o.id; }'

- id: return-without-await
  severity: major
  title: The promise escapes its `try`
  explanation: '`$CALLEE` is returned without `await`, so the `try` is left before it settles: `catch` misses its failure, and `finally` runs while it is still working.'
  advice: Write `return await`.
  match:
    - call: '^(?:this\.)?\w+'
      when: { lead: '^return $', trail: *alone, handlers: '\S', signature: '\basync\b', $CALLEE: '(?<NAME>\w+)$', file: 'async (function )?$NAME\s*[(<]|const $NAME = async\b|function $NAME\(<<inner>>\): Promise<' }
      unless: { signature: '$NAME' }
      fix: 'await $TEXT'
    - call: '^fetch|^Promise\.(?:all|race|any)|axios\.\w+|(?:client|conn\w*|db|pool|tx)\.(?:query|execute)|prisma\.\w+\.\w+'
      when: { lead: '^return $', trail: *alone, handlers: '\S', signature: '\basync\b' }
      fix: 'await $TEXT'
    - call: '^(?:this\.)?\w+\.\w+'
      when:
        lead: '^return $'
        trail: *alone
        handlers: '\S'
        signature: '\basync\b'
        $CALLEE: '(?<OWNER>\w+)\.(?<NAME>\w+)$'
        file:
          - '$OWNER(?:\??: | = new )(?<TYPE>[A-Z]\w*)'
          - '(interface|class|type) $TYPE[^{;]*\{<<body>>(async $NAME\(|$NAME(: )?\(<<inner>>\)(:| =>) Promise<)'
      fix: 'await $TEXT'
  bad:
    - 'async function f() { try { return client.query(sql); } finally { client.release(); } }'
    - "class Disk { async read(k) { return k; } }\nconst disk = new Disk();\nasync function f(k) { try { return disk.read(k); } catch { return null; } }"
    - "type Api = { ping: (n: number) => Promise<void> };\nasync function f(api: Api) { try { return api.ping(1); } finally { stop(); } }"
    - 'async function f() { try { return Promise.all(jobs); } catch { return []; } }'
  good:
    - 'async function f() { try { return await client.query(sql); } finally { client.release(); } }'
    - "interface Cache { get(k: string): string }\ninterface Api { get(k: string): Promise<string> }\nasync function f(cache: Cache) { try { return cache.get(k); } catch { return null; } }"

- id: async-executor
  severity: major
  title: A failure leaves the promise pending for ever
  explanation: The executor is async and catches nothing. When one of its `await`s fails, the promise is neither resolved nor rejected.
  advice: Use a plain async function in place of `new Promise`.
  match: { call: '^new Promise', when: { $ARG1: '^async\b.*\bawait\b' }, unless: { $ARG1: '\bcatch\b' } }
  bad: 'const p = new Promise(async (resolve) => { resolve(await load()); });'
  good: 'const p = new Promise((resolve) => setTimeout(resolve, 1));'

- id: promise-all-arguments
  severity: major
  title: '`Promise.all` is not given a list of promises'
  explanation: '`$CALLEE` takes one array of promises, and here it does not get them, so it does not wait for the work.'
  advice: Pass a single array, and return the promise from the `map` callback.
  match:
    - { call: '^Promise\.(?:all|allSettled|race|any)', when: { $ARG2: '.' } }
    - { call: '^Promise\.(?:all|allSettled)', when: { $ARG1: '^<<name>>\.(forEach\(|map\((\([^()]*\)|\w+) => \{)' }, unless: { $ARG1: '\breturn\b' } }
  bad: ['await Promise.all(a(), b());', 'await Promise.all(ids.map((id) => { save(id); }));']
  good: 'await Promise.all(ids.map((id) => save(id)));'

- id: lock-not-released
  match: { call: '\w*(?:[mM]utex|[lL]ock|[sS]emaphore)\.(?:acquire|lock)', skips: '\b(release|unlock)\w*\(' }
  bad: 'async function f() { const release = await mutex.acquire(); if (done) return; work(); release(); }'
  good:
    - 'async function f() { const release = await mutex.acquire(); try { if (done) return; } finally { release(); } }'
    - 'async function f() { for (const j of jobs) { const held = await lock.acquire(j); if (!held) continue; work(); release(); } }'

- id: resource-skipped
  match:
    call: '[pP]ool\.(?:connect|getConnection|acquire)|getConnection|fs\w*(?:\.promises)?\.open(?:Sync)?|puppeteer\.launch|startSession'
    when: { lead: '^\w+ (?<HANDLE>\w+) = (await )?$' }
    skips: '$HANDLE\.(release|close|end|endSession)\(|(release|close\w*)\($HANDLE'
  bad: 'async function f() { const c = await pool.connect(); const r = await c.query(q); if (!r) return null; c.release(); }'
  good: 'async function f() { const c = await pool.connect(); go(); if (done) { c.release(); return; } c.release(); }'

- id: release-not-in-finally
  severity: major
  title: The connection is not released after a failure
  explanation: '`$HANDLE` goes back to the pool only when everything before succeeds. Each failed query leaks a connection, until the pool is empty.'
  advice: Release it in a `finally` block.
  match:
    call: '[pP]ool\.(?:connect|getConnection)'
    when: { lead: '^\w+ (?<HANDLE>\w+) = await $', after: 'await $HANDLE\.' }
    unless: { after: ['finally', 'catch.*\.release\(', 'return $HANDLE[^.]', '[(,] ?$HANDLE[,)]'] }
  bad: 'async function f() { const c = await pool.connect(); await c.query(q); c.release(); }'
  good: 'async function f() { const c = await pool.connect(); try { await c.query(q); } finally { c.release(); } }'
