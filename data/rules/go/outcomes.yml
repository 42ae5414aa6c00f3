- id: failure-recorded-as-success
  match:
    - kind: if_statement
      when: { $condition: '^err != nil$', text: &dropped '\{\s*(?<AT>(?![\w.]*(Fatal|Panic))<<log-call>>)\s*\}$', $initializer: '(?i)(?<NAME><<binding-call>>)', onward: &done '(?i)(?<DONE>(<<marks-done>>)\w*)' }
      unless: &other-way { $alternative: '.', onward: '\berr [!=]= nil.*\berr == nil|^if err == nil' }
      at: $AT
    - kind: if_statement
      when: { $condition: '^err != nil$', text: *dropped, previous: '(?i)^[^{]*err :?= [\w.]*?(?<NAME><<binding-call>>)', onward: *done }
      unless: { $alternative: '.', $initializer: '.', onward: 'err == nil' }
      at: $AT
    - kind: if_statement
      when: { $condition: '^err != nil$', text: *dropped, $initializer: '(?i)(?<NAME><<sending-call>>)', onward: '(?i)(?<DONE>\w*(<<marks-sent>>)\w*)' }
      unless: *other-way
      at: $AT
  bad: 'func f() { if err := psp.Charge(o); err != nil { log.Print(err) }; o.Status = StatusPaid }'
  good: 'func f() { if err := psp.Charge(o); err != nil { log.Print(err); return }; o.Status = StatusPaid }'

- id: wrapped-error-compared
  severity: major
  title: A wrapped error is compared with `==`
  explanation: This file wraps the error with `%w`, and a wrapped error is never equal to `$right`.
  advice: Use `errors.Is`.
  match:
    - kind: binary_expression
      when: { text: &sentinel '^err [!=]= (\w+\.)?[eE]rr[A-Z]\w*$', file: 'Errorf\([^\n]*%w[^\n]*[ ,]$right' }
    - kind: binary_expression
      when:
        text: *sentinel
        before: 'err :?= (\w+\.)?(?<NAME>\w+)\((?:(?!err :?= ).)*$'
        file: 'func (\([^()]*\) )?$NAME\((?:(?!\nfunc |$right|, err\n|return err\n).)*%w(?:(?!\nfunc |$right|, err\n|return err\n).)*(\nfunc |$)'
  bad:
    - 'func a() error { return fmt.Errorf("a: %w", ErrGone) }; func f() bool { return err == ErrGone }'
    - "func load() error { return fmt.Errorf(\"a: %w\", row.Scan(&a)) }\nfunc f() bool { err := load(); return err == sql.ErrNoRows }"
  good: "func load() error { return fmt.Errorf(\"a: %w\", e) }\nfunc f() bool { err := row.Scan(&a); return err == sql.ErrNoRows }"

- id: status-ignored
  match:
    call: '^http\.(?:Post|PostForm)|\w*[cC]lient\.(?:Do|Post)'
    when: { lead: '^(?<VALUE>\w+), err :?= $', function: 'http\.(Post|Method(Post|Put|Patch|Delete))|"(POST|PUT|PATCH|DELETE)"', after: '$VALUE\.Body\.Close.*return nil\s*\}$' }
    unless: { after: '$VALUE(?!\.Body\.Close)' }
  bad: 'func f() error { resp, err := http.Post(u, t, b); if err != nil { return err }; defer resp.Body.Close(); return nil }'
  good: 'func f() error { resp, err := http.Post(u, t, b); defer resp.Body.Close(); if resp.StatusCode > 299 { return errNo }; return nil }'

- id: outside-transaction
  match:
    call: '(?<=\.)Exec(?:Context)?'
    when: { before: 'tx, \w+ :?= $RECEIVER\.Begin(?:(?!tx\.Commit).)*$', after: 'tx\.Commit' }
  bad: 'func f() error { tx, err := s.db.Begin(); s.db.Exec(q); return tx.Commit() }'
  good: 'func f() error { tx, err := s.db.Begin(); tx.Exec(q); return tx.Commit() }'

- id: header-after-status
  severity: major
  title: The header is set too late
  explanation: '`WriteHeader` has already sent the headers, so this one never reaches the client.'
  advice: Set it before `WriteHeader`.
  match: { call: '^w\.Header\(\)\.(?:Set|Add)', when: { previous: '^w\.WriteHeader\(' }, unless: { function: 'Trailer' } }
  bad: 'func f(w W) { w.WriteHeader(201); w.Header().Set("Location", u) }'
  good: 'func f(w W) { w.Header().Set("Location", u); w.WriteHeader(201) }'

- id: sql-equals-null
  match: { kind: [raw_string_literal, interpreted_string_literal], when: { text: ['(?i)\b(select|update|delete)\b', '(?i)<<equals-null>>'] }, at: $AT }
  bad: 'const q = "SELECT 1 FROM t WHERE gone = NULL"'
  good: 'const q = "UPDATE t SET gone = NULL WHERE gone IS NOT NULL"'
