- id: failure-recorded-as-success
  match:
    - kind: [try_statement, try_with_resources_statement]
      when: { text: &dropped '(?<AT>catch) \((?<CAUGHT>[^)]*)\) \{\s*(<<log-call>>\s*)*\}$', $body: '(?i)(?<NAME><<binding-call>>)', onward: '(?i)(?<DONE>(<<marks-done>>)\w*)' }
      unless: &expected { $CAUGHT: '(?i)<<already-done>>', onward: '^(if|return)\b' }
      at: $AT
    - kind: [try_statement, try_with_resources_statement]
      when: { text: *dropped, $body: '(?i)(?<NAME><<sending-call>>)', onward: '(?i)(?<DONE>\w*(<<marks-sent>>)\w*)' }
      unless: *expected
      at: $AT
  bad: 'class A { void f() { try { psp.charge(o); } catch (PspException e) { log.warn("no", e); } o.setStatus(Status.PAID); } }'
  good: 'class A { void f() { try { psp.charge(o); o.setStatus(Status.PAID); } catch (PspException e) { log.warn("no", e); } } }'

- id: wrong-time-unit
  match:
    - { call: 'Thread\.sleep|ofMillis|plusMillis|set(?:Connect|Read|So)Timeout', when: { $ARGS: '^\((?<NAME><<in-seconds>>)\)$' } }
    - { call: 'ofSeconds|plusSeconds|ofEpochSecond|SECONDS\.sleep', when: { $ARGS: '^\((?<NAME><<in-milliseconds>>|System\.currentTimeMillis\(\))\)$' } }
    - { kind: argument_list, when: { text: '[(,] ?(?<NAME><<in-milliseconds>>(?=, (TimeUnit\.)?SECONDS)|<<in-seconds>>(?=, (TimeUnit\.)?MILLISECONDS))[^()]*\)$' } }
    - { kind: binary_expression, when: { text: '^System\.currentTimeMillis\(\)( - <<name>>)? ([-+]|[<>]=?) (?<NAME><<in-seconds>>)$' } }
  bad: ['long until = System.currentTimeMillis() + graceSeconds;', 'boolean ok = latch.await(waitMs, TimeUnit.SECONDS);']
  good: 'long until = System.currentTimeMillis() + graceSeconds * 1000;'

- id: sql-equals-null
  match: { kind: string_literal, when: { text: ['(?i)\b(select|update|delete)\b', '(?i)<<equals-null>>'] }, at: $AT }
  bad: 'String q = "SELECT 1 FROM t WHERE gone = NULL";'
  good: 'String q = "UPDATE t SET gone = NULL WHERE gone IS NOT NULL";'
