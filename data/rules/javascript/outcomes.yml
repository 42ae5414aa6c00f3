- id: failure-recorded-as-success
  match:
    - kind: try_statement
      when: { text: &dropped '(?<AT>catch)[^{]*\{\s*(<<log-call>>\s*)*\}$', $body: '(?i)(?<NAME><<binding-call>>)', onward: '(?i)(?<DONE>(<<marks-done>>)\w*)' }
      unless: &expected { $CAUGHT: '(?i)<<already-done>>', onward: '^(if|return)\b' }
      at: $AT
    - kind: try_statement
      when: { text: *dropped, $body: '(?i)(?<NAME><<sending-call>>)', onward: '(?i)(?<DONE>\w*(<<marks-sent>>)\w*)' }
      unless: *expected
      at: $AT
  bad:
    - 'async function f(o) { try { await psp.charge(o); } catch (e) { log.error(e); } o.status = "paid"; }'
    - 'async function f(m) { try { await mailer.send(m); } catch {} await outbox.markSent(m.id); }'
  good:
    - 'async function f(o) { try { await psp.charge(o); } catch (e) { log.error(e); return; } o.status = "paid"; }'
    - 'async function f(o) { try { await sendReceipt(o); } catch (e) { log.error(e); } o.status = "paid"; }'

- id: status-ignored
  match:
    - call: '^(?:window\.)?fetch'
      when: { $ARG2: &writes '(?i)method: .(POST|PUT|PATCH|DELETE)', lead: '^await $', trail: '^;?$', onward: &relies '(?i)(?<!\w)(delete|remove|discard|clear|mark|ack|setSaved|toast\.success|set\w*(Success|Done|Sent))\w*\(|<<marks-done>>|<<marks-sent>>|(success|ok): true|return true' }
      unless: &wrapped { file: '(function|const|import) fetch\b(?! from .node-fetch)' }
    - call: '^(?:window\.)?fetch'
      when: { lead: '^(const|let) (?<VALUE>\w+) = await $', after: ['$VALUE\.(json|text|blob|arrayBuffer)\(', '(?i)cache\w*\.(set|put)\(|writeFile|setItem\(|<<marks-done>>|<<marks-sent>>'] }
      unless: { after: '$VALUE(?!\.(json|text|blob|arrayBuffer)\()|\bif \(|[pP]arse\(' }
  bad:
    - 'async function f(job) { await fetch(url, { method: "POST" }); await queue.remove(job); }'
    - 'async function f() { const r = await fetch(url); cache.set(url, await r.json()); }'
  good: 'async function f(job) { const r = await fetch(url, { method: "POST" }); if (r.ok) await queue.remove(job); }'

- id: outside-transaction
  match:
    - call: '^[\w.]+\.(?:create|update|upsert|delete|insert|query|execute)\w*'
      when: { signature: '^async \(?(tx|trx)\b', $CALLEE: '^(?<CLIENT>(this\.)?\w+)\.', file: '$CLIENT\.\$?transaction\(async \(?(tx|trx)\b' }
      unless: { $CLIENT: '^(tx|trx)$', statement: '\b(tx|trx)\b|SELECT' }
    - call: '[pP]ool\.(?:query|execute)'
      when: { $ARG1: '(?i)^.\s*(insert|update|delete)\b', before: '(query\(.BEGIN|beginTransaction\()(?:(?!COMMIT|ROLLBACK|commit\().)*$' }
  bad:
    - 'db.$transaction(async (tx) => { await tx.a.create(a); await db.b.update(b); });'
    - 'async function f() { await c.query("BEGIN"); await pool.query("DELETE FROM t"); await c.query("COMMIT"); }'
  good: 'db.$transaction(async (tx) => { await tx.a.create(a); await tx.b.update(b); });'

- id: wrong-time-unit
  match:
    - { kind: binary_expression, when: { text: '^(Date\.now\(\)|[\w.()]+\.getTime\(\)|<<in-milliseconds>>)( - <<name>>)? ([-+]|[<>]=?) (?<NAME><<in-seconds>>)$' }, unless: { before: '$NAME = [^;]*1000' } }
    - { call: '^set(?:Timeout|Interval)', when: { $ARG2: '^(?<NAME><<in-seconds>>)$' }, unless: { before: '$NAME = [^;]*1000|$NAME = \w+\(' } }
    - { call: '(?<=\.)(?:expire|set[eE]x)', when: { $ARG2: '^(?<NAME><<in-milliseconds>>)$' } }
    - { call: '(?<=\.)(?:set|sign)', when: { $ARGS: '(EX.?[,:]|expiresIn:) (?<NAME><<in-milliseconds>>)\s*[,})]' } }
    - { call: '^res\.cookie', when: { $ARGS: 'maxAge: (?<NAME><<in-seconds>>)\s*[,}]' } }
  bad: ['const until = Date.now() + graceSeconds;', 'setTimeout(go, delaySecs);', 'redis.set(k, v, "EX", TTL_MS);']
  good: ['const until = Date.now() + graceSeconds * 1000;', 'redis.set(k, v, "PX", TTL_MS);']

- id: default-overrides-false
  severity: major
  title: The default replaces `false` too
  explanation: '`$TEXT` is truthy whatever `$left` is, so the setting cannot be switched off.'
  advice: Use `??`.
  match: { kind: binary_expression, when: { text: '^<<name>> \|\| true$' }, fix: '$left ?? true' }
  bad: 'const retry = options.retry || true;'
  good: 'const retry = options.retry ?? true;'

- id: shared-defaults-changed
  severity: major
  title: The shared defaults are overwritten
  explanation: '`Object.assign` writes into `$ARG1`, so the values of one call stay there for every later call.'
  advice: Merge into a new object.
  match: { call: '^Object\.assign', when: { $ARG1: '^(DEFAULT\w*|default[sA-Z]\w*)$', lead: '(=|return) $', signature: '.', file: '(^|\n)(export )?const $ARG1' }, fix: { find: '\(', put: '({}, ' } }
  bad: "const DEFAULTS = {};\nfunction f(own) { return Object.assign(DEFAULTS, own); }"
  good: "const DEFAULTS = {};\nfunction f(own) { return Object.assign({}, DEFAULTS, own); }"

- id: sql-equals-null
  match: { kind: [string, template_string], when: { text: ['(?i)\b(select|update|delete)\b', '(?i)<<equals-null>>'] }, at: $AT }
  bad: 'db.query("SELECT 1 FROM t WHERE gone = NULL");'
  good: 'db.query("UPDATE t SET gone = NULL WHERE gone IS NOT NULL");'
